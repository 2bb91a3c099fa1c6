/* loader.h for Linux and FreeBSD. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/loader.h"
#include "base/os.h"
#include "base/text.h"

struct loaded_search {
    const char *prefix;
    char *path; /* for the result */
};

static int match_loaded_object(struct dl_phdr_info *object, size_t size, void *user) {
    const struct loaded_search *search = user;
    (void)size;
    const char *name = object->dlpi_name ? eglctx__file_name(object->dlpi_name) : "";
    if (strncmp(name, search->prefix, strlen(search->prefix)) != 0)
        return 0;
    eglctx__append(search->path, EGLCTX_SHORT_PATH, "%s", object->dlpi_name);
    return 1;
}

bool eglctx__find_loaded_path(const char *prefix, char path[EGLCTX_SHORT_PATH]) {
    struct loaded_search search = {prefix, path};
    path[0] = '\0';
    return dl_iterate_phdr(match_loaded_object, &search) != 0;
}

/* ---- Where the loader looks ---- */

/* glibc's dlopen takes RUNPATH and $ORIGIN from the object that calls it. Once eglctx is inside a
 * shared library, that object is not the program. */

#ifdef __GLIBC__

#include <sys/auxv.h>

/* This uses malloc and not the program's allocator, as the loader itself does. */
static Dl_serinfo *read_search_folders(void *object) {
    Dl_serinfo size;
    if (!object || dlinfo(object, RTLD_DI_SERINFOSIZE, &size) != 0)
        return NULL;
    Dl_serinfo *folders = malloc(sizeof size + size.dls_size);
    if (!folders)
        return NULL;
    *folders = size;
    if (dlinfo(object, RTLD_DI_SERINFO, folders) == 0)
        return folders;
    free(folders);
    return NULL;
}

static const char *folder_at(const Dl_serinfo *folders, unsigned index) {
    const Dl_serpath *paths = folders->dls_serpath; /* declared with one element */
    return paths[index].dls_name;
}

/* The loader's list ends with the system's folders, but does not mark them. libc's list ends with
 * the same folders, so this counts the ones that come before the common end. */
static unsigned count_own_folders(const Dl_serinfo *folders) {
    Dl_serinfo *of_libc = read_search_folders(dlopen("libc.so.6", RTLD_LAZY | RTLD_NOLOAD));
    if (!of_libc)
        return 0;
    unsigned count = folders->dls_cnt;
    unsigned libc_count = of_libc->dls_cnt;
    while (count > 0 && libc_count > 0 &&
           strcmp(folder_at(folders, count - 1), folder_at(of_libc, libc_count - 1)) == 0) {
        count--;
        libc_count--;
    }
    free(of_libc);
    return count;
}

/* The loader passes over a library of the other word size, as when a game ships both. */
static bool is_library_candidate(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    unsigned char identity[EI_NIDENT] = {0};
    bool is_elf = read(file, identity, sizeof identity) == (ssize_t)sizeof identity &&
                  memcmp(identity, ELFMAG, SELFMAG) == 0;
    close(file);
    return !is_elf || identity[EI_CLASS] == (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32);
}

static bool look_in_folder(const char *folder, const char *name, char path[PATH_MAX]) {
    path[0] = '\0';
    eglctx__append(path, PATH_MAX, "%s/%s", folder, name);
    return is_library_candidate(path);
}

/* Looks in the folders of the object's RUNPATH, and any that come before them. */
static bool look_in_own_folders(void *object, const char *name, char path[PATH_MAX]) {
    Dl_serinfo *folders = read_search_folders(object);
    unsigned count = folders ? count_own_folders(folders) : 0;
    bool is_found = false;
    for (unsigned i = 0; i < count && !is_found; i++)
        is_found = look_in_folder(folder_at(folders, i), name, path);
    free(folders);
    return is_found;
}

/* What dlopen would find, outside the system's folders, if `object` called it. */
static bool find_for_object(struct link_map *object, const char *name, char path[PATH_MAX]) {
    if (!strchr(name, '/')) {
        bool is_loaded =
            eglctx__find_loaded_path(name, path) && strcmp(eglctx__file_name(path), name) == 0;
        return !is_loaded && look_in_own_folders(object, name, path);
    }
    bool is_below_origin =
        strncmp(name, "$ORIGIN/", 8) == 0 || strncmp(name, "${ORIGIN}/", 10) == 0;
    if (!is_below_origin || getauxval(AT_SECURE))
        return false;
    char origin[PATH_MAX] = "";
    if (*object->l_name)
        eglctx__append(origin, sizeof origin, "%s", object->l_name);
    else if (readlink("/proc/self/exe", origin, sizeof origin - 1) <= 0)
        return false;
    eglctx__keep_folder(origin);
    return look_in_folder(origin, strchr(name, '/') + 1, path);
}

/* Finds the file that the program's own dlopen would find for `name`. It returns false if a plain
 * dlopen from here will do. */
static bool find_by_program_path(const char *name, char path[PATH_MAX]) {
    static const char inside_us;
    Dl_info symbol;
    void *us = NULL;
    void *program = dlopen(NULL, RTLD_LAZY); /* glibc's handles are its link maps */
    if (!program || !dladdr1(&inside_us, &symbol, &us, RTLD_DL_LINKMAP) || us == program)
        return false;
#ifndef EGLCTX_BUILDING_SHARED
    if (find_for_object(us, name, path)) /* the plug-in that we are part of has the first say */
        return false;
#endif
    return find_for_object(program, name, path);
}

#else

/* musl's dlopen uses the program's path, whoever calls it. Other loaders are left to their rules.
 */
static bool find_by_program_path(const char *name, char path[PATH_MAX]) {
    (void)name;
    path[0] = '\0';
    return false;
}

#endif

/* ---- Opening libraries ---- */

void *eglctx__dlopen(const char *name) {
    char path[PATH_MAX];
    bool is_the_programs = find_by_program_path(name, path);
    return dlopen(is_the_programs ? path : name, RTLD_LAZY | RTLD_LOCAL);
}

/* The program comes first among the loaded objects, and ends the walk. */
static int note_interpreter(struct dl_phdr_info *program, size_t size, void *has_interpreter) {
    (void)size;
    for (size_t i = 0; i < program->dlpi_phnum; i++) {
        if (program->dlpi_phdr[i].p_type == PT_INTERP)
            *(bool *)has_interpreter = true;
    }
    return 1;
}

static bool program_is_static(void) {
    bool has_interpreter = false;
    dl_iterate_phdr(note_interpreter, &has_interpreter);
    return !has_interpreter;
}

/* The loader's message has a path if it found the file, and another name if a dependency is
 * missing. */
bool eglctx__library_is_missing(const char *name, const char *loader_words) {
    static const int refusals[] = {EACCES, EPERM, EMFILE, ENFILE, ENOMEM};
    for (size_t i = 0; i < EGLCTX_COUNT(refusals); i++) {
        if (strstr(loader_words, strerror(refusals[i])))
            return false;
    }
    if (strchr(name, '/'))
        return strstr(loader_words, name) && access(name, F_OK) != 0;
    return strstr(loader_words, name) && !strchr(loader_words, '/');
}

void *eglctx__open_library(const char *name, const char *if_missing) {
    /* glibc would load a second libc for the driver, which then crashes. */
    if (program_is_static()) {
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                     "a statically linked program cannot load %s; link to libc dynamically, "
                     "without -static",
                     name);
        return NULL;
    }
    void *library = eglctx__dlopen(name);
    if (library)
        return library;

    char words[EGLCTX_REASON_SIZE] = "";
    eglctx__append(words, sizeof words, "%s", dlerror());
    if (eglctx__library_is_missing(name, words))
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "cannot load %s (%s); %s", name, words, if_missing);
    else
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "cannot load %s (%s)", name, words);
    return NULL;
}

static int note_load_count(struct dl_phdr_info *program, size_t size, void *count) {
    (void)size;
    *(unsigned *)count = (unsigned)program->dlpi_adds + 1; /* so that it is never 0 */
    return 1;
}

/* dlopen searches the disk for a library that is not loaded, so it is asked only after a load. */
void *eglctx__find_loaded(struct eglctx__watched_library *library) {
    void *handle = library->handle;
    if (handle)
        return handle;
    unsigned load_count = 0;
    dl_iterate_phdr(note_load_count, &load_count);
    if (load_count == library->missed_at)
        return NULL;
    handle = dlopen(library->name, RTLD_LAZY | RTLD_NOLOAD);
    if (handle)
        library->handle = handle;
    else
        library->missed_at = load_count;
    return handle;
}

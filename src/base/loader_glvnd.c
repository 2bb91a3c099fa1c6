/* loader.h for Linux and FreeBSD. */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/loader.h"
#include "base/os.h"
#include "base/text.h"

/* ---- Where the loader looks ---- */

/* glibc's dlopen takes RUNPATH and $ORIGIN from the object that calls it. Once eglctx is inside a
 * shared library, that object is not the program. */

/* Returns true to end the walk. */
typedef bool path_visitor(const char *path, void *user);

struct library_walk {
    path_visitor *visit;
    void *user;
};

static int visit_loaded_object(struct dl_phdr_info *object, size_t size, void *data) {
    const struct library_walk *walk = data;
    (void)size;
    return object->dlpi_name && *object->dlpi_name && walk->visit(object->dlpi_name, walk->user);
}

/* Visits the file of each loaded library. The visitor must not load one. */
static bool visit_loaded_libraries(path_visitor *visit, void *user) {
    struct library_walk walk = {visit, user};
    return dl_iterate_phdr(visit_loaded_object, &walk) != 0;
}

struct file_search {
    const char *name;
    char *path; /* for the result */
};

static bool match_loaded_prefix(const char *path, void *user) {
    const struct file_search *search = user;
    if (strncmp(eglctx__file_name(path), search->name, strlen(search->name)) != 0)
        return false;
    eglctx__append(search->path, EGLCTX_SHORT_PATH, "%s", path);
    return true;
}

bool eglctx__find_loaded_path(const char *prefix, char path[EGLCTX_SHORT_PATH]) {
    struct file_search search = {prefix, path};
    path[0] = '\0';
    return visit_loaded_libraries(match_loaded_prefix, &search);
}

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

/* Visits the folders of the object's RUNPATH, and any that come before them. */
static bool visit_own_folders(void *object, path_visitor *visit, void *user) {
    Dl_serinfo *folders = read_search_folders(object);
    unsigned count = folders ? count_own_folders(folders) : 0;
    bool is_done = false;
    for (unsigned i = 0; i < count && !is_done; i++)
        is_done = visit(folder_at(folders, i), user);
    free(folders);
    return is_done;
}

/* Walks the folders that the program has put before the system's. True if the visitor ended it. */
static bool visit_program_folders(path_visitor *visit, void *user) {
    Dl_serinfo *folders = read_search_folders(dlopen(NULL, RTLD_LAZY));
    char libc[EGLCTX_SHORT_PATH];
    bool is_done = false;
    if (folders && eglctx__find_loaded_path("libc.so", libc)) {
        eglctx__keep_folder(libc);
        for (unsigned i = 0; i < folders->dls_cnt && !is_done; i++) {
            if (strcmp(folder_at(folders, i), libc) == 0)
                break;
            is_done = visit(folder_at(folders, i), user);
        }
    }
    free(folders);
    return is_done;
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

static bool look_in_folder(const char *folder, void *user) {
    const struct file_search *search = user;
    search->path[0] = '\0';
    eglctx__append(search->path, PATH_MAX, "%s/%s", folder, search->name);
    return is_library_candidate(search->path);
}

static bool has_file_name(const char *path, void *user) {
    const struct file_search *search = user;
    return strcmp(eglctx__file_name(path), search->name) == 0;
}

static bool look_below_origin(const struct link_map *object, struct file_search *search) {
    char origin[PATH_MAX] = "";
    if (getauxval(AT_SECURE))
        return false;
    if (*object->l_name)
        eglctx__append(origin, sizeof origin, "%s", object->l_name);
    else if (readlink("/proc/self/exe", origin, sizeof origin - 1) <= 0)
        return false;
    eglctx__keep_folder(origin);
    return look_in_folder(origin, search);
}

/* What dlopen would find, outside the system's folders, if `object` called it. */
static bool find_for_object(struct link_map *object, const char *name, char path[PATH_MAX]) {
    struct file_search search = {.name = name};
    search.path = path;
    if (!strchr(name, '/'))
        return !visit_loaded_libraries(has_file_name, &search) &&
               visit_own_folders(object, look_in_folder, &search);
    if (strncmp(name, "$ORIGIN/", 8) != 0 && strncmp(name, "${ORIGIN}/", 10) != 0)
        return false;
    search.name = strchr(name, '/') + 1;
    return look_below_origin(object, &search);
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

static bool visit_program_folders(path_visitor *visit, void *user) {
    (void)visit;
    (void)user;
    return false;
}

#endif

/* ---- Shadowed libraries ---- */

/* Conda and AppImages put their own files in the place of system libraries. Finding such a file
 * reads the disk, so it is only done after a failure. */

#define SYMBOL_NAMES_LIMIT (16 << 20) /* they come early in a library, even in LLVM */

struct shadow_search {
    char system_folder[EGLCTX_SHORT_PATH];
    char symbol[256];               /* that the loader missed, or "" */
    const char *prefix;             /* of the file name, in a search for a driver */
    char shadow[EGLCTX_SHORT_PATH]; /* once it is found */
    char original[EGLCTX_SHORT_PATH];
};

/* Whether the system has another file of this name. If so, both are noted. */
static bool has_system_original(struct shadow_search *search, const char *path) {
    static const char *const prefixes[] = {"", "/usr"};
    struct stat file;
    struct stat original;
    if (!strstr(eglctx__file_name(path), ".so") || stat(path, &file) != 0)
        return false;
    for (size_t i = 0; i < EGLCTX_COUNT(prefixes); i++) {
        search->original[0] = '\0';
        eglctx__append(search->original, EGLCTX_SHORT_PATH, "%s%s/%s", prefixes[i],
                       search->system_folder, eglctx__file_name(path));
        if (stat(search->original, &original) != 0)
            continue;
        search->shadow[0] = '\0';
        eglctx__append(search->shadow, EGLCTX_SHORT_PATH, "%s", path);
        return file.st_dev != original.st_dev || file.st_ino != original.st_ino;
    }
    return false;
}

static bool find_shadow_in_words(struct shadow_search *search, const char *words) {
    while (*words) {
        size_t length = strcspn(words, ":)");
        char path[EGLCTX_SHORT_PATH] = "";
        eglctx__append(path, sizeof path, "%.*s", (int)length, words);
        const char *absolute = strstr(path, " /");
        if (has_system_original(search, path) ||
            (absolute && has_system_original(search, absolute + 1)))
            return true;
        words += length;
        words += strspn(words, ":) ");
    }
    return false;
}

static bool file_names_symbol(const char *path, const char *symbol) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    off_t length = lseek(file, 0, SEEK_END);
    size_t size = length < SYMBOL_NAMES_LIMIT ? (size_t)length : SYMBOL_NAMES_LIMIT;
    void *bytes = length > 0 ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    close(file);
    if (bytes == MAP_FAILED)
        return false;
    bool is_named = memmem(bytes, size, symbol, strlen(symbol) + 1) != NULL;
    munmap(bytes, size);
    return is_named;
}

static bool lacks_symbol_of_original(const char *path, void *user) {
    struct shadow_search *search = user;
    return has_system_original(search, path) &&
           file_names_symbol(search->original, search->symbol) &&
           !file_names_symbol(path, search->symbol);
}

static bool find_shadow_in_folder(const char *folder, void *search) {
    DIR *files = opendir(folder);
    if (!files)
        return false;
    bool is_found = false;
    while (!is_found) {
        const struct dirent *file = readdir(files);
        if (!file)
            break;
        char path[EGLCTX_SHORT_PATH] = "";
        eglctx__append(path, sizeof path, "%s/%s", folder, file->d_name);
        /* NAME.so is for linking, and is not what the loader takes. */
        is_found = strstr(file->d_name, ".so.") && lacks_symbol_of_original(path, search);
    }
    closedir(files);
    return is_found;
}

/* For an undefined symbol the loader names the library that needs it, not the one that lacks it. */
static bool find_shadow_by_symbol(struct shadow_search *search, const char *words) {
    const char *last_colon = strrchr(words, ':');
    if (!last_colon)
        return false;
    const char *symbol = last_colon + 1 + strspn(last_colon + 1, " ");
    size_t length = strcspn(symbol, ", ");
    if (length == 0 || symbol[length] == ' ')
        return false;
    eglctx__append(search->symbol, sizeof search->symbol, "%.*s", (int)length, symbol);
    return visit_loaded_libraries(lacks_symbol_of_original, search) ||
           visit_program_folders(find_shadow_in_folder, search);
}

static bool find_system_folder(char folder[EGLCTX_SHORT_PATH]) {
    if (!eglctx__find_loaded_path("libc.so", folder) &&
        !eglctx__find_loaded_path("ld-musl", folder))
        return false;
    eglctx__keep_folder(folder);
    return true;
}

void eglctx__describe_shadowing(const char *loader_words, char *text, size_t size) {
    struct shadow_search search = {0};
    if (!find_system_folder(search.system_folder))
        return;
    if (find_shadow_by_symbol(&search, loader_words) || find_shadow_in_words(&search, loader_words))
        eglctx__append(text, size,
                       "; %s shadows the system's %s: remove it, or preload the system's",
                       search.shadow, search.original);
}

/* Outside /usr/lib and /lib, or in the place of another file of the system's. */
static bool is_foreign_driver(const char *path, void *user) {
    struct shadow_search *search = user;
    if (strncmp(eglctx__file_name(path), search->prefix, strlen(search->prefix)) != 0)
        return false;
    search->shadow[0] = '\0';
    if (has_system_original(search, path))
        return true;
    bool is_the_original = search->shadow[0] != '\0';
    if (is_the_original || eglctx__skip_prefix(path, "/usr/lib") ||
        eglctx__skip_prefix(path, "/lib"))
        return false;
    eglctx__append(search->shadow, EGLCTX_SHORT_PATH, "%s", path);
    search->original[0] = '\0';
    return true;
}

void eglctx__describe_foreign_driver(char *text, size_t size) {
    /* glvnd's vendors come first. Without glvnd, the driver is libEGL.so.1 itself. */
    static const char *const prefixes[] = {"libEGL_", "libEGL.so.1"};
    struct shadow_search search = {0};
    if (!find_system_folder(search.system_folder))
        return;
    for (size_t i = 0; i < EGLCTX_COUNT(prefixes); i++) {
        search.prefix = prefixes[i];
        if (!visit_loaded_libraries(is_foreign_driver, &search))
            continue;
        if (!strstr(text, search.shadow))
            eglctx__append(text, size, "; EGL has loaded %s, which is not the system's%s%s",
                           search.shadow, *search.original ? " " : "", search.original);
        return;
    }
}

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
    char advice[EGLCTX_REASON_SIZE] = "";
    eglctx__append(words, sizeof words, "%s", dlerror());
    if (eglctx__library_is_missing(name, words))
        eglctx__append(advice, sizeof advice, "; %s", if_missing);
    else
        eglctx__describe_shadowing(words, advice, sizeof advice);
    eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "cannot load %s (%s)%s", name, words, advice);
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

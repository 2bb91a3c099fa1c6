#include "base/search_path.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

struct library_walk {
    eglctx__path_visitor *visit;
    void *user;
};

static int visit_loaded_object(struct dl_phdr_info *object, size_t size, void *data) {
    const struct library_walk *walk = data;
    (void)size;
    return object->dlpi_name && *object->dlpi_name && walk->visit(object->dlpi_name, walk->user);
}

bool eglctx__visit_loaded_libraries(eglctx__path_visitor *visit, void *user) {
    struct library_walk walk = {visit, user};
    return dl_iterate_phdr(visit_loaded_object, &walk) != 0;
}

struct file_search {
    const char *name;
    char *path; /* of PATH_MAX bytes */
};

static bool match_loaded_prefix(const char *path, void *user) {
    const struct file_search *search = user;
    if (strncmp(eglctx__file_name(path), search->name, strlen(search->name)) != 0)
        return false;
    eglctx__append(search->path, PATH_MAX, "%s", path);
    return true;
}

bool eglctx__find_loaded_path(const char *prefix, char path[PATH_MAX]) {
    struct file_search search = {prefix, path};
    path[0] = '\0';
    return eglctx__visit_loaded_libraries(match_loaded_prefix, &search);
}

#ifdef __GLIBC__

#include <sys/auxv.h>

/* Like the loader's own memory, this is not the business of the program's allocator. */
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

/* A list ends with the system's folders, but does not mark them. libc's ends with the same. */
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

/* Those of its RUNPATH, with whatever comes before them. */
static bool visit_own_folders(void *object, eglctx__path_visitor *visit, void *user) {
    Dl_serinfo *folders = read_search_folders(object);
    unsigned count = folders ? count_own_folders(folders) : 0;
    bool is_done = false;
    for (unsigned i = 0; i < count && !is_done; i++)
        is_done = visit(folder_at(folders, i), user);
    free(folders);
    return is_done;
}

bool eglctx__visit_program_folders(eglctx__path_visitor *visit, void *user) {
    Dl_serinfo *folders = read_search_folders(dlopen(NULL, RTLD_LAZY));
    char libc[PATH_MAX];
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
        return !eglctx__visit_loaded_libraries(has_file_name, &search) &&
               visit_own_folders(object, look_in_folder, &search);
    if (strncmp(name, "$ORIGIN/", 8) != 0 && strncmp(name, "${ORIGIN}/", 10) != 0)
        return false;
    search.name = strchr(name, '/') + 1;
    return look_below_origin(object, &search);
}

bool eglctx__find_by_program_path(const char *name, char path[PATH_MAX]) {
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
bool eglctx__find_by_program_path(const char *name, char path[PATH_MAX]) {
    (void)name;
    path[0] = '\0';
    return false;
}

bool eglctx__visit_program_folders(eglctx__path_visitor *visit, void *user) {
    (void)visit;
    (void)user;
    return false;
}

#endif

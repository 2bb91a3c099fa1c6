#include "base/shadowing.h"

#include <dirent.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/compiler.h"
#include "base/search_path.h"
#include "base/text.h"

#define SYMBOL_NAMES_LIMIT (16 << 20) /* they come early in a library, even in LLVM */

struct shadow_search {
    char system_folder[PATH_MAX];
    char symbol[256];      /* that the loader missed, or "" */
    char shadow[PATH_MAX]; /* once it is found */
    char original[PATH_MAX];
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
        eglctx__append(search->original, PATH_MAX, "%s%s/%s", prefixes[i], search->system_folder,
                       eglctx__file_name(path));
        if (stat(search->original, &original) != 0)
            continue;
        search->shadow[0] = '\0';
        eglctx__append(search->shadow, PATH_MAX, "%s", path);
        return file.st_dev != original.st_dev || file.st_ino != original.st_ino;
    }
    return false;
}

static bool find_shadow_in_words(struct shadow_search *search, const char *words) {
    while (*words) {
        size_t length = strcspn(words, ":)");
        char path[PATH_MAX] = "";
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
        char path[PATH_MAX] = "";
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
    return eglctx__visit_loaded_libraries(lacks_symbol_of_original, search) ||
           eglctx__visit_program_folders(find_shadow_in_folder, search);
}

void eglctx__describe_shadowing(const char *loader_words, char *text, size_t size) {
    struct shadow_search search = {0};
    if (!eglctx__find_loaded_path("libc.so", search.system_folder) &&
        !eglctx__find_loaded_path("ld-musl", search.system_folder))
        return;
    eglctx__keep_folder(search.system_folder);
    if (find_shadow_by_symbol(&search, loader_words) || find_shadow_in_words(&search, loader_words))
        eglctx__append(text, size,
                       "; %s shadows the system's %s: remove it, or preload the system's",
                       search.shadow, search.original);
}

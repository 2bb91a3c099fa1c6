#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <string.h>
#include <unistd.h>

#include "base/dynamic.h"
#include "base/error.h"
#include "base/search_path.h"
#include "base/shadowing.h"
#include "base/text.h"

void *eglctx__dlopen(const char *name) {
    char path[PATH_MAX];
    bool is_the_programs = eglctx__find_by_program_path(name, path);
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

/* Of a file that it has found, the loader gives the path; of a dependency, that one's name. */
static bool library_is_missing(const char *name, const char *loader_words) {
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
    if (library_is_missing(name, words))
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

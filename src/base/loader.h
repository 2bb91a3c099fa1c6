/* The POSIX dynamic loader: opening a library as the program itself would, and seeing what is open.
 */
#ifndef EGLCTX_BASE_LOADER_H
#define EGLCTX_BASE_LOADER_H

#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/compiler.h"
#include "eglctx.h"

/* Calls dlopen, and also honours the program's RUNPATH and $ORIGIN. After NULL, dlerror has the
 * reason. */
void *eglctx__dlopen(const char *name) EGLCTX_COLD;

/* The same, but NULL comes with the error message set. The message ends with `if_missing` only if
 * there is no such file. */
void *eglctx__open_library(const char *name, const char *if_missing) EGLCTX_COLD;

/* A library that other code may load at any time. Starts as all zeros, but for its name. */
struct eglctx__watched_library {
    const char *name;
    void *_Atomic handle;
    atomic_uint missed_at; /* how many loads the process had made when it was last not there */
};

/* NULL while it is not loaded. Once found, it stays loaded. */
void *eglctx__find_loaded(struct eglctx__watched_library *library);

/* ---- Importing a window system's symbols ---- */

/* Window-system libraries, loaded when first needed. Each has one list of its symbols, from which
 * these macros make both a struct of pointers and the names to fill it with. */

/* For lists of X(prefix, name), where a header declares prefix##name. */
#define EGLCTX_IMPORT_POINTER(prefix, name) __typeof__(prefix##name) *name;
#define EGLCTX_IMPORT_NAME(prefix, name) #prefix #name,

/* For lists of X(type, name, parameters), where no header is needed. */
#define EGLCTX_DECLARED_POINTER(type, name, parameters) type(*name) parameters;
#define EGLCTX_DECLARED_NAME(type, name, parameters) #name,

#define EGLCTX_MOST_IMPORTS 64 /* in one table */

/* Fills `table`, a struct of pointers in the order of `names`, unless it is filled already. `names`
 * ends with NULL. EGLCTX_ERROR_NO_PLATFORM if the library or a symbol is missing. */
eglctx_result eglctx__import(const char *library, const char *const *names, void *table);

/* ---- Where the loader looks, on Linux and FreeBSD ---- */

/* A diagnosis nests several paths, and must fit a small stack. No message has room for more. */
#define EGLCTX_SHORT_PATH 1024

/* The path of the loaded library whose file name starts with `prefix`. */
bool eglctx__find_loaded_path(const char *prefix, char path[EGLCTX_SHORT_PATH]);

/* Whether dlopen failed because there is no such file, and not because the system refused it. */
bool eglctx__library_is_missing(const char *name, const char *loader_words);

#endif

/* The POSIX dynamic loader: opening a library as the program itself would, and seeing what is open.
 */
#ifndef EGLCTX_BASE_DYNAMIC_H
#define EGLCTX_BASE_DYNAMIC_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* dlopen, also by the program's RUNPATH and $ORIGIN. After NULL, dlerror has the reason. */
void *eglctx__dlopen(const char *name);

/* The same, but NULL comes with the error message set. The message ends with `if_missing` only if
 * there is no such file. */
void *eglctx__open_library(const char *name, const char *if_missing);

/* A library that other code may load at any time. Starts as all zeros, but for its name. */
struct eglctx__watched_library {
    const char *name;
    void *_Atomic handle;
    atomic_uint missed_at; /* how many loads the process had made when it was last not there */
};

/* NULL while it is not loaded. Once found, it stays loaded. */
void *eglctx__find_loaded(struct eglctx__watched_library *library);

#endif

/* Where the loader looks. glibc's dlopen takes RUNPATH and $ORIGIN from the object that calls it,
 * and that is not the program once eglctx is inside a shared library. */
#ifndef EGLCTX_BASE_SEARCH_PATH_H
#define EGLCTX_BASE_SEARCH_PATH_H

#include <limits.h>
#include <stdbool.h>

/* The file that the program's own dlopen would find for `name`. False if ours will do. */
bool eglctx__find_by_program_path(const char *name, char path[PATH_MAX]);

/* Returns true to end the walk. */
typedef bool eglctx__path_visitor(const char *path, void *user);

/* Walks the folders that the program has put before the system's. True if the visitor ended it. */
bool eglctx__visit_program_folders(eglctx__path_visitor *visit, void *user);
/* The same for the files of the loaded libraries. The visitor must not load one. */
bool eglctx__visit_loaded_libraries(eglctx__path_visitor *visit, void *user);

/* The path of the loaded library whose file name starts with `prefix`. */
bool eglctx__find_loaded_path(const char *prefix, char path[PATH_MAX]);

#endif

/* Window-system libraries, loaded when first needed. Each has one list of its symbols, from which
 * these macros make both a struct of pointers and the names to fill it with. */
#ifndef EGLCTX_BASE_IMPORT_H
#define EGLCTX_BASE_IMPORT_H

#include "eglctx.h"

/* For lists of X(prefix, name), where a header declares prefix##name. */
#define EGLCTX_IMPORT_POINTER(prefix, name) __typeof__(prefix##name) *name;
#define EGLCTX_IMPORT_NAME(prefix, name) #prefix #name,

/* For lists of X(type, name, parameters), where no header is needed. */
#define EGLCTX_DECLARED_POINTER(type, name, parameters) type(*name) parameters;
#define EGLCTX_DECLARED_NAME(type, name, parameters) #name,

/* Fills `table`, a struct of pointers in the order of `names`, unless it is filled already. `names`
 * ends with NULL. EGLCTX_ERROR_NO_PLATFORM if the library or a symbol is missing. */
eglctx_result eglctx__import(const char *library, const char *const *names, void *table);

#endif

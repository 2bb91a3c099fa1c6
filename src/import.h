/* Window-system libraries, loaded when first needed. */
#ifndef EGLCTX_IMPORT_H
#define EGLCTX_IMPORT_H

#include "os.h"

/* For lists of X(prefix, name), where a header declares prefix##name. */
#define EGLCTX_IMPORT_POINTER(prefix, name) __typeof__(prefix##name) *name;
#define EGLCTX_IMPORT_NAME(prefix, name) #prefix #name "\0"

/* For lists of X(type, name, parameters), where no header is needed. */
#define EGLCTX_DECLARED_POINTER(type, name, parameters) type(*name) parameters;
#define EGLCTX_DECLARED_NAME(type, name, parameters) #name "\0"

/* Fills `table`, a struct of pointers in the order of the name list, unless it is filled already.
 * EGLCTX_ERROR_NO_PLATFORM if the library or a symbol is missing. */
eglctx_result eglctx__import(const char *library, const char *names, void *table);

#endif

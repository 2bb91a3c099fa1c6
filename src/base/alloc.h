#ifndef EGLCTX_BASE_ALLOC_H
#define EGLCTX_BASE_ALLOC_H

#include <stddef.h>

/* Zeroed memory; or NULL, with the error message set. */
void *eglctx__alloc(size_t size);
void eglctx__free(void *block); /* takes NULL */

#endif

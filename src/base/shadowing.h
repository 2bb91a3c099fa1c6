/* Finds the file that a program or its environment has put in the place of a system library, as
 * Conda and AppImages do. It reads the disk, so it is for after a failure. */
#ifndef EGLCTX_BASE_SHADOWING_H
#define EGLCTX_BASE_SHADOWING_H

#include <stddef.h>

/* Appends "; FILE shadows ..." to `text`, if such a file explains what the loader said. */
void eglctx__describe_shadowing(const char *loader_words, char *text, size_t size);

#endif

#ifndef EGLCTX_BASE_UTF8_H
#define EGLCTX_BASE_UTF8_H

#include <stddef.h>

/* The length of the valid UTF-8 character at `text`, or 0. */
size_t eglctx__utf8_length(const char *text);

/* Copies whole characters while they fit, with U+FFFD for each bad byte. NULL counts as "". */
void eglctx__utf8_copy(char *buffer, size_t size, const char *text);

/* The length of such a copy. */
size_t eglctx__utf8_mended_size(const char *text);

#endif

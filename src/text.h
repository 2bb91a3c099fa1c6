/* Pure string handling. A "name list" is names each ended by a NUL, then an empty name: it needs no
 * pointers, so it costs the loader no relocations. */
#ifndef EGLCTX_TEXT_H
#define EGLCTX_TEXT_H

#include "os.h"

/* Appends to the string in `buffer`, cutting what does not fit. */
void eglctx__append(char *buffer, size_t size, const char *format, ...) EGLCTX_PRINTF(3, 4);

/* Whether a space-separated list, which may be NULL, has this whole word. */
bool eglctx__has_word(const char *list, const char *word);

/* Removes the white space around `text`, in place. */
char *eglctx__trim(char *text);

/* What follows a lower-case `prefix` in `text`, in any letter case; NULL if it starts otherwise. */
const char *eglctx__after(const char *text, const char *prefix);

/* Whether `text` is the lower-case `name`, in any letter case. */
bool eglctx__is_name(const char *text, const char *name);

const char *eglctx__next_name(const char *name);
const char *eglctx__nth_name(const char *names, size_t index); /* NULL past the end */

/* Reads digits and moves *text past them. -1 if there are none, or too many for 24 bits. */
int eglctx__read_number(const char **text, int base);

/* Rewrites a PCI address from lspci or nvidia-smi as sysfs spells it. */
bool eglctx__parse_pci(const char *text, char *address, size_t size);

/* The length of the valid UTF-8 character at `text`, or 0. */
size_t eglctx__utf8_length(const char *text);

/* Copies whole characters while they fit, with U+FFFD for each bad byte. */
void eglctx__utf8_copy(char *buffer, size_t size, const char *text);

#endif

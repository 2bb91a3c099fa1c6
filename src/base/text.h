/* Strings. None of this depends on the host's locale. */
#ifndef EGLCTX_BASE_TEXT_H
#define EGLCTX_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/compiler.h"

/* Appends to the string in `buffer`, cutting what does not fit. */
void eglctx__append(char *buffer, size_t size, const char *format, ...) EGLCTX_PRINTF(3, 4);

/* Whether a space-separated list, which may be NULL, has this whole word. */
bool eglctx__has_word(const char *list, const char *word);

/* Removes the white space around `text`, in place. */
char *eglctx__trim(char *text);

/* What follows a lower-case `prefix` in `text`, in any letter case; NULL if it starts otherwise. */
const char *eglctx__skip_prefix(const char *text, const char *prefix);

/* Whether `text` is the lower-case `name`, in any letter case. */
bool eglctx__is_name(const char *text, const char *name);

/* Whether `text` is blank, or one of the words that people type for "the default". */
bool eglctx__means_default(const char *text);

/* Whether a setting is on: it is, unless it means the default or is a usual word for off. */
bool eglctx__means_on(const char *text);

/* What follows the last slash of a path. */
const char *eglctx__file_name(const char *path);

/* Cuts the last slash of a path, and what follows it. */
void eglctx__keep_folder(char *path);

#define EGLCTX_HEX_DIGITS "0123456789abcdefABCDEF"

/* Reads digits of base 10 or 16, and moves *text past them. -1 for none, or for over 24 bits. */
int eglctx__read_number(const char **text, int base);

/* The length of the valid UTF-8 character at `text`, or 0. */
size_t eglctx__utf8_length(const char *text);

/* Copies whole characters while they fit, with U+FFFD for each bad byte. NULL counts as "". */
void eglctx__utf8_copy(char *buffer, size_t size, const char *text);

/* Rewrites a PCI address from lspci or nvidia-smi as sysfs spells it: "0000:3b:00.0". */
bool eglctx__parse_pci(const char *text, char *address, size_t size);

#endif

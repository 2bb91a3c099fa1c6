/* From each system's idea of a key to its evdev code. 0 for a key that has none. */
#ifndef EGLCTX_WINDOW_COMMON_KEYS_H
#define EGLCTX_WINDOW_COMMON_KEYS_H

#include <stdbool.h>

#include "eglctx.h"

/* A PC's scan code, as Windows gives it. An extended one has 0xe0 before it on the wire. */
unsigned eglctx__key_from_scan_code(unsigned scan_code, bool is_extended);

/* An XKB key name such as "AD01", on an X server that does not use evdev's numbers. */
unsigned eglctx__key_from_xkb_name(const char *name);

/* The key that has this meaning on a US keyboard: a character that it types with no modifier, or an
 * XKB keysym. */
unsigned eglctx__key_from_character(uint32_t character);
unsigned eglctx__key_from_keysym(uint32_t keysym);

/* Whether a key that types this punctuation must mean its place all the same, because no other key
 * has that digit or letter. What the place of A types tells whether the layout is Latin. */
bool eglctx__means_its_place(unsigned key, uint32_t character, uint32_t character_of_a);

/* The EGLCTX_MOD_ bit that a key holds or locks on a US keyboard, or 0. */
uint32_t eglctx__modifier_of_key(unsigned key);

#endif

/* From each system's idea of a key to its evdev code. 0 for a key that has none. */
#ifndef EGLCTX_WINDOW_COMMON_KEYS_H
#define EGLCTX_WINDOW_COMMON_KEYS_H

#include <stdbool.h>

#include "eglctx.h"

/* A PC's scan code, as Windows gives it. An extended one has 0xe0 before it on the wire. */
unsigned eglctx__key_from_scan_code(unsigned scan_code, bool is_extended);

/* An XKB key name such as "AD01", on an X server that does not use evdev's numbers. */
unsigned eglctx__key_from_xkb_name(const char *name);

#endif

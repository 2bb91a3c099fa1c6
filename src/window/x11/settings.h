/* The two formats in which an X11 desktop publishes its settings. Any client can write them, so no
 * byte is trusted. */
#ifndef EGLCTX_WINDOW_X11_SETTINGS_H
#define EGLCTX_WINDOW_X11_SETTINGS_H

#include <stddef.h>
#include <stdint.h>

/* Copies what follows `key` on the last line of the resources that starts with it, if there is one.
 * The resources need not end with a NUL. */
void eglctx__find_resource(const char *resources, size_t length, const char *key, char *value,
                           size_t size);

/* The value of an integer setting in an _XSETTINGS_SETTINGS property, or 0. */
int32_t eglctx__find_xsetting(const uint8_t *property, size_t size, const char *name);

#endif

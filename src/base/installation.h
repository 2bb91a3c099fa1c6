/* What is wrong with the system's drivers. glvnd and Mesa drop one that does not load without a
 * word, so these load it again to hear why: they are for after a failure. Each appends to `text`.
 * Each installation_*.c provides all of it. */
#ifndef EGLCTX_BASE_INSTALLATION_H
#define EGLCTX_BASE_INSTALLATION_H

#include <stdbool.h>
#include <stddef.h>

/* Says which of glvnd's vendor libraries do not load. False if all of them do. */
bool eglctx__describe_broken_vendors(char *text, size_t size);

/* For a glvnd, loaded as `egl_name`, that has no vendor at all. */
void eglctx__describe_missing_vendor(const char *egl_name, char *text, size_t size);

/* For an eglInitialize that failed. */
void eglctx__describe_failed_driver(bool is_angle, char *text, size_t size);

#endif

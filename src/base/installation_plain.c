/* For POSIX systems with no glvnd, where there is little to look into. */

#include "base/installation.h"
#include "base/system_names.h"
#include "base/text.h"

bool eglctx__describe_broken_vendors(char *text, size_t size) {
    eglctx__append(text, size, "%s", "");
    return false;
}

void eglctx__describe_missing_vendor(const char *egl_name, char *text, size_t size) {
    eglctx__append(text, size, "; use another EGL than %s (" EGLCTX_EGL_SOURCE ")", egl_name);
}

void eglctx__describe_failed_driver(bool is_angle, char *text, size_t size) {
    (void)is_angle;
    eglctx__append(text, size, "; " EGLCTX_DRIVER_SOURCE);
}

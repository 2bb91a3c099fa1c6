#include "base/installation.h"
#include "base/text.h"

/* Windows has no glvnd. */

bool eglctx__describe_broken_vendors(char *text, size_t size) {
    eglctx__append(text, size, "%s", "");
    return false;
}

void eglctx__describe_missing_vendor(const char *egl_name, char *text, size_t size) {
    eglctx__append(text, size, "; ship ANGLE's libEGL.dll in place of %s", egl_name);
}

void eglctx__describe_failed_driver(bool is_angle, char *text, size_t size) {
    if (!is_angle)
        eglctx__append(text, size, "; ship d3dcompiler_47.dll too, and update the graphics driver");
}

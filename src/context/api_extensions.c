/* Functions and extensions, as the program looks them up. */
#include <string.h>

#include "base/error.h"
#include "base/khronos.h"
#include "base/text.h"
#include "context/context.h"
#include "context/current.h"
#include "context/fork.h"
#include "context/gl.h"
#include "display/objects.h"

eglctx_proc eglctx_get_proc_address(const char *name) {
    if (!name) {
        eglctx__fail_null("name");
        return NULL;
    }
    const eglctx_context *context = eglctx__current();
    if (!context) {
        eglctx__fail(EGLCTX_ERROR_INVALID, "no eglctx context is current on this thread");
        return NULL;
    }
    return eglctx__find_function(context, name);
}

static bool has_egl_extension(const struct eglctx__display *display, const char *name) {
    if (eglctx__has_word(display->library->extensions, name))
        return true;
    return eglctx__has_word(display->egl->eglQueryString(display->handle, EGL_EXTENSIONS), name);
}

bool eglctx_has_extension(const eglctx_context *context, const char *name) {
    if (!context || !name) {
        eglctx__fail_null(context ? "name" : "context");
        return false;
    }
    if (strncmp(name, "EGL_", 4) == 0)
        return has_egl_extension(context->display, name);
    if (eglctx__check_inherited(context) || eglctx__require_current(context, NULL))
        return false;
    return eglctx__has_gl_extension(context, name);
}

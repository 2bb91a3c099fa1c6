/* Compiles only if src/base/khronos.h agrees with the Khronos headers: a macro or typedef may be
 * repeated only as it was, and each function's type is compared here. */
#define EGL_NO_X11
#define EGL_EGLEXT_PROTOTYPES
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <GL/glext.h>

#include "base/khronos.h"

#define SAME_TYPE(type, name, parameters)                                                          \
    _Static_assert(__builtin_types_compatible_p(__typeof__(name), type parameters), #name);

EGLCTX_EGL_CORE(SAME_TYPE)
EGLCTX_EGL_OPTIONAL(SAME_TYPE)
EGLCTX_GL(SAME_TYPE)

#include "base/dynamic.h"
#include "base/loader.h"
#include "base/native_gl.h"

typedef void *glx_get_pointer(void);
typedef unsigned long glx_get_drawable(void);
typedef int glx_make_current(void *display, unsigned long draw, unsigned long read, void *context);

/* The second is for systems without glvnd. */
static void *find_glx(void) {
    static struct eglctx__watched_library glx = {.name = "libGLX.so.0"};
    static struct eglctx__watched_library gl = {.name = "libGL.so.1"};
    void *library = eglctx__find_loaded(&glx);
    return library ? library : eglctx__find_loaded(&gl);
}

static void *get_glx_pointer(void *glx, const char *function) {
    glx_get_pointer *get = (glx_get_pointer *)eglctx__find_symbol(glx, function);
    return get ? get() : NULL;
}

static unsigned long get_glx_drawable(void *glx, const char *function) {
    glx_get_drawable *get = (glx_get_drawable *)eglctx__find_symbol(glx, function);
    return get ? get() : 0;
}

struct eglctx__native_binding eglctx__get_native_binding(void) {
    struct eglctx__native_binding binding = {0};
    void *glx = find_glx();
    if (glx)
        binding.context = get_glx_pointer(glx, "glXGetCurrentContext");
    if (!binding.context)
        return binding;
    binding.display = get_glx_pointer(glx, "glXGetCurrentDisplay");
    binding.draw = get_glx_drawable(glx, "glXGetCurrentDrawable");
    binding.read = get_glx_drawable(glx, "glXGetCurrentReadDrawable");
    return binding;
}

bool eglctx__set_native_binding(struct eglctx__native_binding binding) {
    struct eglctx__native_binding current = eglctx__get_native_binding();
    if (current.context == binding.context && current.draw == binding.draw &&
        current.read == binding.read)
        return true;
    glx_make_current *make_current =
        (glx_make_current *)eglctx__find_symbol(find_glx(), "glXMakeContextCurrent");
    void *display = binding.context ? binding.display : current.display;
    return make_current && make_current(display, binding.draw, binding.read, binding.context);
}

bool eglctx__glx_is_current(void) {
    return eglctx__get_native_binding().context != NULL;
}

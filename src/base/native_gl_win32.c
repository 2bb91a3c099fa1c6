#include <windows.h>

#include "base/loader.h"
#include "base/native_gl.h"

typedef void *WINAPI wgl_get_pointer(void);
typedef BOOL WINAPI wgl_make_current(void *device_context, void *context);

static eglctx_proc find_wgl_function(const char *name) {
    HMODULE wgl = GetModuleHandleW(L"opengl32.dll");
    return wgl ? eglctx__find_symbol(wgl, name) : NULL;
}

static void *get_wgl_pointer(const char *function) {
    wgl_get_pointer *get = (wgl_get_pointer *)find_wgl_function(function);
    return get ? get() : NULL;
}

struct eglctx__native_binding eglctx__get_native_binding(void) {
    struct eglctx__native_binding binding = {.context = get_wgl_pointer("wglGetCurrentContext")};
    if (binding.context)
        binding.display = get_wgl_pointer("wglGetCurrentDC");
    return binding;
}

bool eglctx__set_native_binding(struct eglctx__native_binding binding) {
    struct eglctx__native_binding current = eglctx__get_native_binding();
    if (current.context == binding.context && current.display == binding.display)
        return true;
    wgl_make_current *make_current = (wgl_make_current *)find_wgl_function("wglMakeCurrent");
    return make_current && make_current(binding.display, binding.context);
}

bool eglctx__glx_is_current(void) {
    return false;
}

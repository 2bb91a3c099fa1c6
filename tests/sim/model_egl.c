#include "model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct model model;
static EGLenum bound_api = EGL_OPENGL_ES_API;
static EGLint last_error = EGL_SUCCESS;

const eglctx_format model_formats[MODEL_CONFIGS] = {
    {EGLCTX_COLOR_RGB10_A2, 24, 8, 0}, {EGLCTX_COLOR_RGBA8, 24, 8, 4},
    {EGLCTX_COLOR_RGB565, 16, 0, 0},   {EGLCTX_COLOR_RGBA8, 24, 8, 0},
    {EGLCTX_COLOR_RGB8, 0, 0, 0},      {EGLCTX_COLOR_RGBA8, 16, 0, 0}};

int model_channel_bits(const eglctx_format *format, int channel) {
    static const int bits[][4] = {{0}, {8, 8, 8, 8}, {8, 8, 8, 0}, {5, 6, 5, 0}, {10, 10, 10, 2}};
    return channel < 4    ? bits[format->color][channel]
           : channel == 4 ? format->depth_bits
                          : format->stencil_bits;
}

/* Like Mesa, it answers 3.1 and forward-compatible with a core context. */
bool model_grant(const struct model_device *device, eglctx_version asked, eglctx_flags flags,
                 struct model_context *granted) {
    int number = asked.major * 10 + asked.minor;
    eglctx_api api = asked.api;
    if (api != EGLCTX_GLES && (number < 32 || flags & EGLCTX_FORWARD_COMPATIBLE))
        api = flags & EGLCTX_FORWARD_COMPATIBLE || (number == 31 && device->core)
                  ? EGLCTX_GL_CORE
                  : EGLCTX_GL_COMPAT;
    int most = api == EGLCTX_GLES      ? device->gles
               : api == EGLCTX_GL_CORE ? device->core
                                       : device->compat;
    if (api == EGLCTX_GLES && number < 20 && most)
        most = 11;
    int given = device->gives_exact_version ? number : most;
    *granted = (struct model_context){{api, given / 10, given % 10}, flags & ~device->ignores};
    return number <= most && !(flags & device->refuses);
}

static void *refuse(EGLint error) {
    last_error = error;
    return NULL;
}

EGLint eglGetError(void) {
    EGLint error = last_error;
    last_error = EGL_SUCCESS;
    return error;
}

const char *eglQueryString(EGLDisplay dpy, EGLint name) {
    const struct model_device *device = dpy;
    if (!device)
        return "EGL_EXT_platform_base EGL_EXT_device_base EGL_EXT_platform_device "
               "EGL_KHR_client_get_all_proc_addresses";
    if (!device->initialised)
        return refuse(EGL_NOT_INITIALIZED);
    if (name == EGL_CLIENT_APIS)
        return !device->gles ? "OpenGL" : device->compat ? "OpenGL OpenGL_ES" : "OpenGL_ES";
    return name == EGL_EXTENSIONS ? device->extensions : device->egl_1_5 ? "1.5" : "1.4";
}

static EGLDisplay get_platform_display(EGLenum platform, void *device, const EGLint *attribs) {
    return platform == EGL_PLATFORM_DEVICE_EXT && !attribs ? device : refuse(EGL_BAD_PARAMETER);
}

static EGLBoolean query_devices(EGLint most, EGLDeviceEXT *devices, EGLint *count) {
    for (*count = 0; *count < model.count && *count < most; ++*count)
        devices[*count] = &model.devices[*count];
    return EGL_TRUE;
}

static const char *query_device_string(const struct model_device *device, EGLint name) {
    if (name != EGL_EXTENSIONS)
        return name == EGL_DRIVER_NAME_EXT ? "model" : "Simulated";
    return device->says_software ? "EGL_MESA_device_software"
           : device->cuda
               ? "EGL_NV_device_cuda EGL_EXT_device_persistent_id EGL_EXT_device_query_name"
               : "";
}

static EGLBoolean query_device_attrib(const struct model_device *device, EGLint name,
                                      EGLAttrib *value) {
    *value = device->cuda - 1;
    return name == EGL_CUDA_DEVICE_NV;
}

static EGLBoolean query_device_binary(const struct model_device *device, EGLint name, EGLint most,
                                      void *value, EGLint *size) {
    memset(value, 0xa0 + (int)(device - model.devices), (size_t)(*size = most));
    return name == EGL_DEVICE_UUID_EXT;
}

EGLBoolean eglInitialize(EGLDisplay dpy, EGLint *major, EGLint *minor) {
    struct model_device *device = dpy;
    *major = 1;
    *minor = 4 + device->egl_1_5;
    device->wakings++;
    device->initialised = !device->is_broken;
    return device->initialised || refuse(EGL_NOT_INITIALIZED);
}

EGLBoolean eglTerminate(EGLDisplay dpy) {
    ((struct model_device *)dpy)->initialised = false;
    return EGL_TRUE;
}

EGLBoolean eglBindAPI(EGLenum api) {
    bound_api = api;
    return EGL_TRUE;
}

EGLenum eglQueryAPI(void) {
    return bound_api;
}

EGLBoolean eglGetConfigs(EGLDisplay dpy, EGLConfig *configs, EGLint config_size,
                         EGLint *num_config) {
    *num_config = 0;
    for (int i = 0; i < MODEL_CONFIGS; i++) {
        if (((struct model_device *)dpy)->missing_configs >> i & 1)
            continue;
        if (configs && *num_config < config_size)
            configs[*num_config] = (void *)&model_formats[i];
        ++*num_config;
    }
    return EGL_TRUE;
}

EGLBoolean eglGetConfigAttrib(EGLDisplay dpy, EGLConfig config, EGLint attribute, EGLint *value) {
    const EGLint channels[] = {EGL_RED_SIZE,   EGL_GREEN_SIZE, EGL_BLUE_SIZE,
                               EGL_ALPHA_SIZE, EGL_DEPTH_SIZE, EGL_STENCIL_SIZE};
    *value = attribute == EGL_SAMPLES ? ((const eglctx_format *)config)->samples
             : attribute == EGL_RENDERABLE_TYPE
                 ? (((struct model_device *)dpy)->gles >= 30 ? 0x4d : 0x0d)
             : attribute == EGL_SURFACE_TYPE  ? EGL_PBUFFER_BIT
             : attribute == EGL_CONFIG_CAVEAT ? EGL_NONE
                                              : 0;
    for (int i = 0; i < 6; i++)
        if (attribute == channels[i])
            *value = model_channel_bits(config, i);
    return EGL_TRUE;
}

static eglctx_flags flags_in(EGLint name, EGLint value) {
    switch (name) {
    case EGL_CONTEXT_FLAGS_KHR: /* its three bits are eglctx's first three */
        return (eglctx_flags)value;
    case EGL_CONTEXT_OPENGL_DEBUG:
        return EGLCTX_DEBUG;
    case EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE:
        return EGLCTX_FORWARD_COMPATIBLE;
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
    case EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT:
        return EGLCTX_ROBUST_ACCESS;
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY:
    case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT:
        return EGLCTX_LOSE_ON_RESET;
    case ROBUST_INIT_ANGLE:
        return EGLCTX_ROBUST_INIT;
    case EGL_CONTEXT_OPENGL_NO_ERROR_KHR:
        return EGLCTX_NO_ERROR;
    case EGL_CONTEXT_PRIORITY_LEVEL_IMG:
        return value == EGL_CONTEXT_PRIORITY_HIGH_IMG ? EGLCTX_HIGH_PRIORITY : EGLCTX_LOW_PRIORITY;
    case EGL_CONTEXT_RELEASE_BEHAVIOR_KHR:
        return EGLCTX_NO_FLUSH_ON_RELEASE;
    default:
        return name == EGL_GL_COLORSPACE ? EGLCTX_SRGB : 0;
    }
}

EGLContext eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share_context,
                            const EGLint *attrib_list) {
    eglctx_version asked = {bound_api == EGL_OPENGL_API ? EGLCTX_GL_CORE : EGLCTX_GLES, 1, 0};
    eglctx_flags flags = 0;
    struct model_context granted;
    (void)config, (void)share_context;
    for (const EGLint *at = attrib_list; *at != EGL_NONE; at += 2) {
        asked.major = *at == EGL_CONTEXT_MAJOR_VERSION ? at[1] : asked.major;
        asked.minor = *at == EGL_CONTEXT_MINOR_VERSION ? at[1] : asked.minor;
        asked.api =
            *at == EGL_CONTEXT_OPENGL_PROFILE_MASK && at[1] == 2 ? EGLCTX_GL_COMPAT : asked.api;
        flags |= flags_in(at[0], at[1]);
    }
    if (!model_grant(dpy, asked, flags, &granted))
        return refuse(((struct model_device *)dpy)->error);
    return memcpy(malloc(sizeof granted), &granted, sizeof granted);
}

EGLSurface eglCreatePbufferSurface(EGLDisplay dpy, EGLConfig config, const EGLint *attrib_list) {
    const struct model_device *device = dpy;
    struct model_surface surface = {.format = config};
    for (const EGLint *at = attrib_list; *at != EGL_NONE; at += 2)
        surface.flags |= flags_in(at[0], at[1]);
    if (surface.flags & device->refuses)
        return refuse(device->error);
    surface.flags &= ~device->ignores;
    return memcpy(malloc(sizeof surface), &surface, sizeof surface);
}

EGLBoolean eglDestroyContext(EGLDisplay dpy, EGLContext ctx) {
    free(ctx);
    return dpy != NULL;
}

EGLBoolean eglDestroySurface(EGLDisplay dpy, EGLSurface surface) {
    free(surface);
    return dpy != NULL;
}

EGLBoolean eglQueryContext(EGLDisplay dpy, EGLContext ctx, EGLint attribute, EGLint *value) {
    eglctx_flags flags = ((struct model_context *)ctx)->flags;
    *value = attribute == ROBUST_INIT_ANGLE ? !!(flags & EGLCTX_ROBUST_INIT)
             : flags & EGLCTX_HIGH_PRIORITY ? EGL_CONTEXT_PRIORITY_HIGH_IMG
             : flags & EGLCTX_LOW_PRIORITY  ? EGL_CONTEXT_PRIORITY_LOW_IMG
                                            : EGL_CONTEXT_PRIORITY_MEDIUM_IMG;
    return dpy != NULL;
}

EGLBoolean eglQuerySurface(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint *value) {
    eglctx_flags flags = ((struct model_surface *)surface)->flags;
    *value = attribute == ROBUST_INIT_ANGLE ? !!(flags & EGLCTX_ROBUST_INIT)
             : flags & EGLCTX_SRGB          ? EGL_GL_COLORSPACE_SRGB
                                            : EGL_GL_COLORSPACE_LINEAR;
    return dpy != NULL;
}

EGLBoolean eglMakeCurrent(EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx) {
    model.device = ctx ? dpy : NULL;
    model.context = ctx;
    model.surface = draw;
    return draw == read;
}

EGLContext eglGetCurrentContext(void) {
    return model.context;
}

EGLDisplay eglGetCurrentDisplay(void) {
    return model.device;
}

EGLSurface eglGetCurrentSurface(EGLint readdraw) {
    return readdraw ? model.surface : NULL;
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *procname) {
    const struct {
        const char *name;
        eglctx_proc function;
    } functions[] = {{"eglGetPlatformDisplayEXT", (eglctx_proc)get_platform_display},
                     {"eglQueryDevicesEXT", (eglctx_proc)query_devices},
                     {"eglQueryDeviceStringEXT", (eglctx_proc)query_device_string},
                     {"eglQueryDeviceAttribEXT", (eglctx_proc)query_device_attrib},
                     {"eglQueryDeviceBinaryEXT", (eglctx_proc)query_device_binary}};
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        if (strcmp(procname, functions[i].name) == 0)
            return functions[i].function;
    return *procname == 'g' ? model_find_gl(procname) : NULL;
}

/* Further GPUs, listed before the back end's own devices. NVIDIA's draws through the back end, and
 * takes the display of a window system where EGL_DEVICE_EXT names it. Any other does not start. */
#include "back_end.h"

static bool is_simulated(EGLDeviceEXT device) {
    return device == &sim.gpus[0] || device == &sim.gpus[1];
}

EGLBoolean gpus_query_devices(EGLint most, EGLDeviceEXT *devices, EGLint *count) {
    EGLint added = 0;
    for (; added < 2 && (sim.gpus[added].node || sim.gpus[added].is_nvidia); added++)
        devices[added] = &sim.gpus[added];
    if (!REAL_EXT(PFNEGLQUERYDEVICESEXTPROC, "eglQueryDevicesEXT")(most - added, devices + added,
                                                                   count))
        return EGL_FALSE;
    *count += added;
    return EGL_TRUE;
}

const char *gpus_query_device_string(EGLDeviceEXT device, EGLint name) {
    if (!is_simulated(device))
        return REAL_EXT(PFNEGLQUERYDEVICESTRINGEXTPROC, "eglQueryDeviceStringEXT")(device, name);
    const struct sim_gpu *gpu = device;
    if (name == EGL_EXTENSIONS)
        return gpu->is_nvidia ? "EGL_EXT_device_drm EGL_NV_device_cuda" : "EGL_EXT_device_drm";
    return name == EGL_DRM_DEVICE_FILE_EXT ? gpu->node : NULL;
}

EGLBoolean gpus_query_device_attrib(EGLDeviceEXT device, EGLint name, EGLAttrib *value) {
    if (!is_simulated(device))
        return REAL_EXT(PFNEGLQUERYDEVICEATTRIBEXTPROC, "eglQueryDeviceAttribEXT")(device, name,
                                                                                   value);
    sim.cuda_questions++;
    *value = 0;
    return name == EGL_CUDA_DEVICE_NV;
}

EGLBoolean gpus_query_display_attrib(EGLDisplay display, EGLint name, EGLAttrib *value) {
    if (display != sim.steered_display || name != EGL_DEVICE_EXT)
        return REAL_EXT(PFNEGLQUERYDISPLAYATTRIBEXTPROC, "eglQueryDisplayAttribEXT")(display, name,
                                                                                     value);
    *value = (EGLAttrib)&sim.gpus[0];
    return EGL_TRUE;
}

EGLDeviceEXT gpus_real_device(EGLDeviceEXT device) {
    if (!is_simulated(device))
        return device;
    EGLDeviceEXT real = NULL;
    EGLint count = 0;
    if (((const struct sim_gpu *)device)->is_nvidia)
        REAL_EXT(PFNEGLQUERYDEVICESEXTPROC, "eglQueryDevicesEXT")(1, &real, &count);
    return real;
}

/* The client library has EGL 1.5, and eglctx uses this call only for a pointer. */
EGLDisplay eglGetPlatformDisplay(EGLenum platform, void *native_display,
                                 const EGLAttrib *attrib_list) {
    if (!attrib_list || attrib_list[0] != EGL_DEVICE_EXT)
        return REAL(eglGetPlatformDisplay)(platform, native_display, attrib_list);
    sim.steered_display = NULL;
    if (attrib_list[1] != (EGLAttrib)&sim.gpus[0])
        return NULL;
    EGLDisplay display = REAL(eglGetPlatformDisplay)(platform, native_display, NULL);
    if (!sim.ignores_device)
        sim.steered_display = display;
    return display;
}

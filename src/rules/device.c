#include "rules/device.h"

#include <string.h>

#include "base/compiler.h"
#include "base/khronos.h"
#include "base/text.h"

const struct eglctx__angle_back_end eglctx__angle_back_ends[EGLCTX_ANGLE_BACK_END_COUNT] = {
    [EGLCTX_ANGLE_D3D11] = {"d3d11", "EGL_ANGLE_platform_angle_d3d",
                            EGL_PLATFORM_ANGLE_TYPE_D3D11_ANGLE, 0},
    [EGLCTX_ANGLE_VULKAN] = {"vulkan", "EGL_ANGLE_platform_angle_vulkan",
                             EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE, 0},
    [EGLCTX_ANGLE_OPENGL] = {"opengl", "EGL_ANGLE_platform_angle_opengl",
                             EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE, 0},
    [EGLCTX_ANGLE_WARP] = {"warp", "EGL_ANGLE_platform_angle_d3d",
                           EGL_PLATFORM_ANGLE_TYPE_D3D11_ANGLE,
                           EGL_PLATFORM_ANGLE_DEVICE_TYPE_D3D_WARP_ANGLE},
    [EGLCTX_ANGLE_SWIFTSHADER] = {"swiftshader", "EGL_ANGLE_platform_angle_device_type_swiftshader",
                                  EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE,
                                  EGL_PLATFORM_ANGLE_DEVICE_TYPE_SWIFTSHADER_ANGLE},
    [EGLCTX_ANGLE_METAL] = {"metal", "EGL_ANGLE_platform_angle_metal",
                            EGL_PLATFORM_ANGLE_TYPE_METAL_ANGLE, 0},
};

const char *eglctx__device_node(const struct eglctx__device *device) {
    return *device->drm.render ? device->drm.render : device->drm.card;
}

void eglctx__format_uuid(const unsigned char bytes[EGLCTX_UUID_BYTES],
                         char text[EGLCTX_UUID_SIZE]) {
    text[0] = '\0';
    for (int i = 0; i < EGLCTX_UUID_BYTES; i++) {
        bool starts_group = i == 4 || i == 6 || i == 8 || i == 10;
        eglctx__append(text, EGLCTX_UUID_SIZE, "%s%02x", starts_group ? "-" : "", bytes[i]);
    }
}

/* GL has no query for this, and an EGL device with a DRM node can still be llvmpipe. Layers such as
 * ANGLE, zink and virgl repeat the name of what is under them. */
bool eglctx__renderer_is_software(const char *renderer) {
    static const char *const names[] = {"llvmpipe",
                                        "softpipe",
                                        "lavapipe",
                                        "swiftshader",
                                        "software rasterizer",
                                        "microsoft basic render"};
    for (const char *at = renderer; *at; at++) {
        for (size_t i = 0; i < EGLCTX_COUNT(names); i++) {
            if (eglctx__skip_prefix(at, names[i]))
                return true;
        }
    }
    return false;
}

bool eglctx__names_mesa_since(const char *text, int major, int minor) {
    static const char mesa[] = "Mesa ";
    for (const char *at = strstr(text, mesa); at; at = strstr(at, mesa)) {
        at += strlen(mesa);
        int found_major = eglctx__read_number(&at, 10);
        if (found_major < 0 || *at != '.')
            continue;
        at++;
        int found_minor = eglctx__read_number(&at, 10);
        return found_major > major || (found_major == major && found_minor >= minor);
    }
    return false;
}

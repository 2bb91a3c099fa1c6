#include "rules/device.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"

/* ---- Devices ---- */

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

bool eglctx__attribs_allow(const intptr_t *attribs, const struct eglctx__angle_back_end *back_end) {
    for (; attribs && attribs[0] != EGL_NONE; attribs += 2) {
        intptr_t value = attribs[1];
        if (value == EGL_PLATFORM_ANGLE_TYPE_OPENGLES_ANGLE) /* one back end serves both */
            value = EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE;
        if (attribs[0] == EGL_PLATFORM_ANGLE_TYPE_ANGLE && value != back_end->type &&
            value != EGL_PLATFORM_ANGLE_TYPE_DEFAULT_ANGLE)
            return false;
        bool is_software = value == EGL_PLATFORM_ANGLE_DEVICE_TYPE_D3D_WARP_ANGLE ||
                           value == EGL_PLATFORM_ANGLE_DEVICE_TYPE_SWIFTSHADER_ANGLE;
        if (attribs[0] == EGL_PLATFORM_ANGLE_DEVICE_TYPE_ANGLE &&
            back_end->device_type != (is_software ? value : 0))
            return false;
    }
    return true;
}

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

/* ---- The ways to name a device ---- */

static bool parse_uuid(const char *text, char uuid[EGLCTX_UUID_SIZE]) {
    const char *bare = eglctx__skip_prefix(text, "gpu-"); /* as nvidia-smi prints it */
    if (bare)
        text = bare;
    unsigned char bytes[EGLCTX_UUID_BYTES];
    for (int i = 0; i < EGLCTX_UUID_BYTES; i++) {
        if (*text == '-')
            text++;
        if (strspn(text, EGLCTX_HEX_DIGITS) < 2)
            return false;
        const char digits[3] = {text[0], text[1], '\0'};
        bytes[i] = (unsigned char)strtol(digits, NULL, 16);
        text += 2;
    }
    eglctx__format_uuid(bytes, uuid);
    return *text == '\0';
}

static bool parse_ordinal(const char *text, int *number) {
    *number = eglctx__read_number(&text, 10);
    return *number >= 0 && *text == '\0';
}

static bool parse_back_end(const char *text, char key[EGLCTX_UUID_SIZE]) {
    for (size_t i = 0; i < EGLCTX_ANGLE_BACK_END_COUNT; i++) {
        if (eglctx__is_name(text, eglctx__angle_back_ends[i].name)) {
            eglctx__append(key, EGLCTX_UUID_SIZE, "angle:%s", eglctx__angle_back_ends[i].name);
            return true;
        }
    }
    return false;
}

/* What follows "prefix:" and any spaces; "" if the text starts otherwise. */
static const char *value_after(const char *text, const char *prefix) {
    const char *value = eglctx__skip_prefix(text, prefix);
    return value ? value + strspn(value, " \t") : "";
}

/* For values that could be nothing else, and so need no prefix. */
static const char *without_prefix(const char *text, const char *prefix) {
    return eglctx__skip_prefix(text, prefix) ? value_after(text, prefix) : text;
}

/* Also as udev and DRI_PRIME spell it: "pci-0000:3b:00.0" and "pci-0000_3b_00_0". */
static bool parse_pci_address(const char *text, char key[EGLCTX_UUID_SIZE]) {
    char address[EGLCTX_UUID_SIZE] = "";
    eglctx__append(address, sizeof address, "%s",
                   without_prefix(without_prefix(text, "pci:"), "pci-"));
    char *last = strrchr(address, '_');
    for (char *at = strchr(address, '_'); at; at = strchr(at, '_'))
        *at = at == last ? '.' : ':';
    return eglctx__parse_pci(address, key, EGLCTX_UUID_SIZE);
}

/* As lspci -n and -nn print it: "10de:2204", or that in brackets. */
static bool parse_pci_id(const char *text, char key[EGLCTX_UUID_SIZE]) {
    bool has_brackets = *text == '[';
    const char *id = has_brackets ? text + 1 : text;
    if (strspn(id, EGLCTX_HEX_DIGITS) != 4 || id[4] != ':' ||
        strspn(id + 5, EGLCTX_HEX_DIGITS) != 4 || strcmp(id + 9, has_brackets ? "]" : "") != 0)
        return false;
    eglctx__append(key, EGLCTX_UUID_SIZE, "%.9s", id);
    return true;
}

eglctx_result eglctx__parse_selector(const char *text, struct eglctx__selector *selector) {
    *selector = (struct eglctx__selector){.kind = EGLCTX_SELECT_ANY};
    if (!text)
        return EGLCTX_OK;
    char copy[sizeof selector->text] = "";
    if (strlen(text) >= sizeof copy)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "device: the name is too long");
    eglctx__append(copy, sizeof copy, "%s", text);
    text = eglctx__trim(copy);
    eglctx__append(selector->text, sizeof selector->text, "%s", text);

    if (eglctx__means_default(text))
        selector->kind = EGLCTX_SELECT_ANY;
    else if (strchr(text, '/'))
        selector->kind = EGLCTX_SELECT_PATH;
    else if (eglctx__is_name(text, "software"))
        selector->kind = EGLCTX_SELECT_SOFTWARE;
    else if (parse_ordinal(text, &selector->number))
        selector->kind = EGLCTX_SELECT_INDEX;
    else if (parse_ordinal(value_after(text, "cuda:"), &selector->number))
        selector->kind = EGLCTX_SELECT_CUDA;
    else if (parse_back_end(value_after(text, "angle:"), selector->key))
        selector->kind = EGLCTX_SELECT_ANGLE;
    else if (parse_pci_address(text, selector->key))
        selector->kind = EGLCTX_SELECT_PCI;
    else if (parse_pci_id(without_prefix(text, "pci:"), selector->key))
        selector->kind = EGLCTX_SELECT_PCI_ID;
    else if (parse_uuid(without_prefix(text, "uuid:"), selector->key))
        selector->kind = EGLCTX_SELECT_UUID;
    else
        return eglctx__fail(
            EGLCTX_ERROR_INVALID,
            "device: \"%s\" is none of: an index, a node path, pci:ADDRESS, "
            "VENDOR:DEVICE, uuid:UUID, cuda:N, software, angle:d3d11|vulkan|opengl|metal|"
            "warp|swiftshader",
            text);
    return EGLCTX_OK;
}

bool eglctx__selects_one_device(const struct eglctx__selector *selector) {
    return selector->kind != EGLCTX_SELECT_ANY && selector->kind != EGLCTX_SELECT_SOFTWARE;
}

bool eglctx__selector_matches(const struct eglctx__selector *selector,
                              const struct eglctx__device *device) {
    switch (selector->kind) {
    case EGLCTX_SELECT_ANY:
        return true;
    case EGLCTX_SELECT_SOFTWARE:
        return device->software;
    case EGLCTX_SELECT_INDEX:
        return selector->number == device->index;
    case EGLCTX_SELECT_CUDA:
        return selector->number == device->cuda_ordinal;
    case EGLCTX_SELECT_PATH:
        return eglctx__is_same_node(selector->text, device->drm.card) ||
               eglctx__is_same_node(selector->text, device->drm.render);
    case EGLCTX_SELECT_PCI:
        return strcmp(selector->key, device->drm.pci) == 0;
    case EGLCTX_SELECT_PCI_ID:
        return eglctx__is_name(selector->key, device->drm.pci_id);
    case EGLCTX_SELECT_UUID:
        return strcmp(selector->key, device->uuid) == 0;
    case EGLCTX_SELECT_ANGLE:
        return strcmp(selector->key, device->label) == 0;
    }
    return false;
}

#include "rules/selector.h"

#include <string.h>

#include "base/error.h"
#include "base/pci.h"
#include "base/text.h"

static bool parse_uuid(const char *text, char uuid[EGLCTX_UUID_SIZE]) {
    const char *bare = eglctx__skip_prefix(text, "gpu-"); /* as nvidia-smi prints it */
    if (bare)
        text = bare;
    unsigned char bytes[EGLCTX_UUID_BYTES];
    for (int i = 0; i < EGLCTX_UUID_BYTES; i++) {
        if (*text == '-')
            text++;
        if (*text == '\0')
            return false;
        const char digits[3] = {text[0], text[1], '\0'};
        const char *end = digits;
        bytes[i] = (unsigned char)eglctx__read_number(&end, 16);
        if (end != digits + 2)
            return false;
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

    if (*text == '\0')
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
    else if (eglctx__parse_pci(value_after(text, "pci:"), selector->key, sizeof selector->key))
        selector->kind = EGLCTX_SELECT_PCI;
    else if (parse_uuid(value_after(text, "uuid:"), selector->key))
        selector->kind = EGLCTX_SELECT_UUID;
    else
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "device: \"%s\" is none of: an index, a node path, pci:ADDRESS, "
                            "uuid:UUID, cuda:N, software, angle:d3d11|vulkan|opengl|warp|"
                            "swiftshader",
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
    case EGLCTX_SELECT_UUID:
        return strcmp(selector->key, device->uuid) == 0;
    case EGLCTX_SELECT_ANGLE:
        return strcmp(selector->key, device->label) == 0;
    }
    return false;
}

#include "selector.h"

#include <string.h>

#include "error.h"
#include "text.h"

void eglctx__format_uuid(const unsigned char bytes[16], char text[EGLCTX_UUID_SIZE]) {
    text[0] = '\0';
    for (int i = 0; i < 16; i++)
        eglctx__append(text, EGLCTX_UUID_SIZE, i >= 4 && i <= 10 && i % 2 == 0 ? "-%02x" : "%02x",
                       bytes[i]);
}

static bool parse_uuid(const char *text, char uuid[EGLCTX_UUID_SIZE]) {
    const char *bare = eglctx__after(text, "gpu-"); /* as nvidia-smi prints it */
    unsigned char bytes[16];
    text = bare ? bare : text;
    for (int i = 0; i < 16; i++, text += 2) {
        text += *text == '-';
        if (!*text)
            return false;
        const char pair[3] = {text[0], text[1]}, *end = pair;
        bytes[i] = (unsigned char)eglctx__read_number(&end, 16);
        if (end != pair + 2)
            return false;
    }
    eglctx__format_uuid(bytes, uuid);
    return !*text;
}

static bool parse_ordinal(const char *text, int *number) {
    *number = eglctx__read_number(&text, 10);
    return *number >= 0 && !*text;
}

static bool parse_back_end(const char *text, char key[EGLCTX_UUID_SIZE]) {
    for (const char *name = EGLCTX_ANGLE_BACK_ENDS; *name; name = eglctx__next_name(name))
        if (eglctx__is_name(text, name))
            eglctx__append(key, EGLCTX_UUID_SIZE, "angle:%s", name);
    return *key;
}

/* What follows "prefix:", which may have spaces after it. */
static const char *value_of(const char *text, const char *prefix) {
    const char *value = eglctx__after(text, prefix);
    return value ? value + strspn(value, " \t") : "";
}

eglctx_result eglctx__parse_selector(const char *text, struct eglctx__selector *selector) {
    char copy[sizeof selector->text] = "";
    *selector = (struct eglctx__selector){0};
    eglctx__append(copy, sizeof copy, "%s", text ? text : "");
    bool whole = !text || strlen(text) < sizeof copy;
    text = eglctx__trim(copy);
    eglctx__append(selector->text, sizeof selector->text, "%s", text);
    if (!whole)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "device: the name is too long");
    if (!*text)
        selector->kind = EGLCTX_SELECT_ANY;
    else if (strchr(text, '/'))
        selector->kind = EGLCTX_SELECT_PATH;
    else if (eglctx__is_name(text, "software"))
        selector->kind = EGLCTX_SELECT_SOFTWARE;
    else if (parse_ordinal(text, &selector->number))
        selector->kind = EGLCTX_SELECT_INDEX;
    else if (parse_ordinal(value_of(text, "cuda:"), &selector->number))
        selector->kind = EGLCTX_SELECT_CUDA;
    else if (parse_back_end(value_of(text, "angle:"), selector->key))
        selector->kind = EGLCTX_SELECT_ANGLE;
    else if (eglctx__parse_pci(value_of(text, "pci:"), selector->key, sizeof selector->key))
        selector->kind = EGLCTX_SELECT_PCI;
    else if (parse_uuid(value_of(text, "uuid:"), selector->key))
        selector->kind = EGLCTX_SELECT_UUID;
    else
        return eglctx__fail(EGLCTX_ERROR_INVALID,
                            "device: \"%s\" is none of: an index, a node path, pci:ADDRESS, "
                            "uuid:UUID, cuda:N, software, angle:d3d11|vulkan|opengl|warp|"
                            "swiftshader",
                            text);
    return EGLCTX_OK;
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
        return eglctx__os_same_file(selector->text, device->drm.card) ||
               eglctx__os_same_file(selector->text, device->drm.render);
    default:
        return strcmp(selector->key, selector->kind == EGLCTX_SELECT_PCI    ? device->drm.pci
                                     : selector->kind == EGLCTX_SELECT_UUID ? device->uuid
                                                                            : device->label) == 0;
    }
}

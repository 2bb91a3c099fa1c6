#include "base/utf8.h"

#include <string.h>

/* The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
static const struct utf8_form {
    unsigned char first_min, first_max;
    unsigned char second_min, second_max;
    unsigned char length;
} utf8_forms[] = {
    {0xc2, 0xdf, 0x80, 0xbf, 2}, {0xe0, 0xe0, 0xa0, 0xbf, 3}, {0xe1, 0xec, 0x80, 0xbf, 3},
    {0xed, 0xed, 0x80, 0x9f, 3}, {0xee, 0xef, 0x80, 0xbf, 3}, {0xf0, 0xf0, 0x90, 0xbf, 4},
    {0xf1, 0xf3, 0x80, 0xbf, 4}, {0xf4, 0xf4, 0x80, 0x8f, 4},
};

static const struct utf8_form *find_utf8_form(unsigned char first) {
    for (size_t i = 0; i < sizeof utf8_forms / sizeof utf8_forms[0]; i++) {
        if (first >= utf8_forms[i].first_min && first <= utf8_forms[i].first_max)
            return &utf8_forms[i];
    }
    return NULL;
}

size_t eglctx__utf8_length(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    const struct utf8_form *form = find_utf8_form(bytes[0]);
    if (!form || bytes[1] < form->second_min || bytes[1] > form->second_max)
        return 0;
    for (size_t i = 2; i < form->length; i++) {
        if (bytes[i] < 0x80 || bytes[i] > 0xbf)
            return 0;
    }
    return form->length;
}

static const char replacement[] = "\xef\xbf\xbd";

size_t eglctx__utf8_mended_size(const char *text) {
    size_t size = 0;
    while (*text) {
        size_t length = eglctx__utf8_length(text);
        size += length > 0 ? length : sizeof replacement - 1;
        text += length > 0 ? length : 1;
    }
    return size;
}

void eglctx__utf8_copy(char *buffer, size_t size, const char *text) {
    size_t used = 0;
    while (text && *text) {
        const char *character = text;
        size_t length = eglctx__utf8_length(text);
        text += length > 0 ? length : 1;
        if (length == 0) {
            character = replacement;
            length = sizeof replacement - 1;
        }
        if (used + length >= size)
            break;
        memcpy(buffer + used, character, length);
        used += length;
    }
    buffer[used] = '\0';
}

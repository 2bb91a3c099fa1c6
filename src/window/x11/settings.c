#include "window/x11/settings.h"

#include <string.h>

#include "base/text.h"

void eglctx__find_resource(const char *resources, size_t length, const char *key, char *value,
                           size_t size) {
    size_t key_length = strlen(key);
    const char *end = resources + length;
    for (const char *line = resources; line < end;) {
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        if (!line_end)
            line_end = end;
        if ((size_t)(line_end - line) > key_length && memcmp(line, key, key_length) == 0) {
            value[0] = '\0';
            eglctx__append(value, size, "%.*s", (int)(line_end - line - (ptrdiff_t)key_length),
                           line + key_length);
        }
        line = line_end + (line_end < end);
    }
}

/* ---- XSETTINGS ---- */

struct settings_reader {
    const uint8_t *at;
    size_t left;
    bool is_big_endian;
};

/* Returns the bytes, and skips their padding too. NULL if there are too few, and from then on. */
static const uint8_t *take_bytes(struct settings_reader *reader, size_t size) {
    const uint8_t *bytes = reader->at;
    size_t padding = (4 - size % 4) % 4;
    if (!bytes || size > reader->left || padding > reader->left - size) {
        reader->at = NULL;
        return NULL;
    }
    reader->at += size + padding;
    reader->left -= size + padding;
    return bytes;
}

static uint32_t number_at(const struct settings_reader *reader, const uint8_t *bytes, size_t size) {
    uint32_t number = 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | bytes[reader->is_big_endian ? i : size - 1 - i];
    return number;
}

static uint32_t take_word(struct settings_reader *reader) {
    const uint8_t *bytes = take_bytes(reader, 4);
    return bytes ? number_at(reader, bytes, 4) : 0;
}

/* A setting is its type, a spare byte, the length of its name, the name, a serial and the value. */
int32_t eglctx__find_xsetting(const uint8_t *property, size_t size, const char *name) {
    enum { HEADER_SIZE = 12, COLOR_SIZE = 8 };
    enum { TYPE_INTEGER, TYPE_STRING, TYPE_COLOR };
    struct settings_reader reader = {.at = property, .left = size};
    if (!take_bytes(&reader, HEADER_SIZE))
        return 0;
    reader.is_big_endian = property[0] != 0;
    for (;;) {
        const uint8_t *head = take_bytes(&reader, 4);
        if (!head || head[0] > TYPE_COLOR)
            return 0;
        size_t length = number_at(&reader, head + 2, 2);
        const uint8_t *found = take_bytes(&reader, length);
        bool is_wanted = found && length == strlen(name) && memcmp(found, name, length) == 0;
        (void)take_word(&reader);
        if (head[0] == TYPE_COLOR)
            (void)take_bytes(&reader, COLOR_SIZE);
        else if (head[0] == TYPE_STRING)
            (void)take_bytes(&reader, take_word(&reader));
        else if (is_wanted)
            return (int32_t)take_word(&reader);
        else
            (void)take_word(&reader);
    }
}

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Words and numbers ---- */

void eglctx__append(char *buffer, size_t size, const char *format, ...) {
    size_t used = strlen(buffer);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(buffer + used, size - used, format, arguments);
    va_end(arguments);
}

bool eglctx__has_word(const char *list, const char *word) {
    size_t length = strlen(word);
    if (!list || length == 0 || strchr(word, ' '))
        return false;
    for (const char *at = strstr(list, word); at; at = strstr(at + 1, word)) {
        bool starts_word = at == list || at[-1] == ' ';
        bool ends_word = at[length] == ' ' || at[length] == '\0';
        if (starts_word && ends_word)
            return true;
    }
    return false;
}

static int to_lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

char *eglctx__trim(char *text) {
    static const char spaces[] = " \t\n\v\f\r";
    text += strspn(text, spaces);
    size_t length = strlen(text);
    while (length > 0 && strchr(spaces, text[length - 1]))
        length--;
    text[length] = '\0';
    return text;
}

const char *eglctx__skip_prefix(const char *text, const char *prefix) {
    for (; *prefix; text++, prefix++) {
        if (to_lower(*text) != *prefix)
            return NULL;
    }
    return text;
}

bool eglctx__is_name(const char *text, const char *name) {
    const char *rest = eglctx__skip_prefix(text, name);
    return rest && *rest == '\0';
}

static bool is_one_of(const char *text, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (eglctx__is_name(text, names[i]))
            return true;
    }
    return false;
}

bool eglctx__means_default(const char *text) {
    static const char *const words[] = {"", "auto", "default", "any"};
    return is_one_of(text, words, EGLCTX_COUNT(words));
}

bool eglctx__means_on(const char *text) {
    static const char *const off[] = {"0", "off",  "false",   "no",
                                      "n", "none", "disable", "disabled"};
    return !eglctx__means_default(text) && !is_one_of(text, off, EGLCTX_COUNT(off));
}

const char *eglctx__file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

void eglctx__keep_folder(char *path) {
    char *slash = strrchr(path, '/');
    if (slash)
        *slash = '\0';
}

int eglctx__read_number(const char **text, int base) {
    size_t length = strspn(*text, base == 16 ? EGLCTX_HEX_DIGITS : "0123456789");
    long number = length > 0 ? strtol(*text, NULL, base) : -1;
    *text += length;
    return number < 1L << 24 ? (int)number : -1;
}

/* ---- UTF-8 ---- */

size_t eglctx__utf8_length(const char *text) {
    static const unsigned long least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;
    size_t length = 2U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    unsigned long character = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        character = character << 6 | (bytes[i] & 0x3fU);
    }
    bool is_overlong = character < least_of_length[length];
    bool is_surrogate = character >= 0xd800 && character <= 0xdfff;
    return is_overlong || is_surrogate || character > 0x10ffff ? 0 : length;
}

static const char replacement[] = "\xef\xbf\xbd";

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

/* ---- PCI addresses ---- */

bool eglctx__parse_pci(const char *text, char *address, size_t size) {
    unsigned domain = 0;
    unsigned bus = 0;
    unsigned slot = 0;
    unsigned function = 0;
    int end = 0; /* sscanf sets it only if it has read every number */
    if (strchr(text, ':') == strrchr(text, ':'))
        (void)sscanf(text, "%8x:%8x.%8x%n", &bus, &slot, &function, &end);
    else
        (void)sscanf(text, "%8x:%8x:%8x.%8x%n", &domain, &bus, &slot, &function, &end);
    bool has_strays = text[strspn(text, EGLCTX_HEX_DIGITS ":.")] != '\0';
    if (end == 0 || text[end] || has_strays || bus > 0xff || slot > 0x1f || function > 7)
        return false;
    (void)snprintf(address, size, "%04x:%02x:%02x.%u", domain, bus, slot, function);
    return true;
}

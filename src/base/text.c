#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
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

static bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static int to_lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

char *eglctx__trim(char *text) {
    while (is_space(*text))
        text++;
    size_t length = strlen(text);
    while (length > 0 && is_space(text[length - 1]))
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

/* -1 if it is no hexadecimal digit. */
static int digit_value(char c) {
    int lower = to_lower(c);
    if (lower >= '0' && lower <= '9')
        return lower - '0';
    if (lower >= 'a' && lower <= 'f')
        return lower - 'a' + 10;
    return -1;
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
    int number = -1;
    for (;;) {
        int digit = digit_value(**text);
        if (digit < 0 || digit >= base)
            return number;
        number = number < 0 ? digit : number * base + digit;
        if (number >= 1 << 24)
            return -1;
        (*text)++;
    }
}

/* ---- UTF-8 ---- */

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
    int domain = 0;
    int bus = eglctx__read_number(&text, 16);
    if (*text != ':')
        return false;
    text++;
    int slot = eglctx__read_number(&text, 16);
    if (*text == ':') { /* three numbers: the first was the domain */
        text++;
        domain = bus;
        bus = slot;
        slot = eglctx__read_number(&text, 16);
    }
    if (domain < 0 || bus < 0 || bus > 0xff || slot < 0 || slot > 0x1f || *text != '.')
        return false;
    text++;
    int function = eglctx__read_number(&text, 8);
    if (function < 0 || function > 7 || *text != '\0')
        return false;
    address[0] = '\0';
    eglctx__append(address, size, "%04x:%02x:%02x.%d", (unsigned)domain, (unsigned)bus,
                   (unsigned)slot, function);
    return true;
}

#include "text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void eglctx__append(char *buffer, size_t size, const char *format, ...) {
    size_t used = strlen(buffer);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(buffer + used, size - used, format, arguments);
    va_end(arguments);
}

bool eglctx__has_word(const char *list, const char *word) {
    size_t length = strlen(word);
    if (!list || !length || strchr(word, ' '))
        return false;
    for (const char *at = list; (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

/* Not <ctype.h>: the host's locale must not change what a name means. */
static bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static int to_lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

char *eglctx__trim(char *text) {
    while (is_space(*text))
        text++;
    for (size_t length = strlen(text); length && is_space(text[length - 1]);)
        text[--length] = '\0';
    return text;
}

const char *eglctx__after(const char *text, const char *prefix) {
    for (; *prefix; text++, prefix++)
        if (to_lower(*text) != *prefix)
            return NULL;
    return text;
}

bool eglctx__is_name(const char *text, const char *name) {
    const char *rest = eglctx__after(text, name);
    return rest && !*rest;
}

const char *eglctx__next_name(const char *name) {
    return name + strlen(name) + 1;
}

const char *eglctx__nth_name(const char *names, size_t index) {
    for (; *names && index; index--)
        names = eglctx__next_name(names);
    return *names ? names : NULL;
}

int eglctx__read_number(const char **text, int base) {
    int number = -1;
    for (;; ++*text) {
        int c = to_lower(**text);
        int digit = c >= '0' && c <= '9' ? c - '0' : c >= 'a' && c <= 'f' ? c - 'a' + 10 : base;
        if (digit >= base)
            return number;
        number = number < 0 ? digit : number * base + digit;
        if (number >= 1 << 24)
            return -1;
    }
}

bool eglctx__parse_pci(const char *text, char *address, size_t size) {
    int domain = 0, bus = 0, slot = eglctx__read_number(&text, 16), colons = 0;
    for (; *text == ':' && colons < 2; colons++) {
        text++;
        domain = bus;
        bus = slot;
        slot = eglctx__read_number(&text, 16);
    }
    if (!colons || domain < 0 || bus < 0 || bus > 0xff || slot < 0 || slot > 0x1f || *text++ != '.')
        return false;
    int function = eglctx__read_number(&text, 8);
    if (function < 0 || function > 7 || *text)
        return false;
    address[0] = '\0';
    eglctx__append(address, size, "%04x:%02x:%02x.%d", (unsigned)domain, (unsigned)bus,
                   (unsigned)slot, function);
    return true;
}

size_t eglctx__utf8_length(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
        return 0;
    /* The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
    unsigned low = bytes[0] == 0xe0 ? 0xa0 : bytes[0] == 0xf0 ? 0x90 : 0x80;
    unsigned high = bytes[0] == 0xed ? 0x9f : bytes[0] == 0xf4 ? 0x8f : 0xbf;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf)
        if (bytes[i] < low || bytes[i] > high)
            return 0;
    return length;
}

void eglctx__utf8_copy(char *buffer, size_t size, const char *text) {
    size_t used = 0;
    while (*text) {
        size_t valid = eglctx__utf8_length(text), length = valid ? valid : 3;
        if (used + length >= size)
            break;
        memcpy(buffer + used, valid ? text : "\xef\xbf\xbd", length);
        used += length;
        text += valid ? valid : 1;
    }
    buffer[used] = '\0';
}

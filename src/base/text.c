#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/compiler.h"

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

void eglctx__make_lower_case(char *text) {
    for (; *text; text++) {
        if (*text >= 'A' && *text <= 'Z')
            *text = (char)(*text - 'A' + 'a');
    }
}

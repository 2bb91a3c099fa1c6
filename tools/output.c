#include "output.h"

#include <stdio.h>

#include "base/text.h"

#define KEY_WIDTH 16 /* as text, keys end in one column */

static void begin_item(struct output *out, const char *key) {
    if (!out->json)
        printf("%*s: ", KEY_WIDTH, key);
    else if (out->depth)
        printf("%s\n%*s", out->follows_item ? "," : "", 2 * out->depth, "");
    if (key && out->json)
        printf("\"%s\": ", key);
    out->follows_item = true;
}

/* As text, a group is only a paragraph. */
void open_group(struct output *out, const char *key, char bracket) {
    if (out->json) {
        begin_item(out, key);
        putchar(bracket);
    } else if (out->follows_item) {
        putchar('\n');
    }
    out->depth++;
    out->follows_item = false;
}

void close_group(struct output *out, char bracket) {
    out->depth--;
    if (out->json)
        printf("\n%*s%c%s", 2 * out->depth, "", bracket, out->depth ? "" : "\n");
    out->follows_item = true;
}

/* A driver's strings can hold anything. */
static void put_escaped(const char *text) {
    putchar('"');
    for (size_t length; *text; text += length ? length : 1) {
        length = eglctx__utf8_length(text);
        if (!length)
            printf("\\ufffd");
        else if (*text == '"' || *text == '\\')
            printf("\\%c", *text);
        else if ((unsigned char)*text < ' ')
            printf("\\u%04x", (unsigned)*text);
        else
            printf("%.*s", (int)length, text);
    }
    putchar('"');
}

void put_string(struct output *out, const char *key, const char *value) {
    if (!out->json && !*value)
        return;
    begin_item(out, key);
    if (out->json)
        put_escaped(value);
    else
        puts(value);
}

void put_number(struct output *out, const char *key, long value) {
    begin_item(out, key);
    printf(out->json ? "%ld" : "%ld\n", value);
}

void put_fraction(struct output *out, const char *key, float value) {
    begin_item(out, key);
    printf(out->json ? "%g" : "%g\n", (double)value);
}

void put_bool(struct output *out, const char *key, bool value) {
    begin_item(out, key);
    printf("%s", out->json ? (value ? "true" : "false") : (value ? "yes\n" : "no\n"));
}

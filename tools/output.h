/* One description of a report, printed as JSON or as aligned text. A key is NULL inside a list. */
#ifndef EGLCTX_TOOLS_OUTPUT_H
#define EGLCTX_TOOLS_OUTPUT_H

#include <stdbool.h>

struct output {
    bool json, follows_item;
    int depth;
};

void open_group(struct output *out, const char *key, char bracket);
void close_group(struct output *out, char bracket);
void put_string(struct output *out, const char *key, const char *value);
void put_number(struct output *out, const char *key, long value);
void put_fraction(struct output *out, const char *key, float value);
void put_bool(struct output *out, const char *key, bool value);

#endif

#include "window/common/uri_list.h"

#include <string.h>

#include "base/text.h"

/* The path's first slash, or NULL. It may come after "file:", "file://" or "file://host". */
static const char *find_uri_path(const char *line, const char *end) {
    const char *path = eglctx__skip_prefix(line, "file:");
    if (!path || *path != '/')
        return NULL;
    if (path[1] != '/')
        return path;
    return memchr(path + 2, '/', (size_t)(end - path - 2));
}

/* -1 unless two hex digits follow the percent sign. */
static int read_escape(const char *at, const char *end) {
    if (*at != '%' || end - at < 3)
        return -1;
    const char pair[] = {at[1], at[2], '\0'};
    const char *digits = pair;
    int byte = eglctx__read_number(&digits, 16);
    return *digits ? -1 : byte;
}

/* Returns the end of what it wrote. That is nothing for a path with a NUL in it. */
static char *decode_uri_path(char *out, const char *at, const char *end) {
    char *start = out;
    while (at < end) {
        int byte = read_escape(at, end);
        if (byte == 0)
            return start;
        *out = (char)(byte < 0 ? *at : byte);
        out++;
        at += byte < 0 ? 1 : 3;
    }
    *out = '\0';
    return out + 1;
}

void eglctx__paths_from_uri_list(char *list) {
    char *out = list; /* never passes the reading, as each path loses its "file:" */
    const char *line = list;
    while (*line) {
        const char *end = line + strcspn(line, "\r\n");
        const char *path = find_uri_path(line, end);
        if (path)
            out = decode_uri_path(out, path, end);
        line = end + strspn(end, "\r\n");
    }
    *out = '\0';
}

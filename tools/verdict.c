#include "verdict.h"

#include <string.h>

#include "base/text.h"

#define CELL_SIZE 1200
#define VERDICT_SIZE 4096

void label_version(char *text, size_t size, eglctx_version version) {
    eglctx__append(text, size, "%s", version.api == EGLCTX_GLES ? "GLES" : "GL");
    if (version.major)
        eglctx__append(text, size, " %d.%d", version.major, version.minor);
    if (version.api != EGLCTX_GLES)
        eglctx__append(text, size, " %s", version.api == EGLCTX_GL_CORE ? "core" : "compat");
}

void print_success(const eglctx_info *info) {
    char version[32] = "";
    label_version(version, sizeof version, info->version);
    printf("context: %s on %s\n\n", version, info->gl_renderer);
}

/* The library speaks of a struct's fields, where this program's user has typed options. */
static void print_in_our_words(FILE *file, const char *text) {
    static const char *const words[][2] = {{"surface.kind", "--surface"},
                                           {"egl_libraries", "--egl"},
                                           {"surface.width and height: ", ""}};
    while (*text) {
        size_t i = 0;
        while (i < EGLCTX_COUNT(words) && !eglctx__skip_prefix(text, words[i][0]))
            i++;
        if (i < EGLCTX_COUNT(words)) {
            (void)fputs(words[i][1], file);
            text += strlen(words[i][0]);
        } else {
            (void)fputc(*text, file);
            text++;
        }
    }
    (void)fputc('\n', file);
}

struct row {
    char place[CELL_SIZE];
    char request[CELL_SIZE];
};

static struct row make_row(const eglctx_attempt *attempt, bool names_library) {
    struct row row = {"", ""};
    if (names_library || !attempt->platform)
        eglctx__append(row.place, CELL_SIZE, "%s%s", attempt->egl_library,
                       attempt->platform ? ", " : "");
    if (attempt->platform)
        eglctx__append(row.place, CELL_SIZE, "%s%s%s", eglctx_platform_name(attempt->platform),
                       *attempt->device ? ", " : "", attempt->device);
    if (!attempt->version.api)
        return row;
    label_version(row.request, CELL_SIZE, attempt->version);
    const char *separator = " with ";
    for (eglctx_flags flag = 1; eglctx_flag_name(flag); flag <<= 1) {
        if (!(attempt->flags & flag))
            continue;
        eglctx__append(row.request, CELL_SIZE, "%s%s", separator, eglctx_flag_name(flag));
        separator = ", ";
    }
    eglctx__append(row.request, CELL_SIZE, ":");
    return row;
}

static void print_outcome(FILE *file, const eglctx_attempt *attempt, const char *verdict) {
    int number = 1;
    const eglctx_attempt *first = eglctx_get_attempts();
    for (; strcmp(first->detail, attempt->detail) != 0; first = first->next)
        number++;
    if (!attempt->result)
        (void)fputs("ok\n", file);
    else if (strstr(verdict, attempt->detail))
        (void)fputs("as in the first line\n", file);
    else if (first != attempt)
        (void)fprintf(file, "as in %d\n", number);
    else
        print_in_our_words(file, attempt->detail);
}

static int widen(int width, const char *text) {
    int length = (int)strlen(text);
    return length > width ? length : width;
}

void print_attempts(FILE *file, const char *verdict) {
    const eglctx_attempt *first = eglctx_get_attempts();
    bool names_library = false;
    int place_width = 0;
    int request_width = 0;
    for (const eglctx_attempt *attempt = first; attempt; attempt = attempt->next)
        names_library |= strcmp(attempt->egl_library, first->egl_library) != 0;
    for (const eglctx_attempt *attempt = first; attempt; attempt = attempt->next) {
        struct row row = make_row(attempt, names_library);
        place_width = widen(place_width, row.place);
        request_width = widen(request_width, row.request);
    }
    if (first)
        (void)fputs("\nattempts:\n", file);
    int number = 1;
    for (const eglctx_attempt *attempt = first; attempt; attempt = attempt->next, number++) {
        struct row row = make_row(attempt, names_library);
        (void)fprintf(file, "%4d  %-*s  %-*s ", number, place_width, row.place, request_width,
                      row.request);
        print_outcome(file, attempt, verdict);
    }
}

void print_failure(bool has_attempts) {
    const char *message = eglctx_error_message();
    char verdict[VERDICT_SIZE] = "";
    eglctx__append(verdict, sizeof verdict, "%.*s", (int)strcspn(message, "\n"), message);
    (void)fputs("eglctx-info: ", stderr);
    print_in_our_words(stderr, verdict);
    if (has_attempts)
        print_attempts(stderr, verdict);
}

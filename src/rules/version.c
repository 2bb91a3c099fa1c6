#include "rules/version.h"

#include "base/text.h"

/* As numbers, highest first, then 0. */
static const int *defined_versions(eglctx_api api) {
    static const int gl[EGLCTX_GL_VERSION_COUNT + 1] = {46, 45, 44, 43, 42, 41, 40, 33, 32, 31,
                                                        30, 21, 20, 15, 14, 13, 12, 11, 10, 0};
    static const int gles[] = {32, 31, 30, 20, 11, 10, 0};
    return api == EGLCTX_GLES ? gles : gl;
}

bool eglctx__version_is_defined(eglctx_version version) {
    for (const int *number = defined_versions(version.api); *number; number++) {
        if (*number / 10 == version.major && *number % 10 == version.minor)
            return true;
    }
    return false;
}

bool eglctx__is_same_api(eglctx_api a, eglctx_api b) {
    return (a == EGLCTX_GLES) == (b == EGLCTX_GLES);
}

bool eglctx__version_satisfies(eglctx_version least, eglctx_version got) {
    if (eglctx__version_number(got) < eglctx__version_number(least))
        return false;
    if (least.api == EGLCTX_GLES) /* 1.x is an API of its own */
        return got.api == EGLCTX_GLES && (least.major == 1) == (got.major == 1);
    if (least.api == EGLCTX_GL_CORE && eglctx__version_number(least) < 32)
        return got.api != EGLCTX_GLES;
    return got.api == least.api;
}

bool eglctx__parse_gl_version(const char *text, eglctx_version *version) {
    eglctx_api api = EGLCTX_GL_COMPAT;
    const char *after_prefix = eglctx__skip_prefix(text, "opengl es");
    if (after_prefix) {
        api = EGLCTX_GLES;
        text = after_prefix;
        while (*text && (*text < '0' || *text > '9')) /* GLES 1 has "-CM" or "-CL" here */
            text++;
    }
    int major = eglctx__read_number(&text, 10);
    if (major < 1 || major > 99 || *text != '.')
        return false;
    text++;
    int minor = eglctx__read_number(&text, 10);
    if (minor < 0 || minor > 9)
        return false;
    *version = (eglctx_version){api, major, minor};
    return true;
}

static void add_version(struct eglctx__version_list *list, eglctx_api api, int number) {
    list->versions[list->count] = (eglctx_version){api, number / 10, number % 10};
    list->count++;
}

/* From the top, because NVIDIA gives exactly the version that was asked for. */
static void add_highest_versions(struct eglctx__version_list *list, eglctx_api api) {
    int lowest = api == EGLCTX_GL_CORE ? 32 : 10;
    for (const int *number = defined_versions(api); *number >= lowest; number++)
        add_version(list, api, *number);
}

/* Below 3.2 no profile can be asked for. Mesa answers 3.1 with a core context, and some of its
 * drivers reach 3.0 and 3.1 only by way of a core profile. */
static void add_named_versions(struct eglctx__version_list *list, eglctx_version entry,
                               eglctx_flags required) {
    int number = eglctx__version_number(entry);
    if (required & EGLCTX_FORWARD_COMPATIBLE && number < 30)
        add_version(list, entry.api, 30);
    else
        add_version(list, entry.api, number);
    if (entry.api == EGLCTX_GL_CORE && number < 32)
        add_version(list, entry.api, 32);
    if (entry.api == EGLCTX_GL_COMPAT && number == 31) {
        add_version(list, entry.api, 32);
        add_version(list, entry.api, 30); /* the answer to that may be 3.1 */
    }
}

/* Bare EGL 1.4 gives its highest, whatever is asked. It only tells GLES 1 from GLES 2. */
static void add_bare_egl_versions(struct eglctx__version_list *list, eglctx_version entry) {
    if (entry.major) {
        add_version(list, entry.api, eglctx__version_number(entry));
        return;
    }
    if (entry.api == EGLCTX_GLES)
        add_version(list, entry.api, 20);
    add_version(list, entry.api, 10);
}

struct eglctx__version_list eglctx__versions_to_try(eglctx_version entry, eglctx_flags required,
                                                    bool driver_takes_versions) {
    struct eglctx__version_list list = {0};
    if (!driver_takes_versions)
        add_bare_egl_versions(&list, entry);
    else if (entry.major)
        add_named_versions(&list, entry, required);
    else
        add_highest_versions(&list, entry.api);
    return list;
}

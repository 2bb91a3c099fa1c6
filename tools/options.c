#include "options.h"

#include <string.h>

#include "base/text.h"

#define COMPLAIN(...) (eglctx__append(options->error, sizeof options->error, __VA_ARGS__), false)

typedef const char *name_function(size_t index);

static const char *nth_api(size_t index) {
    static const char *const names[] = {"core", "compat", "gles"};
    return index < EGLCTX_COUNT(names) ? names[index] : NULL;
}

static const char *nth_surface(size_t index) {
    static const char *const names[] = {"none", "offscreen", "window"};
    return index < EGLCTX_COUNT(names) ? names[index] : NULL;
}

static const char *nth_flag(size_t index) {
    return eglctx_flag_name(1U << index);
}

static const char *nth_platform(size_t index) {
    return eglctx_platform_name((eglctx_platform)index);
}

const char *api_name(eglctx_api api) {
    return nth_api((size_t)api - EGLCTX_GL_CORE);
}

static bool find_name(struct options *options, const char *what, char *text, name_function *nth,
                      size_t *index) {
    text = eglctx__trim(text);
    for (*index = 0; nth(*index); ++*index)
        if (eglctx__is_name(text, nth(*index)))
            return true;
    (void)COMPLAIN("unknown %s \"%.80s\"; valid ones are", what, text);
    for (size_t i = 0; nth(i); i++)
        (void)COMPLAIN("%s %s", i ? "," : "", nth(i));
    return false;
}

/* Ends *list at the separator, and moves it on to the rest, or to NULL. */
static char *cut(char **list, char separator) {
    char *item = *list, *end = strchr(item, separator);
    *list = end ? end + 1 : NULL;
    if (end)
        *end = '\0';
    return eglctx__trim(item);
}

static bool parse_flags(struct options *options, char *list, eglctx_flags *flags) {
    while (list) {
        char *name = cut(&list, ',');
        size_t bit;
        if (!*name)
            continue;
        if (!find_name(options, "flag", name, nth_flag, &bit))
            return false;
        *flags |= 1U << bit;
    }
    return true;
}

static bool parse_version(struct options *options, char *text, eglctx_version *version) {
    size_t api;
    if (!find_name(options, "API", cut(&text, ':'), nth_api, &api))
        return false;
    *version = (eglctx_version){.api = (eglctx_api)(api + EGLCTX_GL_CORE)};
    if (!text)
        return true;
    const char *number = eglctx__trim(text), *at = number;
    version->major = eglctx__read_number(&at, 10);
    if (*at == '.') {
        at++;
        version->minor = eglctx__read_number(&at, 10);
    }
    if (*at || version->major < 0 || version->minor < 0)
        return COMPLAIN("\"%.80s\" is no version; write one such as core:3.3", number);
    return true;
}

static bool parse_versions(struct options *options, char *list) {
    eglctx_version *versions = options->desc.versions;
    size_t count = 0;
    while (count < EGLCTX_MAX_VERSIONS && versions[count].api)
        count++;
    while (list) {
        char *entry = cut(&list, ',');
        if (!*entry && count)
            continue;
        if (count == EGLCTX_MAX_VERSIONS)
            return COMPLAIN("--try takes at most %d versions", EGLCTX_MAX_VERSIONS);
        if (!parse_version(options, entry, &versions[count++]))
            return false;
    }
    return true;
}

static bool add_library(struct options *options, const char *path) {
    for (size_t i = 0; i < EGLCTX_COUNT(options->desc.egl_libraries); i++) {
        if (!options->desc.egl_libraries[i]) {
            options->desc.egl_libraries[i] = path;
            return true;
        }
    }
    return COMPLAIN("--egl can be given at most four times");
}

enum option {
    TRY,
    REQUIRE,
    PREFER,
    PLATFORM,
    DEVICE,
    EGL,
    SURFACE,
    JSON,
    LIST,
    OUTPUTS,
    SELF_TEST,
    HELP,
    VERSION
};

static const char *nth_option(size_t index) {
    static const char *const names[] = {
        "--try",       "--require", "--prefer", "--platform",     "--device",
        "--egl",       "--surface", "--json",   "--list-devices", "--list-outputs",
        "--self-test", "--help",    "--version"};
    return index < EGLCTX_COUNT(names) ? names[index] : NULL;
}

static bool take_value(struct options *options, enum option option, char *value) {
    eglctx_desc *desc = &options->desc;
    size_t index = 0;
    bool valid = true;
    switch (option) {
    case TRY:
        return parse_versions(options, value);
    case REQUIRE:
    case PREFER:
        return parse_flags(options, value, option == REQUIRE ? &desc->require : &desc->prefer);
    case EGL:
        return add_library(options, value);
    case PLATFORM:
        index = EGLCTX_PLATFORM_AUTO;
        valid = eglctx__means_default(eglctx__trim(value)) ||
                find_name(options, "platform", value, nth_platform, &index);
        desc->platform = (eglctx_platform)index;
        break;
    case SURFACE:
        valid = find_name(options, "surface", value, nth_surface, &index);
        desc->surface.kind = (eglctx_surface_kind)index;
        break;
    default:
        desc->device = value;
    }
    return valid;
}

bool parse_options(int argc, char **argv, struct options *options) {
    *options = (struct options){.desc.surface.title = "eglctx-info"};
    bool has_other_option = false; /* than the self-test takes */
    for (int i = 1; i < argc; i++) {
        char *value = argv[i], *name = cut(&value, '=');
        size_t option = HELP;
        if (strcmp(name, "-h") != 0 && !find_name(options, "option", name, nth_option, &option))
            return false;
        if (option >= JSON && value)
            return COMPLAIN("%s takes no value", name);
        if (option < JSON && !value && ++i == argc)
            return COMPLAIN("%s needs a value", name);
        if (option < JSON && !take_value(options, (enum option)option, value ? value : argv[i]))
            return false;
        options->json |= option == JSON;
        options->list_devices |= option == LIST;
        options->list_outputs |= option == OUTPUTS;
        options->self_test |= option == SELF_TEST;
        has_other_option |= option != SELF_TEST && option != EGL && option != DEVICE &&
                            option != JSON && option != HELP && option != VERSION;
        options->help |= option == HELP;
        options->version |= option == VERSION;
    }
    if (options->self_test && has_other_option)
        return COMPLAIN("--self-test takes only --egl, --device and --json");
    if (options->list_devices && options->list_outputs)
        return COMPLAIN("give --list-devices or --list-outputs, not both");
    return true;
}

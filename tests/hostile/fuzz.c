/* A libFuzzer target for every parser of ours. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "../../tools/options.h"
#include "base/text.h"
#include "rules/caps.h"
#include "rules/device.h"
#include "rules/flags.h"
#include "rules/version.h"
#include "window/common/keys.h"
#include "window/common/transfer.h"
#include "window/x11/settings.h"

static void fuzz_options(const char *text) {
    static const char *const names[] = {"--try", "--require", "--platform"};
    for (size_t i = 0; i < EGLCTX_COUNT(names); i++) {
        char *argv[] = {NULL, strdup(names[i]), strdup(text)};
        struct options options;
        bool parsed = parse_options(3, argv, &options);
        assert(parsed == !*options.error && !(options.desc.require & ~EGLCTX_ALL_FLAGS));
        free(argv[1]);
        free(argv[2]);
    }
}

typedef size_t converter(enum eglctx__encoding encoding, const char *from, char *out);

/* The block has exactly the size that was announced, so that the sanitizer sees one byte more. */
static char *convert(converter *function, enum eglctx__encoding encoding, const char *from) {
    size_t size = function(encoding, from, NULL);
    char *out = malloc(size + 1);
    assert(function(encoding, from, out) == size && strlen(out) == size);
    return out;
}

static void fuzz_encodings(const char *bytes) {
    for (size_t i = 0; i < EGLCTX_TEXT_TYPE_COUNT; i++) {
        enum eglctx__encoding encoding = eglctx__text_types[i].encoding;
        char *text = convert(eglctx__decode_text, encoding, bytes);
        for (const char *at = text; *at; at += eglctx__utf8_length(at))
            assert(eglctx__utf8_length(at));
        char *encoded = convert(eglctx__encode_text, encoding, text);
        char *again = convert(eglctx__decode_text, encoding, encoded);
        assert(strcmp(text, again) == 0);
        free(again);
        free(encoded);
        free(text);
    }
}

static void fuzz_uri_list(const char *text) {
    size_t size = strlen(text) + 1;
    char *list = memcpy(calloc(size + 1, 1), text, size);
    eglctx__paths_from_uri_list(list);
    for (const char *path = list; *path; path += strlen(path) + 1)
        assert(*path == '/');
    free(list);
}

static void fuzz_settings(const uint8_t *data, size_t size) {
    char value[8] = "";
    eglctx__find_resource((const char *)data, size, "Xft.dpi:", value, sizeof value);
    assert(!strchr(value, '\n'));
    assert(!eglctx__find_xsetting(data, size, "Xft/DPI") || memmem(data, size, "Xft/DPI", 7));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size), clean[24];
    eglctx_version version;
    struct eglctx__selector selector, again;
    assert(!eglctx__parse_gl_version(text, &version) || (version.major > 0 && version.minor < 10));
    (void)eglctx__renderer_is_software(text);
    eglctx__caps caps = eglctx__parse_caps(text, text, text);
    assert(!(caps & EGLCTX_CAP_CREATE_CONTEXT) || strstr(text, "EGL_KHR_create_context"));
    if (!eglctx__parse_selector(text, &selector)) {
        eglctx_result result = eglctx__parse_selector(selector.text, &again);
        assert(!result && again.kind == selector.kind && strcmp(again.key, selector.key) == 0);
    }
    eglctx__utf8_copy(clean, sizeof clean, text);
    for (const char *at = clean; *at; at += eglctx__utf8_length(at))
        assert(eglctx__utf8_length(at));
    fuzz_options(text);
    fuzz_encodings(text);
    fuzz_uri_list(text);
    fuzz_settings(data, size);
    assert(eglctx__key_from_xkb_name(text) <= EGLCTX_KEY_MAX);
    free(text);
    return 0;
}

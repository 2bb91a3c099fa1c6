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
    free(text);
    return 0;
}

#include "names.h"

#include "text.h"

#define EGLCTX_QUOTE(x) #x
#define EGLCTX_DOTTED(a, b, c) EGLCTX_QUOTE(a) "." EGLCTX_QUOTE(b) "." EGLCTX_QUOTE(c)

const char *eglctx_library_version(void) {
    return EGLCTX_DOTTED(EGLCTX_VERSION_MAJOR, EGLCTX_VERSION_MINOR, EGLCTX_VERSION_PATCH);
}

const char *eglctx_result_name(eglctx_result result) {
    return eglctx__nth_name("ok\0invalid\0no-driver\0no-platform\0unsupported\0busy\0"
                            "context-lost\0disconnected\0out-of-memory\0system\0",
                            (size_t)result);
}

const char *eglctx_platform_name(eglctx_platform platform) {
    /* NOLINTNEXTLINE(bugprone-string-literal-with-embedded-nul): "\0x11" is meant as written */
    static const char names[] = "auto\0surfaceless\0device\0wayland\0x11\0gbm\0win32\0";
    return eglctx__nth_name(names, (size_t)platform);
}

const char *eglctx_flag_name(eglctx_flags flag) {
    size_t bit = 0;
    while (bit < 32 && flag != 1U << bit)
        bit++;
    return eglctx__nth_name("debug\0forward-compatible\0robust-access\0lose-on-reset\0robust-init\0"
                            "zero-surface\0no-error\0high-priority\0low-priority\0"
                            "no-flush-on-release\0hardware\0srgb\0transparent\0exact-format\0",
                            bit);
}

const char *eglctx__version_label(eglctx__label label, eglctx_version version) {
    label[0] = '\0';
    eglctx__append(label, sizeof(eglctx__label), version.major ? "%s %d.%d" : "%s",
                   version.api == EGLCTX_GLES ? "GLES" : "GL", version.major, version.minor);
    if (version.api != EGLCTX_GLES)
        eglctx__append(label, sizeof(eglctx__label),
                       version.api == EGLCTX_GL_CORE ? " core" : " compat");
    return label;
}

const char *eglctx__flags_label(eglctx__label label, eglctx_flags flags) {
    label[0] = '\0';
    for (eglctx_flags flag = 1; eglctx_flag_name(flag); flag <<= 1)
        if (flags & flag)
            eglctx__append(label, sizeof(eglctx__label), "%s%s", *label ? ", " : "",
                           eglctx_flag_name(flag));
    return label;
}

const char *eglctx__format_label(eglctx__label label, eglctx_format format) {
    label[0] = '\0';
    eglctx__append(
        label, sizeof(eglctx__label), "%s, depth %d, stencil %d, %d samples",
        eglctx__nth_name("8-bit\0RGBA8\0RGB8\0RGB565\0RGB10_A2\0RGBA16F\0", (size_t)format.color),
        format.depth_bits, format.stencil_bits, format.samples);
    return label;
}

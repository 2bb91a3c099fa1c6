#include "rules/names.h"

#include "base/text.h"

#define EGLCTX_QUOTE(x) #x
#define EGLCTX_DOTTED(a, b, c) EGLCTX_QUOTE(a) "." EGLCTX_QUOTE(b) "." EGLCTX_QUOTE(c)

const char *eglctx_library_version(void) {
    return EGLCTX_DOTTED(EGLCTX_VERSION_MAJOR, EGLCTX_VERSION_MINOR, EGLCTX_VERSION_PATCH);
}

const char *eglctx_result_name(eglctx_result result) {
    static const char *const names[] = {
        [EGLCTX_OK] = "ok",
        [EGLCTX_ERROR_INVALID] = "invalid",
        [EGLCTX_ERROR_NO_DRIVER] = "no-driver",
        [EGLCTX_ERROR_NO_PLATFORM] = "no-platform",
        [EGLCTX_ERROR_UNSUPPORTED] = "unsupported",
        [EGLCTX_ERROR_BUSY] = "busy",
        [EGLCTX_ERROR_CONTEXT_LOST] = "context-lost",
        [EGLCTX_ERROR_DISCONNECTED] = "disconnected",
        [EGLCTX_ERROR_OUT_OF_MEMORY] = "out-of-memory",
        [EGLCTX_ERROR_SYSTEM] = "system",
    };
    return (size_t)result < EGLCTX_COUNT(names) ? names[result] : NULL;
}

const char *eglctx_platform_name(eglctx_platform platform) {
    static const char *const names[EGLCTX_PLATFORM_COUNT] = {
        [EGLCTX_PLATFORM_AUTO] = "auto",     [EGLCTX_PLATFORM_SURFACELESS] = "surfaceless",
        [EGLCTX_PLATFORM_DEVICE] = "device", [EGLCTX_PLATFORM_WAYLAND] = "wayland",
        [EGLCTX_PLATFORM_X11] = "x11",       [EGLCTX_PLATFORM_GBM] = "gbm",
        [EGLCTX_PLATFORM_WIN32] = "win32",   [EGLCTX_PLATFORM_GENERIC] = "generic",
    };
    return (size_t)platform < EGLCTX_COUNT(names) ? names[platform] : NULL;
}

const char *eglctx_flag_name(eglctx_flags flag) {
    static const struct {
        eglctx_flags flag;
        const char *name;
    } names[] = {
        {EGLCTX_DEBUG, "debug"},
        {EGLCTX_FORWARD_COMPATIBLE, "forward-compatible"},
        {EGLCTX_ROBUST_ACCESS, "robust-access"},
        {EGLCTX_LOSE_ON_RESET, "lose-on-reset"},
        {EGLCTX_ROBUST_INIT, "robust-init"},
        {EGLCTX_ZERO_SURFACE, "zero-surface"},
        {EGLCTX_NO_ERROR, "no-error"},
        {EGLCTX_HIGH_PRIORITY, "high-priority"},
        {EGLCTX_LOW_PRIORITY, "low-priority"},
        {EGLCTX_NO_FLUSH_ON_RELEASE, "no-flush-on-release"},
        {EGLCTX_HARDWARE, "hardware"},
        {EGLCTX_SRGB, "srgb"},
        {EGLCTX_TRANSPARENT, "transparent"},
        {EGLCTX_EXACT_FORMAT, "exact-format"},
    };
    for (size_t i = 0; i < EGLCTX_COUNT(names); i++) {
        if (names[i].flag == flag)
            return names[i].name;
    }
    return NULL;
}

const char *eglctx__version_label(eglctx__label label, eglctx_version version) {
    label[0] = '\0';
    eglctx__append(label, EGLCTX_LABEL_SIZE, "%s", version.api == EGLCTX_GLES ? "GLES" : "GL");
    if (version.major)
        eglctx__append(label, EGLCTX_LABEL_SIZE, " %d.%d", version.major, version.minor);
    if (version.api != EGLCTX_GLES)
        eglctx__append(label, EGLCTX_LABEL_SIZE, " %s",
                       version.api == EGLCTX_GL_CORE ? "core" : "compat");
    return label;
}

const char *eglctx__flags_label(eglctx__label label, eglctx_flags flags) {
    label[0] = '\0';
    for (eglctx_flags flag = 1; eglctx_flag_name(flag); flag <<= 1) {
        if (flags & flag)
            eglctx__append(label, EGLCTX_LABEL_SIZE, "%s%s", *label ? ", " : "",
                           eglctx_flag_name(flag));
    }
    return label;
}

const char *eglctx__format_label(eglctx__label label, eglctx_format format) {
    static const char *const colors[] = {
        [EGLCTX_COLOR_DEFAULT] = "8-bit",     [EGLCTX_COLOR_RGBA8] = "RGBA8",
        [EGLCTX_COLOR_RGB8] = "RGB8",         [EGLCTX_COLOR_RGB565] = "RGB565",
        [EGLCTX_COLOR_RGB10_A2] = "RGB10_A2", [EGLCTX_COLOR_RGBA16F] = "RGBA16F",
    };
    label[0] = '\0';
    eglctx__append(label, EGLCTX_LABEL_SIZE, "%s, depth %d, stencil %d, %d samples",
                   colors[format.color], format.depth_bits, format.stencil_bits, format.samples);
    return label;
}

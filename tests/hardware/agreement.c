/* On each headless platform, eglctx gets every version, flag and format that plain EGL gets, and no
 * other, and describes it as GL does. */
#include "plain.h"
#include "shim.h"

#include <fcntl.h>
#include <gbm.h>

#include "../sim/sim.h"

enum { SIZE = 64 };

static eglctx_platform platform;
static EGLDisplay display; /* plain EGL's */
static struct gbm_device *gbm;

/* ---- Versions and flags ---- */

static const struct {
    eglctx_api api;
    int number;
    bool is_tried_with_flags;
} versions[] = {
    {EGLCTX_GL_CORE, 21, false},   {EGLCTX_GL_CORE, 30, false},   {EGLCTX_GL_CORE, 31, true},
    {EGLCTX_GL_CORE, 32, false},   {EGLCTX_GL_CORE, 33, true},    {EGLCTX_GL_CORE, 42, false},
    {EGLCTX_GL_CORE, 43, false},   {EGLCTX_GL_CORE, 45, false},   {EGLCTX_GL_CORE, 46, false},
    {EGLCTX_GL_COMPAT, 10, false}, {EGLCTX_GL_COMPAT, 21, true},  {EGLCTX_GL_COMPAT, 30, false},
    {EGLCTX_GL_COMPAT, 31, false}, {EGLCTX_GL_COMPAT, 32, false}, {EGLCTX_GL_COMPAT, 43, false},
    {EGLCTX_GL_COMPAT, 46, false}, {EGLCTX_GLES, 11, false},      {EGLCTX_GLES, 20, true},
    {EGLCTX_GLES, 30, false},      {EGLCTX_GLES, 31, false},      {EGLCTX_GLES, 32, false},
};

static eglctx_version version_at(size_t index) {
    int number = versions[index].number;
    return (eglctx_version){versions[index].api, number / 10, number % 10};
}

static bool is_tried(size_t index, eglctx_flags flags) {
    if (flags & EGLCTX_FORWARD_COMPATIBLE && versions[index].api != EGLCTX_GL_CORE)
        return false;
    return !flags || versions[index].is_tried_with_flags;
}

static bool meets(struct seen_context seen, size_t index, eglctx_flags flags) {
    eglctx_api api = versions[index].api;
    int number = versions[index].number;
    bool takes_any_profile = api == EGLCTX_GL_CORE && number < 32;
    if (seen.api != api && !(takes_any_profile && seen.api == EGLCTX_GL_COMPAT))
        return false;
    if (api == EGLCTX_GLES && (number < 20) != (seen.version < 20))
        return false;
    return seen.version >= number && (seen.flags & flags) == flags;
}

/* Returns what GL says of eglctx's context, after checking that eglctx says the same. */
static struct seen_context try_eglctx(eglctx_desc desc) {
    desc.platform = platform;
    eglctx_context *context = NULL;
    eglctx_result result = eglctx_create(&desc, &context);
    if (result) {
        assert_fails(result, UNSUPPORTED, "");
        return (struct seen_context){0};
    }
    assert_is_the_beds_gpu(context);
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
    struct seen_context seen = look_at_current_context(flags_of(context));
    assert_int_equal(eglctx_get_info(context)->platform, platform);
    assert_int_equal(eglctx_get_info(context)->version.api, seen.api);
    assert_int_equal(version_of(context), seen.version);
    assert_int_equal(flags_of(context) & CONTEXT_FLAGS, seen.flags);
    eglctx_destroy(context);
    return seen;
}

static void compare_versions(eglctx_flags flags) {
    struct seen_context plain[COUNT(versions)] = {0};
    for (size_t i = 0; i < COUNT(versions); i++) {
        if (is_tried(i, flags))
            plain[i] = try_plain_context(display, version_at(i), flags);
    }
    for (size_t i = 0; i < COUNT(versions); i++) {
        if (!is_tried(i, flags))
            continue;
        bool plain_can = false;
        for (size_t other = 0; other < COUNT(versions); other++)
            plain_can |= meets(plain[other], i, flags);
        struct seen_context ours =
            try_eglctx((eglctx_desc){.versions = {version_at(i)}, .require = flags});
        if (plain_can != (ours.api != 0) || plain_can != meets(ours, i, flags))
            fail_msg("API %d, version %d, flags %#x: plain EGL can: %d; eglctx gives %d; %s",
                     versions[i].api, versions[i].number, flags, plain_can, ours.version,
                     eglctx_error_message());
    }
}

static void compare_highest(eglctx_api api) {
    eglctx_version least = {api, 2, 0};
    if (api == EGLCTX_GL_CORE)
        least = (eglctx_version){api, 3, 2};
    int highest = try_plain_context(display, least, 0).version; /* Mesa always gives that */
    assert_int_equal(try_eglctx((eglctx_desc){.versions = {{api}}}).version, highest);
    assert_int_equal(try_eglctx((eglctx_desc){.versions = {{api}}, .prefer = ~0U}).version,
                     highest);
}

/* ---- Formats ---- */

struct format {
    eglctx_color color;
    EGLint bits[6]; /* red, green, blue, alpha, depth and stencil */
    EGLint samples;
    bool is_srgb;
};

static EGLint config_value(EGLConfig config, EGLint name) {
    EGLint value = 0;
    PLAIN(eglGetConfigAttrib)(display, config, name, &value);
    return value;
}

static bool config_has(EGLConfig config, const struct format *format) {
    static const EGLint names[] = {EGL_RED_SIZE,   EGL_GREEN_SIZE, EGL_BLUE_SIZE,
                                   EGL_ALPHA_SIZE, EGL_DEPTH_SIZE, EGL_STENCIL_SIZE};
    for (size_t i = 0; i < COUNT(names); i++) {
        if (config_value(config, names[i]) != format->bits[i])
            return false;
    }
    bool is_float =
        config_value(config, EGL_COLOR_COMPONENT_TYPE_EXT) == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT;
    return config_value(config, EGL_SAMPLES) == format->samples &&
           is_float == (format->color == EGLCTX_COLOR_RGBA16F);
}

static bool current_framebuffer_has(const struct format *format) {
    const GLenum names[] = {GL_RED_BITS,   GL_GREEN_BITS,   GL_BLUE_BITS, GL_ALPHA_BITS,
                            GL_DEPTH_BITS, GL_STENCIL_BITS, GL_SAMPLES};
    for (size_t i = 0; i < COUNT(names); i++) {
        GLint value = -1;
        PLAIN(glGetIntegerv)(names[i], &value);
        if (value != (names[i] == GL_SAMPLES ? format->samples : format->bits[i]))
            return false;
    }
    return PLAIN(glCheckFramebufferStatus)(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

static bool config_works(EGLConfig config, const struct format *format) {
    EGLint colorspace = format->is_srgb ? EGL_GL_COLORSPACE : EGL_NONE; /* or the list ends there */
    struct gbm_surface *native = NULL;
    EGLSurface surface;
    if (platform == EGLCTX_PLATFORM_GBM) {
        uint32_t layout = (uint32_t)config_value(config, EGL_NATIVE_VISUAL_ID);
        const EGLAttrib attribs[] = {colorspace, EGL_GL_COLORSPACE_SRGB, EGL_NONE};
        native = gbm_surface_create(gbm, SIZE, SIZE, layout, GBM_BO_USE_RENDERING);
        surface = PLAIN(eglCreatePlatformWindowSurface)(display, config, native, attribs);
    } else {
        const EGLint attribs[] = {
            EGL_WIDTH, SIZE, EGL_HEIGHT, SIZE, colorspace, EGL_GL_COLORSPACE_SRGB, EGL_NONE};
        surface = PLAIN(eglCreatePbufferSurface)(display, config, attribs);
    }
    EGLContext context = plain_context(display, config, (eglctx_version){EGLCTX_GLES, 2, 0}, 0);
    bool works = surface && context && PLAIN(eglMakeCurrent)(display, surface, surface, context) &&
                 current_framebuffer_has(format);
    PLAIN(eglMakeCurrent)(display, NULL, NULL, NULL);
    PLAIN(eglDestroyContext)(display, context);
    PLAIN(eglDestroySurface)(display, surface);
    if (native)
        gbm_surface_destroy(native);
    return works;
}

/* Returns whether the format can be had. */
static bool compare_format(const struct format *format) {
    static EGLConfig configs[2048];
    EGLint count = 0;
    assert_true(PLAIN(eglGetConfigs)(display, configs, COUNT(configs), &count));
    bool plain_can = false;
    for (EGLint i = 0; i < count && !plain_can; i++)
        plain_can = config_has(configs[i], format) && config_works(configs[i], format);

    const eglctx_format wanted = {format->color, format->bits[4], format->bits[5], format->samples};
    eglctx_desc desc = {.versions = {{EGLCTX_GLES, 2, 0}},
                        .require = EGLCTX_EXACT_FORMAT | (format->is_srgb ? EGLCTX_SRGB : 0),
                        .format = wanted,
                        .surface = OFFSCREEN(SIZE, SIZE),
                        .platform = platform,
                        .device = platform == EGLCTX_PLATFORM_SURFACELESS ? "auto" : NULL,
                        .egl_libraries = {SIM_EGL}};
    desc.format.depth_bits = wanted.depth_bits ? wanted.depth_bits : EGLCTX_NONE;
    desc.format.stencil_bits = wanted.stencil_bits ? wanted.stencil_bits : EGLCTX_NONE;
    eglctx_context *context = NULL;
    bool eglctx_can = eglctx_create(&desc, &context) == EGLCTX_OK;
    if (plain_can != eglctx_can)
        fail_msg("colour %d, depth %d, stencil %d, samples %d, sRGB %d: plain EGL can: %d; %s",
                 wanted.color, wanted.depth_bits, wanted.stencil_bits, wanted.samples,
                 format->is_srgb, plain_can, eglctx_error_message());
    if (context) {
        assert_is_the_beds_gpu(context);
        assert_true(current_framebuffer_has(format));
        assert_memory_equal(&eglctx_get_info(context)->format, &wanted, sizeof wanted);
    }
    eglctx_destroy(context);
    return plain_can;
}

static void compare_formats(void) {
    static const struct format formats[] = {
        {EGLCTX_COLOR_RGBA8, {8, 8, 8, 8, 24, 8}, 0, false},
        {EGLCTX_COLOR_RGBA8, {8, 8, 8, 8, 24, 8}, 0, true},
        {EGLCTX_COLOR_RGBA8, {8, 8, 8, 8, 24, 8}, 4, false},
        {EGLCTX_COLOR_RGBA8, {8, 8, 8, 8, 32, 8}, 4, false},
        {EGLCTX_COLOR_RGBA8, {8, 8, 8, 8, 32, 0}, 0, false},
        {EGLCTX_COLOR_RGBA8, {8, 8, 8, 8, 0, 0}, 0, false},
        {EGLCTX_COLOR_RGB8, {8, 8, 8, 0, 24, 0}, 0, false},
        {EGLCTX_COLOR_RGB8, {8, 8, 8, 0, 16, 0}, 0, true},
        {EGLCTX_COLOR_RGB565, {5, 6, 5, 0, 16, 0}, 0, false},
        {EGLCTX_COLOR_RGB565, {5, 6, 5, 0, 24, 8}, 4, false},
        {EGLCTX_COLOR_RGB10_A2, {10, 10, 10, 2, 24, 8}, 0, false},
        {EGLCTX_COLOR_RGB10_A2, {10, 10, 10, 2, 24, 8}, 4, false},
        {EGLCTX_COLOR_RGBA16F, {16, 16, 16, 16, 24, 8}, 0, false},
        {EGLCTX_COLOR_RGBA16F, {16, 16, 16, 16, 0, 0}, 0, false},
    };
    int granted = 0;
    for (size_t i = 0; i < COUNT(formats); i++)
        granted += compare_format(&formats[i]);
    print_message("%d of %zu formats can be had\n", granted, COUNT(formats));
    assert_true(granted >= 2);
}

/* ---- Platforms ---- */

static void compare_on(eglctx_platform id, EGLenum egl_platform, void *native) {
    platform = id;
    display = plain_display(egl_platform, native, NULL);
    assert_non_null(display);
    compare_versions(0);
    for (eglctx_flags flag = 1; flag <= CONTEXT_FLAGS; flag <<= 1) {
        if (flag & CONTEXT_FLAGS)
            compare_versions(flag);
    }
    compare_versions(EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET);
    for (eglctx_api api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++)
        compare_highest(api);
    compare_formats();
}

TEST(the_surfaceless_platform_agrees) {
    compare_on(EGLCTX_PLATFORM_SURFACELESS, EGL_PLATFORM_SURFACELESS_MESA, NULL);
}

TEST(the_device_platform_agrees) {
    compare_on(EGLCTX_PLATFORM_DEVICE, EGL_PLATFORM_DEVICE_EXT, plain_device(0));
}

TEST(gbm_agrees) {
    gbm = gbm_create_device(open(FIRST_NODE, O_RDWR));
    assert_non_null(gbm);
    compare_on(EGLCTX_PLATFORM_GBM, EGL_PLATFORM_GBM_KHR, gbm);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(the_surfaceless_platform_agrees),
        RUN(the_device_platform_agrees),
        RUN(gbm_agrees),
    };
    sim_start("libEGL.so.1", (struct sim){.reads_white = true});
    return cmocka_run_group_tests(tests, NULL, NULL);
}

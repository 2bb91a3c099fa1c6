/* Offscreen surfaces, readiness, zeroing and sharing. The Windows tests run these bodies too. */
#include "driver.h"

static bool has_robust_init(void) {
    return on("angle") || (on("wine") && !on("oldangle"));
}

static eglctx_surface *add_offscreen(eglctx_context *context, int width, int height) {
    eglctx_surface *surface;
    assert_ok(
        eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(width, height), &surface));
    return surface;
}

TEST(a_surfaceless_context_draws_into_framebuffers) {
    eglctx_context *context = make((eglctx_desc){0});
    const eglctx_info *info = eglctx_get_info(context);
    assert_null(eglctx_get_surface(context));
    assert_int_equal(info->stand_in_surface, on("oldangle"));
    assert_int_equal(EGL(GetCurrentSurface)(EGL_DRAW) != NULL, info->stand_in_surface);
    assert_int_equal(info->format.depth_bits, 0);
    assert_box(GL_VIEWPORT, 0, 0, 0, 0);
    assert_box(GL_SCISSOR_BOX, 0, 0, 0, 0);
    bind_new_framebuffer(4, 4, NULL);
    fill(0x20406080);
    assert_pixel(3, 3, 0x20406080);
}

TEST(the_default_format_is_8_bits_with_depth_and_stencil) {
    eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(33, 17)});
    assert_memory_equal(&eglctx_get_info(context)->format,
                        (&(eglctx_format){EGLCTX_COLOR_RGBA8, 24, 8, 0}), sizeof(eglctx_format));
    assert_box(GL_VIEWPORT, 0, 0, 33, 17);
    assert_box(GL_SCISSOR_BOX, 0, 0, 33, 17);
    fill(0x11223344);
    assert_ok(eglctx_swap(eglctx_get_surface(context)));
    assert_pixel(32, 16, 0x11223344);
}

TEST(the_draw_buffer_is_one_that_exists) {
    skip_unless(version_of(make((eglctx_desc){.surface = OFFSCREEN(4, 4)})) >= 30,
                "it needs GL 3.0");
    GL(ClearBufferfv)(GL_COLOR, 0, (const GLfloat[]){1, 0, 1, 1});
    assert_pixel(0, 0, 0xff00ffff);
}

TEST(formats_are_what_gl_reports) {
    static const struct {
        eglctx_format asked;
        int red, alpha, depth, stencil, samples;
    } cases[] = {
        {{EGLCTX_COLOR_RGB565, 16, EGLCTX_NONE, 0}, 5, 0, 16, 0, 0},
        {{EGLCTX_COLOR_RGB8, EGLCTX_NONE, EGLCTX_NONE, 1}, 8, 0, 0, 0, 0},
        {{EGLCTX_COLOR_RGB10_A2, 0, 0, 0}, 10, 2, 24, 8, 0},
        {{EGLCTX_COLOR_RGBA16F, 0, 0, 0}, 16, 16, 24, 8, 0},
        {{EGLCTX_COLOR_RGBA8, 0, 0, 4}, 8, 8, 24, 8, 4},
    };
    skip_unless(on("llvmpipe"), "the list of formats is llvmpipe's");
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        bool core = i % 2;
        if (cases[i / 2].samples && !driver.has_multisampled_pbuffers)
            continue;
        eglctx_context *context = make((eglctx_desc){
            .versions = {core ? (eglctx_version){.api = EGLCTX_GL_CORE} : gles_if_any(2, 0)},
            .require = EGLCTX_EXACT_FORMAT,
            .format = cases[i / 2].asked,
            .surface = OFFSCREEN(8, 8)});
        eglctx_format got = eglctx_get_info(context)->format;
        assert_int_equal(got.color, cases[i / 2].asked.color);
        assert_int_equal(got.depth_bits, cases[i / 2].depth);
        assert_int_equal(got.stencil_bits, cases[i / 2].stencil);
        assert_int_equal(got.samples, cases[i / 2].samples);
        assert_int_equal(gl_integer(GL_SAMPLES), got.samples);
        assert_true(core || gl_integer(GL_RED_BITS) == cases[i / 2].red);
        assert_true(core || gl_integer(GL_ALPHA_BITS) == cases[i / 2].alpha);
    }
}

TEST(an_impossible_format_is_approached_unless_exact) {
    eglctx_desc desc = {
        .format.samples = 64, .prefer = EGLCTX_EXACT_FORMAT, .surface = OFFSCREEN(8, 8)};
    eglctx_context *context = make(desc);
    assert_int_equal(eglctx_get_info(context)->format.samples, gl_integer(GL_SAMPLES));
    assert_false(flags_of(context) & EGLCTX_EXACT_FORMAT);
    desc.require = EGLCTX_EXACT_FORMAT;
    assert_fails(attempt(desc), UNSUPPORTED, "64 samples");
}

TEST(srgb_surfaces_encode_what_is_drawn) {
    skip_unless(!on("oldgpu") && !on("wine") && !on("oldangle"),
                "this driver has no sRGB surfaces");
    /* ANGLE's OpenGL back end claims sRGB and does not encode; Mesa 25 has no such pbuffers. */
    if ((on("anglegl")) || !driver.has_srgb_pbuffers) {
        eglctx_desc desc = {.require = EGLCTX_SRGB | EGLCTX_DEBUG, .surface = OFFSCREEN(4, 4)};
        assert_fails(attempt(desc), UNSUPPORTED, "srgb");
        assert_fails(attempt((eglctx_desc){.require = EGLCTX_SRGB}), UNSUPPORTED, "srgb");
        return;
    }
    /* sRGB fails on 10-bit configs, so the closest 8-bit one is taken. */
    eglctx_context *context = make((eglctx_desc){.versions = {gles_if_any(3, 0)},
                                                 .require = EGLCTX_SRGB,
                                                 .format.color = EGLCTX_COLOR_RGB10_A2});
    eglctx_surface *surface = add_offscreen(context, 4, 4);
    assert_int_equal(eglctx_surface_get_info(surface)->flags, EGLCTX_SRGB);
    assert_ok(eglctx_make_current(context, surface));
    if (eglctx_get_info(context)->version.api != EGLCTX_GLES)
        GL(Enable)(GL_FRAMEBUFFER_SRGB);
    fill(0x808080ff);
    assert_in_range(pixel_at(0, 0) >> 24, 187, 189);
    eglctx_surface_destroy(surface);
}

TEST(the_first_surface_readies_a_surfaceless_context) {
    eglctx_context *context = make((eglctx_desc){0});
    eglctx_surface *surface = add_offscreen(context, 20, 10);
    bind_new_framebuffer(4, 4, NULL);
    GLint framebuffer = gl_integer(GL_FRAMEBUFFER_BINDING);
    assert_ok(eglctx_make_current(context, surface));
    assert_int_equal(gl_integer(GL_FRAMEBUFFER_BINDING), framebuffer);
    assert_box(GL_VIEWPORT, 0, 0, 20, 10);
    assert_box(GL_SCISSOR_BOX, 0, 0, 20, 10);
    GL(BindFramebuffer)(GL_FRAMEBUFFER, 0);
    fill(0xff8000ff);
    assert_pixel(19, 9, 0xff8000ff);
    eglctx_surface_destroy(surface);
}

TEST(the_programs_own_viewport_survives_the_first_surface) {
    eglctx_context *context = make((eglctx_desc){0});
    eglctx_surface *surface = add_offscreen(context, 20, 10);
    GL(Viewport)(1, 2, 3, 4);
    assert_ok(eglctx_release_current());
    assert_ok(eglctx_make_current(context, surface));
    assert_box(GL_VIEWPORT, 1, 2, 3, 4);
    assert_box(GL_SCISSOR_BOX, 0, 0, 20, 10);
    eglctx_surface_destroy(surface);
}

TEST(surfaces_of_one_context_keep_their_own_pixels) {
    eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(8, 8)});
    eglctx_surface *first = eglctx_get_surface(context), *second = add_offscreen(context, 9, 9);
    fill(0xff0000ff);
    assert_fails(eglctx_swap(second), INVALID, "not current");
    assert_ok(eglctx_make_current(context, second));
    fill(0x00ff00ff);
    assert_ok(eglctx_make_current(context, first));
    assert_pixel(7, 7, 0xff0000ff);
    assert_ok(eglctx_surface_set_size(first, 50, 40));
    fill(0x0000ffff);
    assert_pixel(49, 39, 0x0000ffff);
    eglctx_surface_destroy(first);
    assert_null(eglctx_get_surface(context));
    assert_ptr_equal(EGL(GetCurrentContext)(), eglctx_get_info(context)->egl_context);
    assert_ok(eglctx_make_current(context, second));
    assert_pixel(8, 8, 0x00ff00ff);
    assert_fails(eglctx_make_current(make((eglctx_desc){0}), second), INVALID, "another context");
    eglctx_surface_destroy(second);
}

TEST(a_surface_too_large_for_the_driver_is_refused) {
    skip_unless(driver.largest_size < 32767, "the driver takes every size that can be asked for");
    assert_fails(attempt((eglctx_desc){.surface = OFFSCREEN(32767, 32767)}), UNSUPPORTED, "32767");
    eglctx_surface *surface = eglctx_get_surface(make((eglctx_desc){.surface = OFFSCREEN(4, 4)}));
    fill(0x010203ff);
    assert_fails(eglctx_surface_set_size(surface, 32767, 4), UNSUPPORTED, "32767");
    assert_pixel(3, 3, 0x010203ff);
}

/* So that fresh memory is not zero by luck. */
static void dirty_the_drivers_memory(void) {
    static uint8_t ones[64 * 64 * 4];
    memset(ones, 0xff, sizeof ones);
    eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(64, 64)});
    fill(0xffffffff);
    for (int i = 0; i < 32; i++) {
        GLuint buffer;
        bind_new_framebuffer(64, 64, ones);
        GL(GenBuffers)(1, &buffer);
        GL(BindBuffer)(GL_ARRAY_BUFFER, buffer);
        GL(BufferData)(GL_ARRAY_BUFFER, sizeof ones, ones, GL_STATIC_DRAW);
    }
    GL(Finish)();
    drop(context);
}

TEST(robust_init_zeroes_textures_buffers_and_surfaces) {
    eglctx_desc desc = {.versions = {{EGLCTX_GL_CORE, 3, 3}, {EGLCTX_GLES, 0, 0}},
                        .require = EGLCTX_ROBUST_INIT,
                        .surface = OFFSCREEN(64, 64)};
    if (!has_robust_init()) {
        assert_fails(attempt(desc), UNSUPPORTED,
                     driver.highest[EGLCTX_GLES] ? "EGL_ANGLE_robust_resource_initialization"
                                                 : "GLES is not available");
        assert_false(flags_of(make((eglctx_desc){.prefer = EGLCTX_ROBUST_INIT})) &
                     EGLCTX_ROBUST_INIT);
        return;
    }
    dirty_the_drivers_memory();
    eglctx_context *context = make(desc);
    const eglctx_info *info = eglctx_get_info(context);
    eglctx_surface *second = add_offscreen(context, 64, 64);
    EGLint on_context = 0, on_surface = 0;
    EGL(QueryContext)(info->egl_display, info->egl_context, ROBUST_INIT_ANGLE, &on_context);
    EGL(QuerySurface)
    (info->egl_display, eglctx_surface_get_info(second)->egl_surface, ROBUST_INIT_ANGLE,
     &on_surface);
    assert_true(on_context && on_surface);
    assert_all_zero(64, 64);
    assert_ok(eglctx_make_current(context, second));
    assert_all_zero(64, 64);
    bind_new_framebuffer(64, 64, NULL);
    assert_all_zero(64, 64);
    GLuint buffer;
    static const uint8_t zeros[64 * 64 * 4];
    GL(GenBuffers)(1, &buffer);
    GL(BindBuffer)(GL_ARRAY_BUFFER, buffer);
    GL(BufferData)(GL_ARRAY_BUFFER, sizeof zeros, NULL, GL_STATIC_DRAW);
    assert_memory_equal(GL(MapBufferRange)(GL_ARRAY_BUFFER, 0, sizeof zeros, GL_MAP_READ_BIT),
                        zeros, sizeof zeros);
    eglctx_surface_destroy(second);
}

static void read_clear_state(GLint state[24], bool modern) {
    const GLenum names[] = {
        GL_COLOR_CLEAR_VALUE,   GL_COLOR_WRITEMASK,         GL_DEPTH_CLEAR_VALUE,
        GL_STENCIL_CLEAR_VALUE, GL_DEPTH_WRITEMASK,         GL_STENCIL_WRITEMASK,
        GL_SCISSOR_TEST,        GL_STENCIL_BACK_WRITEMASK,  GL_FRAMEBUFFER_BINDING,
        GL_RASTERIZER_DISCARD,  GL_READ_FRAMEBUFFER_BINDING};
    memset(state, 0, 24 * sizeof *state);
    for (size_t i = 0; i < COUNT(names) - (modern ? 0 : 2); i++)
        GL(GetIntegerv)(names[i], state + (i < 2 ? 4 * i : i + 6));
}

static void check_zeroing(eglctx_api api) {
    dirty_the_drivers_memory();
    eglctx_context *context = make((eglctx_desc){.versions = {{api}, gles_if_any(2, 0)},
                                                 .require = EGLCTX_ZERO_SURFACE,
                                                 .surface = OFFSCREEN(64, 64)});
    bool modern = version_of(context) >= 30;
    assert_all_zero(64, 64);
    GL(ClearStencil)(5);
    GL(Clear)(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    fill(0xc0ffee80);

    /* Everything that would stop a plain glClear. */
    bind_new_framebuffer(4, 4, NULL);
    fill(0x12345678);
    GLint framebuffer = gl_integer(GL_FRAMEBUFFER_BINDING), before[24], after[24];
    GL(Enable)(GL_SCISSOR_TEST);
    GL(Scissor)(0, 0, 1, 1);
    GL(ColorMask)(0, 1, 0, 0);
    GL(DepthMask)(0);
    GL(StencilMaskSeparate)(GL_FRONT, 2);
    GL(StencilMaskSeparate)(GL_BACK, 12);
    if (modern) {
        GL(Enable)(GL_RASTERIZER_DISCARD);
        GL(BindFramebuffer)(GL_READ_FRAMEBUFFER, 0);
    }
    read_clear_state(before, modern);
    assert_ok(eglctx_swap(eglctx_get_surface(context)));
    read_clear_state(after, modern);
    assert_memory_equal(before, after, sizeof before);

    GL(BindFramebuffer)(GL_FRAMEBUFFER, (GLuint)framebuffer);
    assert_pixel(2, 2, 0x12345678);
    GL(BindFramebuffer)(GL_FRAMEBUFFER, 0);
    assert_all_zero(64, 64);
    if (eglctx_get_info(context)->version.api != EGLCTX_GLES && bed_draws()) {
        GLuint depth = 1, stencil = 1;
        GL(ReadPixels)(9, 9, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, &depth);
        GL(ReadPixels)(9, 9, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT, &stencil);
        assert_int_equal(depth | stencil, 0);
    }
}

TEST(zero_surface_clears_and_leaves_gl_state_alone) {
    for (eglctx_api api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++)
        check_zeroing(api);
}

TEST(zero_surface_keeps_indexed_state) {
    skip_unless(on("llvmpipe"), "it needs the indexed state of llvmpipe's GL 4.5");
    eglctx_context *context =
        make((eglctx_desc){.require = EGLCTX_ZERO_SURFACE, .surface = OFFSCREEN(8, 8)});
    GLboolean mask[4];
    fill(0xffffffff);
    GL(ColorMaski)(1, 0, 0, 1, 0);
    GL(Enablei)(GL_SCISSOR_TEST, 2);
    GL(DrawBuffer)(GL_NONE);
    assert_ok(eglctx_swap(eglctx_get_surface(context)));
    GL(GetBooleani_v)(GL_COLOR_WRITEMASK, 1, mask);
    assert_memory_equal(mask, "\0\0\1\0", 4);
    assert_true(GL(IsEnabledi)(GL_SCISSOR_TEST, 2));
    assert_int_equal(gl_integer(GL_DRAW_BUFFER), GL_NONE);
    assert_all_zero(8, 8);
}

static void swap_and_assert_zeroed(eglctx_context *context) {
    assert_ok(eglctx_swap(eglctx_get_surface(context)));
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
    assert_all_zero(8, 8);
}

/* Where the extension is there, draw buffer 1 and viewport 1 differ from the first. */
static void zero_under_indexed_state(eglctx_context *context, const char *masks, const char *suffix,
                                     const char *viewports) {
    char name[32];
    (void)snprintf(name, sizeof name, "glColorMask%s", suffix);
    bool has_masks = eglctx_has_extension(context, masks);
    bool has_viewports = eglctx_has_extension(context, viewports) && version_of(context) >= 30;
    bool is_gles = eglctx_get_info(context)->version.api == EGLCTX_GLES;
    GL(ColorMask)(1, 1, 1, 1);
    fill(0xffffffff);
    GL(ColorMask)(0, 0, 0, 0);
    if (has_masks)
        ((PFNGLCOLORMASKIPROC)eglctx_get_proc_address(name))(1, 0, 1, 0, 1);
    if (has_viewports)
        ((PFNGLENABLEIPROC)eglctx_get_proc_address(is_gles ? "glEnableiOES" : "glEnablei"))(
            GL_SCISSOR_TEST, 1);
    swap_and_assert_zeroed(context);
    GLboolean mask[4] = {0, 1, 0, 1};
    if (has_masks)
        ((PFNGLGETBOOLEANI_VPROC)eglctx_get_proc_address(
            is_gles ? "glGetBooleani_v" : "glGetBooleanIndexedvEXT"))(GL_COLOR_WRITEMASK, 1, mask);
    assert_memory_equal(mask, "\0\1\0\1", 4);
    if (has_viewports)
        assert_true(((PFNGLISENABLEDIPROC)eglctx_get_proc_address(
            is_gles ? "glIsEnablediOES" : "glIsEnabledi"))(GL_SCISSOR_TEST, 1));
}

TEST(zeroing_keeps_state_that_only_an_extension_indexes_also_after_a_recreate) {
    for (eglctx_api api = EGLCTX_GL_COMPAT; api <= EGLCTX_GLES; api++) {
        eglctx_desc desc = {.versions = {{api, api == EGLCTX_GLES ? 3 : 2, 1}},
                            .require = EGLCTX_ZERO_SURFACE,
                            .surface = OFFSCREEN(8, 8)};
        if (attempt(desc) != EGLCTX_OK)
            continue;
        eglctx_context *context = make(desc);
        for (int turn = 0; turn < 2; turn++) {
            if (api == EGLCTX_GLES)
                zero_under_indexed_state(context, "GL_OES_draw_buffers_indexed", "iOES",
                                         "GL_OES_viewport_array");
            else
                zero_under_indexed_state(context, "GL_EXT_draw_buffers2", "IndexedEXT",
                                         "GL_ARB_viewport_array");
            assert_ok(eglctx_recreate(context, NULL));
        }
    }
}

TEST(zeroing_keeps_a_clear_colour_outside_0_to_1) {
    skip_unless(!on("angle") && !on("wine"), "it needs desktop GL");
    eglctx_context *context = make((eglctx_desc){.versions = {{EGLCTX_GL_COMPAT, 2, 1}},
                                                 .require = EGLCTX_ZERO_SURFACE,
                                                 .surface = OFFSCREEN(8, 8)});
    float color[4];
    GL(ClearColor)(1000, -1, 0.5F, 1);
    GL(Clear)(GL_COLOR_BUFFER_BIT);
    swap_and_assert_zeroed(context);
    GL(ClampColorARB)(GL_CLAMP_FRAGMENT_COLOR_ARB, GL_FALSE);
    GL(GetFloatv)(GL_COLOR_CLEAR_VALUE, color);
    assert_true(color[0] == 1000 && color[1] == -1);
}

TEST(a_child_shares_objects_and_outlives_its_parent) {
    eglctx_version version = gles_if_any(2, 0);
    eglctx_api other_api = version.api == EGLCTX_GLES ? EGLCTX_GL_CORE : EGLCTX_GLES;
    const uint8_t texel[4] = {1, 2, 3, 4};
    eglctx_flags inherited = EGLCTX_LOSE_ON_RESET | EGLCTX_ROBUST_INIT;
    eglctx_context *parent = make((eglctx_desc){.versions = {version}, .prefer = inherited});
    bind_new_framebuffer(1, 1, texel);
    GLuint texture = (GLuint)gl_integer(GL_TEXTURE_BINDING_2D), framebuffer;
    GL(Finish)();
    assert_fails(attempt((eglctx_desc){.share = parent, .versions = {{other_api}}}), INVALID,
                 "share");
    assert_fails(attempt((eglctx_desc){.share = parent, .platform = EGLCTX_PLATFORM_X11}), INVALID,
                 "platform");
    assert_fails(attempt((eglctx_desc){.share = parent, .require = EGLCTX_NO_ERROR}), INVALID,
                 "no-error");
    eglctx_context *child = make((eglctx_desc){.share = parent, .prefer = EGLCTX_NO_ERROR});
    assert_int_equal(flags_of(child), flags_of(parent));
    drop(parent);
    GL(GenFramebuffers)(1, &framebuffer);
    GL(BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    GL(FramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    assert_pixel(0, 0, 0x01020304);
}

TEST(a_surface_can_be_destroyed_after_its_context) {
    eglctx_context *context = make((eglctx_desc){.surface = OFFSCREEN(4, 4)});
    eglctx_surface *first = eglctx_get_surface(context), *second = add_offscreen(context, 4, 4);
    assert_ok(eglctx_make_current(context, second));
    drop(context);
    assert_fails(eglctx_swap(second), INVALID, "destroyed");
    eglctx_surface_destroy(second);
    eglctx_surface_destroy(first);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_surfaceless_context_draws_into_framebuffers),
        RUN(the_default_format_is_8_bits_with_depth_and_stencil),
        RUN(the_draw_buffer_is_one_that_exists),
        RUN(formats_are_what_gl_reports),
        RUN(an_impossible_format_is_approached_unless_exact),
        RUN(srgb_surfaces_encode_what_is_drawn),
        RUN(the_first_surface_readies_a_surfaceless_context),
        RUN(the_programs_own_viewport_survives_the_first_surface),
        RUN(surfaces_of_one_context_keep_their_own_pixels),
        RUN(a_surface_too_large_for_the_driver_is_refused),
        RUN(robust_init_zeroes_textures_buffers_and_surfaces),
        RUN(zero_surface_clears_and_leaves_gl_state_alone),
        RUN(zero_surface_keeps_indexed_state),
        RUN(zeroing_keeps_state_that_only_an_extension_indexes_also_after_a_recreate),
        RUN(zeroing_keeps_a_clear_colour_outside_0_to_1),
        RUN(a_child_shares_objects_and_outlives_its_parent),
        RUN(a_surface_can_be_destroyed_after_its_context),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Versions, flags and the record of attempts, on each real driver. */
#include "driver.h"
#include "plain.h"

static int highest(eglctx_api api) {
    return driver.highest[api];
}

/* Without the flag that every context on a GPU has. */
static eglctx_flags asked_flags_of(const eglctx_context *context) {
    assert_int_equal(!(flags_of(context) & EGLCTX_HARDWARE), !driver.is_hardware);
    return flags_of(context) & ~(eglctx_flags)EGLCTX_HARDWARE;
}

static void assert_info_is_what_gl_says(const eglctx_context *context) {
    const eglctx_info *info = eglctx_get_info(context);
    char number[8];
    (void)snprintf(number, sizeof number, "%d.%d", info->version.major, info->version.minor);
    assert_string_equal(info->gl_version, (const char *)GL(GetString)(GL_VERSION));
    assert_string_equal(info->gl_renderer, (const char *)GL(GetString)(GL_RENDERER));
    assert_contains(info->gl_version, number);
    assert_int_equal(info->version.api, look_at_current_context(0).api);
    assert_ptr_equal(info->egl_context, EGL(GetCurrentContext)());
    assert_ptr_equal(info->egl_display, EGL(GetCurrentDisplay)());
}

TEST(null_asks_for_the_highest_core_else_gles) {
    eglctx_context *context;
    assert_ok(eglctx_create(NULL, &context));
    eglctx_api api = highest(EGLCTX_GL_CORE) ? EGLCTX_GL_CORE : gles_if_any(0, 0).api;
    assert_int_equal(eglctx_get_info(context)->version.api, api);
    assert_int_equal(version_of(context), highest(api));
    assert_int_equal(asked_flags_of(context), 0);
    assert_info_is_what_gl_says(context);
    eglctx_destroy(context);
}

TEST(every_defined_version_is_met_or_refused) {
    static const int gl[] = {10, 15, 20, 21, 30, 31, 32, 33, 40, 45, 46, 0};
    static const int gles[] = {20, 30, 31, 32, 0};
    for (eglctx_api api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++) {
        for (const int *number = api == EGLCTX_GLES ? gles : gl; *number; number++) {
            eglctx_desc desc = {.versions = {{api, *number / 10, *number % 10}}};
            bool any_profile = api == EGLCTX_GL_CORE && *number < 32;
            if (*number > highest(any_profile ? EGLCTX_GL_COMPAT : api)) {
                bool lacks_gles = api == EGLCTX_GLES && !highest(api);
                assert_fails(attempt(desc), UNSUPPORTED, lacks_gles ? "GLES" : "offers up to");
                continue;
            }
            eglctx_context *context = make(desc);
            assert_true(version_of(context) >= *number);
            assert_true(any_profile || eglctx_get_info(context)->version.api == api);
            assert_info_is_what_gl_says(context);
            drop(context);
        }
    }
}

TEST(gles_1_is_its_own_api) {
    eglctx_desc desc = {.versions = {{EGLCTX_GLES, 1, 0}},
                        .require = EGLCTX_ZERO_SURFACE,
                        .surface = OFFSCREEN(4, 4)};
    if (!driver.has_gles_1) {
        assert_fails(attempt(desc), UNSUPPORTED, "GLES");
        return;
    }
    eglctx_context *context = make(desc);
    assert_int_equal(version_of(context), 11);
    fill(0xffffffff);
    assert_ok(eglctx_swap(eglctx_get_surface(context)));
    assert_pixel(1, 1, 0);
}

TEST(the_highest_gles_is_never_1_beside_2) {
    static const int32_t bad[] = {0x7777, 1, EGL_NONE};
    needs_gles();
    eglctx_desc desc = {.versions = {{EGLCTX_GLES}}, .egl_context_attribs = bad};
    assert_int_equal(attempt(desc), EGLCTX_ERROR_UNSUPPORTED);
    assert_contains(eglctx_error_message(), "GLES 2.0: ");
    assert_null(strstr(eglctx_error_message(), "GLES 1."));
}

TEST(a_compatibility_context_has_the_deprecated_functions) {
    skip_unless(highest(EGLCTX_GL_COMPAT) >= 31,
                "the driver has no compatibility profile of 3.1 or later");
    /* Asked for 3.1, or for forward compatibility, Mesa gives a core context. */
    for (int minor = 1; minor <= 3; minor += 2) {
        make((eglctx_desc){.versions = {{EGLCTX_GL_COMPAT, 3, minor}},
                           .prefer = EGLCTX_FORWARD_COMPATIBLE});
        GL(MatrixMode)(GL_PROJECTION);
        assert_int_equal(gl_integer(GL_MATRIX_MODE), GL_PROJECTION);
    }
}

TEST(forward_compatible_reports_the_version_that_came_back) {
    skip_unless(highest(EGLCTX_GL_CORE), "the driver has no core profile");
    for (int major = 2; major <= 3; major++) {
        eglctx_context *context =
            make((eglctx_desc){.versions = {{EGLCTX_GLES, 2, 0}, {EGLCTX_GL_CORE, major, 1}},
                               .require = EGLCTX_FORWARD_COMPATIBLE});
        assert_true(gl_integer(GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
        assert_int_equal(version_of(context),
                         10 * gl_integer(GL_MAJOR_VERSION) + gl_integer(GL_MINOR_VERSION));
        assert_int_equal(eglctx_get_info(context)->version.api, EGLCTX_GL_CORE);
    }
}

TEST(each_required_flag_is_granted_or_named) {
    const eglctx_flags flags[] = {
        EGLCTX_DEBUG,        EGLCTX_ROBUST_ACCESS,       EGLCTX_LOSE_ON_RESET, EGLCTX_NO_ERROR,
        EGLCTX_LOW_PRIORITY, EGLCTX_NO_FLUSH_ON_RELEASE, EGLCTX_HIGH_PRIORITY};
    for (eglctx_api api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++) {
        for (size_t i = 0; i < COUNT(flags) && highest(api); i++) {
            eglctx_desc desc = {.versions = {{api, highest(api) / 10, highest(api) % 10}},
                                .require = flags[i]};
            if (!(driver.grants[api] & flags[i])) {
                assert_fails(attempt(desc), UNSUPPORTED, eglctx_flag_name(flags[i]));
                continue;
            }
            eglctx_context *context = make(desc);
            assert_int_equal(asked_flags_of(context), flags[i]);
            assert_int_equal(look_at_current_context(flags[i]).flags, flags[i]);
            drop(context);
        }
    }
}

TEST(software_never_passes_for_hardware) {
    eglctx_desc desc = {.require = EGLCTX_HARDWARE};
    if (driver.is_hardware)
        assert_ok(attempt(desc));
    else
        assert_fails(attempt(desc), UNSUPPORTED, "software");
    assert_int_equal(asked_flags_of(make((eglctx_desc){.prefer = EGLCTX_HARDWARE})), 0);
}

TEST(preferring_everything_costs_nothing) {
    const eglctx_flags wins = EGLCTX_DEBUG | EGLCTX_ROBUST_ACCESS | EGLCTX_HIGH_PRIORITY;
    int plain = version_of(make((eglctx_desc){0}));
    eglctx_context *context = make((eglctx_desc){.prefer = ~0U});
    eglctx_flags grants = driver.grants[eglctx_get_info(context)->version.api];
    assert_int_equal(version_of(context), plain);
    assert_int_equal(flags_of(context) & wins, grants & wins);
    assert_false(flags_of(context) & EGLCTX_NO_ERROR);
    assert_int_equal(!!(flags_of(context) & EGLCTX_ROBUST_INIT), on("angle"));
    skip_unless(grants & EGLCTX_NO_ERROR, "the driver has no contexts without errors");
    context = make((eglctx_desc){.require = EGLCTX_NO_ERROR, .prefer = EGLCTX_DEBUG});
    assert_int_equal(asked_flags_of(context), EGLCTX_NO_ERROR);
}

TEST(verification_leaves_no_error_in_the_debug_log) {
    for (eglctx_api api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++) {
        if (!highest(api))
            continue;
        make((eglctx_desc){.versions = {{api}},
                           .require = EGLCTX_DEBUG,
                           .prefer = ~0U,
                           .format.depth_bits = EGLCTX_NONE,
                           .surface = OFFSCREEN(4, 4)});
        char message[4096];
        GLenum type;
        while (GL(GetDebugMessageLog)(1, sizeof message, NULL, &type, NULL, NULL, NULL, message))
            assert_string_equal(type == GL_DEBUG_TYPE_ERROR ? message : "", "");
    }
}

static void count_line(void *lines, const char *line) {
    *(int *)lines += strlen(line) > 0;
}

TEST(attempts_are_recorded_on_success_too) {
    int lines = 0, count = 0;
    eglctx_version missing = missing_version();
    eglctx_version present = gles_if_any(2, 0);
    skip_unless(missing.api, "the driver has every version");
    eglctx_platform platform =
        *driver.device ? EGLCTX_PLATFORM_DEVICE : EGLCTX_PLATFORM_SURFACELESS;
    eglctx_context *context = make((eglctx_desc){.versions = {missing, present},
                                                 .platform = platform,
                                                 .log = count_line,
                                                 .log_user = &lines});
    const eglctx_attempt *first = eglctx_get_attempts();
    for (const eglctx_attempt *at = first; at; at = at->next)
        count++;
    assert_non_null(first);
    assert_non_null(first->next);
    assert_int_equal(count, 2);
    assert_int_equal(lines, 2);
    assert_int_equal(first->result, EGLCTX_ERROR_UNSUPPORTED);
    assert_memory_equal(&first->version, &missing, sizeof missing);
    assert_int_equal(first->platform, platform);
    if (missing.api == EGLCTX_GL_CORE)
        assert_int_equal(first->egl_error == 0,
                         on("angle")); /* which is not asked for desktop GL */
    assert_int_equal(first->next->result, EGLCTX_OK);
    assert_string_equal(first->next->detail, eglctx_get_info(context)->gl_renderer);
}

TEST(a_failure_puts_the_earlier_context_and_api_back) {
    eglctx_context *context =
        make((eglctx_desc){.versions = {gles_if_any(2, 0)}, .surface = OFFSCREEN(4, 4)});
    EGLenum api = EGL(QueryAPI)();
    fill(0x102030ff);
    if (missing_version().api)
        assert_fails(attempt((eglctx_desc){.versions = {missing_version()}}), UNSUPPORTED, "GL");
    const eglctx_desc impossible = {
        .require = EGLCTX_EXACT_FORMAT, .format.samples = 63, .surface = OFFSCREEN(4, 4)};
    assert_fails(attempt(impossible), UNSUPPORTED, "");
    assert_int_equal(eglctx_get_attempts()->result == EGLCTX_OK, false);
    assert_info_is_what_gl_says(context);
    assert_int_equal(EGL(QueryAPI)(), api);
    assert_pixel(1, 1, 0x102030ff);
    assert_ok(eglctx_swap(eglctx_get_surface(context)));
}

TEST(extensions_are_matched_whole) {
    eglctx_context *context = make((eglctx_desc){0});
    assert_true(eglctx_has_extension(context, "GL_KHR_debug"));
    assert_true(eglctx_has_extension(context, "EGL_KHR_create_context"));
    assert_true(eglctx_has_extension(context, "EGL_EXT_platform_base"));
    assert_false(eglctx_has_extension(context, "GL_KHR_deb"));
    assert_false(eglctx_has_extension(context, "EGL_KHR_create"));
    assert_false(eglctx_has_extension(context, ""));
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
}

TEST(extra_attributes_reach_the_driver) {
    static const int32_t debug[] = {EGL_CONTEXT_FLAGS_KHR, 1, EGL_NONE};
    static const int32_t largest[] = {EGL_LARGEST_PBUFFER, EGL_TRUE, EGL_NONE};
    static const int32_t bad[] = {0x7777, 1, EGL_NONE};
    static const intptr_t bad_for_display[] = {0x7777, 1, EGL_NONE};
    eglctx_context *context =
        make((eglctx_desc){.egl_context_attribs = debug,
                           .surface = {.kind = EGLCTX_SURFACE_OFFSCREEN, .egl_attribs = largest}});
    EGLint is_largest = 0;
    EGL(QuerySurface)
    (EGL(GetCurrentDisplay)(), EGL(GetCurrentSurface)(EGL_DRAW), EGL_LARGEST_PBUFFER, &is_largest);
    assert_int_equal(is_largest, EGL_TRUE);
    assert_true(flags_of(context) & EGLCTX_DEBUG);
    assert_fails(attempt((eglctx_desc){.egl_context_attribs = bad}), UNSUPPORTED,
                 "egl_context_attribs");
    if (driver.is_mesa && !driver.is_hardware) /* others may ignore what they do not know */
        assert_fails(attempt((eglctx_desc){.egl_display_attribs = bad_for_display,
                                           .platform = EGLCTX_PLATFORM_SURFACELESS,
                                           .device = "auto"}),
                     UNSUPPORTED, "EGL_BAD_ATTRIBUTE");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(null_asks_for_the_highest_core_else_gles),
        RUN(every_defined_version_is_met_or_refused),
        RUN(gles_1_is_its_own_api),
        RUN(the_highest_gles_is_never_1_beside_2),
        RUN(a_compatibility_context_has_the_deprecated_functions),
        RUN(forward_compatible_reports_the_version_that_came_back),
        RUN(each_required_flag_is_granted_or_named),
        RUN(software_never_passes_for_hardware),
        RUN(preferring_everything_costs_nothing),
        RUN(verification_leaves_no_error_in_the_debug_log),
        RUN(attempts_are_recorded_on_success_too),
        RUN(a_failure_puts_the_earlier_context_and_api_back),
        RUN(extensions_are_matched_whole),
        RUN(extra_attributes_reach_the_driver),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

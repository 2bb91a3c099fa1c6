/* The pure steps of a negotiation, as tables: planning, deciding, and choosing the cause. */
#include "test.h"

#include "base/text.h"
#include "rules/attempt.h"
#include "rules/context_plan.h"
#include "rules/display_plan.h"

#define CORE(major, minor) ((eglctx_version){EGLCTX_GL_CORE, major, minor})
#define COMPAT(major, minor) ((eglctx_version){EGLCTX_GL_COMPAT, major, minor})
#define GLES(major, minor) ((eglctx_version){EGLCTX_GLES, major, minor})
#define FAILED(failure, error) eglctx__failed(EGLCTX_FAILURE_##failure, EGLCTX_ERROR_##error)

static int handle;
static const struct eglctx__device gpu = {
    .egl = &handle, .drm = {.card = "card0", .render = "render0"}, .label = "render0"};
static const struct eglctx__device board = {.index = 1, .drm.card = "card1", .label = "card1"};
static const struct eglctx__device screen = {.drm = {.card = "card2", .has_outputs = true}};
static const struct eglctx__device software = {
    .index = 2, .egl = &handle, .software = true, .label = "software"};

#define LINUX .has_platform = {false, true, true, true, true, true, false, true}
#define DEVICES(...)                                                                               \
    .devices = {__VA_ARGS__},                                                                      \
    .device_count = COUNT(((const struct eglctx__device *[]){__VA_ARGS__}))
#define FOR_WINDOW .desc.surface.kind = EGLCTX_SURFACE_WINDOW

/* A star marks hardware, and brackets a candidate that only explains an absence. */
static const char *describe_plan(const struct eglctx__display_plan *plan) {
    static const char *const absences[] = {
        "", "(compiled out)", "(unnamed)", "(no device)", "(no windows)", "(forced)"};
    static char text[512];
    text[0] = '\0';
    for (size_t i = 0; i < plan->count; i++) {
        const struct eglctx__display_candidate *candidate = &plan->candidates[i];
        eglctx__append(text, sizeof text, "%s%s%s%s%s%s", i ? " " : "",
                       eglctx_platform_name(candidate->platform), candidate->device ? ":" : "",
                       eglctx__candidate_label(candidate), candidate->is_hardware ? "*" : "",
                       absences[candidate->absence]);
    }
    return text;
}

TEST(displays_are_planned_in_order) {
    const struct {
        struct eglctx__request request;
        struct eglctx__machine machine;
        const char *plan;
    } rows[] = {
        {{.desc.require = 0},
         {LINUX, .x11_is_named = true, DEVICES(&gpu, &board, &software)},
         "device:render0* gbm:render0* gbm:card0* gbm:card1* surfaceless device:software x11"},
        {{.desc.require = 0},
         {LINUX, DEVICES(&software)},
         "device(no device) surfaceless device:software"},
        {{FOR_WINDOW}, {LINUX, .x11_is_named = true}, "wayland(unnamed) x11"},
        {{FOR_WINDOW}, {LINUX, DEVICES(&gpu)}, "wayland(unnamed) x11(unnamed) gbm:card0*"},
        {{FOR_WINDOW},
         {.has_platform[EGLCTX_PLATFORM_GBM] = true, .wayland_is_named = true, DEVICES(&gpu)},
         "wayland(compiled out) x11(compiled out)"},
        {{.desc.platform = EGLCTX_PLATFORM_X11}, {LINUX}, "x11"},
        {{.desc = {.platform = EGLCTX_PLATFORM_GBM, .native_display = &handle}},
         {LINUX, DEVICES(&gpu)},
         "gbm"},
        {{.selector.kind = EGLCTX_SELECT_PATH},
         {LINUX, .x11_is_named = true, DEVICES(&gpu)},
         "device:render0* gbm:render0*"},
        {{.desc.platform = EGLCTX_PLATFORM_GBM, .selector.kind = EGLCTX_SELECT_PATH},
         {LINUX, .path_is_card_node = true, DEVICES(&gpu)},
         "gbm:card0*"},
        {{.selector.kind = EGLCTX_SELECT_INDEX}, {LINUX}, ""},
        {{.desc.platform = EGLCTX_PLATFORM_GBM},
         {LINUX, DEVICES(&gpu, &screen)},
         "gbm:card2* gbm:render0* gbm:card0*"},
        {{.desc.platform = EGLCTX_PLATFORM_GBM},
         {LINUX, .x11_is_named = true, DEVICES(&gpu, &screen)},
         "gbm:render0* gbm:card0* gbm:card2*"},
        {{.desc.require = 0},
         {LINUX, .software_is_forced = true, DEVICES(&gpu, &software)},
         "device(forced) surfaceless device:software"},
        {{.desc.require = EGLCTX_HARDWARE},
         {LINUX, .software_is_forced = true, DEVICES(&gpu)},
         "device:render0* gbm:render0* gbm:card0* surfaceless"},
        {{.desc.require = 0}, {LINUX, .is_angle = true, DEVICES(&board)}, "surfaceless:card1"},
        {{FOR_WINDOW},
         {.has_platform[EGLCTX_PLATFORM_WIN32] = true,
          .is_angle = true,
          DEVICES(&software, &board)},
         "win32:card1* win32:software"},
        {{.desc.require = 0}, {.has_platform[EGLCTX_PLATFORM_GENERIC] = true}, "generic"},
        {{FOR_WINDOW}, {.has_platform[EGLCTX_PLATFORM_GENERIC] = true}, "generic(no windows)"},
        {{.desc.require = 0}, {LINUX, .offers_no_platform = true}, "device(no device) generic"},
    };
    static struct eglctx__display_plan plan;
    for (size_t i = 0; i < COUNT(rows); i++) {
        eglctx__plan_displays(&rows[i].request, &rows[i].machine, &plan);
        assert_string_equal(describe_plan(&plan), rows[i].plan);
    }
}

TEST(a_display_server_goes_without_listing_devices) {
    const struct {
        struct eglctx__request request;
        struct eglctx__machine machine;
        bool needs_devices;
    } rows[] = {
        {{FOR_WINDOW}, {LINUX, .wayland_is_named = true}, false},
        {{.desc.platform = EGLCTX_PLATFORM_SURFACELESS}, {LINUX}, false},
        {{FOR_WINDOW}, {LINUX}, true},
        {{.desc.require = 0}, {LINUX, .wayland_is_named = true}, true},
        {{FOR_WINDOW, .selector.kind = EGLCTX_SELECT_PCI}, {LINUX, .x11_is_named = true}, true},
        {{FOR_WINDOW}, {LINUX, .x11_is_named = true, .is_angle = true}, true},
    };
    for (size_t i = 0; i < COUNT(rows); i++)
        assert_int_equal(eglctx__plan_needs_devices(&rows[i].request, &rows[i].machine),
                         rows[i].needs_devices);
}

static const char *take_next(struct eglctx__display_plan *plan, bool hardware_only) {
    const struct eglctx__display_candidate *next = eglctx__take_next_display(plan, hardware_only);
    return next ? eglctx__candidate_label(next) : "none";
}

TEST(software_waits_for_other_hardware_only) {
    static struct eglctx__display_plan plan;
    struct eglctx__request request = {.desc.require = EGLCTX_HARDWARE};
    const struct eglctx__machine machine = {LINUX, DEVICES(&gpu, &board)};
    eglctx__plan_displays(&request, &machine, &plan);
    assert_false(eglctx__hardware_is_left(&plan, &gpu));

    request.desc.require = 0;
    eglctx__plan_displays(&request, &machine, &plan);
    assert_string_equal(take_next(&plan, false), "render0");
    assert_true(eglctx__hardware_is_left(&plan, &gpu));
    eglctx__mark_software(&plan, &gpu);
    assert_string_equal(take_next(&plan, true), "card1");
    assert_false(eglctx__hardware_is_left(&plan, &board));
    assert_string_equal(take_next(&plan, true), "none");
    assert_string_equal(take_next(&plan, false), "render0");
    assert_string_equal(take_next(&plan, false), "card0");
    assert_string_equal(take_next(&plan, false), "");
    assert_string_equal(take_next(&plan, false), "none");
}

enum {
    BARE = EGLCTX_CAP_GL | EGLCTX_CAP_GLES,
    MODERN = BARE | EGLCTX_CAP_EGL_1_5,
    DEBUG = EGLCTX_DEBUG,
    FORWARD = EGLCTX_FORWARD_COMPATIBLE,
    ROBUST = EGLCTX_ROBUST_ACCESS,
    NO_ERROR = EGLCTX_NO_ERROR,
    SRGB = EGLCTX_SRGB
};

TEST(an_entry_becomes_versions_or_an_obstacle) {
    const struct {
        eglctx_version entry;
        eglctx_flags required;
        eglctx__caps caps;
        enum eglctx__failure obstacle;
        const char *versions; /* asked for, and after a slash accepted */
    } rows[] = {
        {CORE(3, 3), 0, MODERN, EGLCTX_FAILURE_NONE, " 33/33"},
        {CORE(2, 1), 0, MODERN, EGLCTX_FAILURE_NONE, " 21/21 32/21"},
        {CORE(2, 1), FORWARD, MODERN, EGLCTX_FAILURE_NONE, " 30/21 32/21"},
        {COMPAT(3, 1), 0, MODERN, EGLCTX_FAILURE_NONE, " 31/31 32/31 30/31"},
        {GLES(0, 0), 0, MODERN, EGLCTX_FAILURE_NONE, " 32/32 31/31 30/30 20/20 11/11 10/10"},
        {GLES(0, 0), 0, BARE, EGLCTX_FAILURE_NONE, " 20/20 10/10"},
        {GLES(3, 0), FORWARD, MODERN, EGLCTX_FAILURE_INAPPLICABLE, ""},
        {CORE(3, 3), 0, EGLCTX_CAP_GLES, EGLCTX_FAILURE_NO_API, ""},
        {CORE(0, 0), 0, BARE, EGLCTX_FAILURE_NO_PROFILES, ""},
        {CORE(3, 3), NO_ERROR, MODERN, EGLCTX_FAILURE_NO_EXTENSION, ""},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        const struct eglctx__request request = {.desc.require = rows[i].required};
        struct eglctx__context_plan plan =
            eglctx__plan_contexts(&request, rows[i].entry, rows[i].caps, false);
        char versions[200] = "";
        for (size_t at = 0; at < plan.count; at++)
            eglctx__append(versions, sizeof versions, " %d/%d",
                           eglctx__version_number(plan.candidates[at].version),
                           eglctx__version_number(plan.candidates[at].least));
        assert_int_equal(plan.obstacle, rows[i].obstacle);
        assert_string_equal(versions, rows[i].versions);
    }
}

TEST(only_preferences_that_can_be_had_are_planned) {
    const struct {
        eglctx_version entry;
        bool has_windows;
        eglctx_flags preferred, planned;
    } rows[] = {
        {CORE(3, 3), false, DEBUG | FORWARD | NO_ERROR | EGLCTX_HARDWARE, DEBUG | FORWARD},
        {CORE(2, 1), false, DEBUG | FORWARD, DEBUG},
        {GLES(3, 0), false, FORWARD | EGLCTX_TRANSPARENT, 0},
        {GLES(3, 0), true, EGLCTX_TRANSPARENT, EGLCTX_TRANSPARENT},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        const struct eglctx__request request = {.desc.prefer = rows[i].preferred};
        struct eglctx__context_plan plan =
            eglctx__plan_contexts(&request, rows[i].entry, MODERN, rows[i].has_windows);
        assert_int_equal(plan.candidates[0].preferred, rows[i].planned);
    }
}

static struct eglctx__outcome preferring(struct eglctx__outcome outcome) {
    outcome.had_preferences = true;
    return outcome;
}

#define CAUSE(failure, error, ...)                                                                 \
    { .outcome = FAILED(failure, error), __VA_ARGS__ }

TEST(the_cause_is_the_first_attempt_that_got_furthest) {
    const struct {
        struct eglctx__attempt attempts[3];
        size_t cause;
    } rows[] = {
        {{CAUSE(LIBRARY, NO_DRIVER), CAUSE(DRIVER, NO_DRIVER), CAUSE(PLATFORM, NO_PLATFORM)}, 1},
        {{CAUSE(CONTEXT, UNSUPPORTED), CAUSE(VERSION, UNSUPPORTED), CAUSE(SKIPPED, UNSUPPORTED)},
         0},
        {{CAUSE(CONTEXT, UNSUPPORTED), CAUSE(NO_EXTENSION, UNSUPPORTED), CAUSE(FLAGS, UNSUPPORTED)},
         1},
        {{{.outcome = preferring(FAILED(CONFIG, UNSUPPORTED))}, CAUSE(CONTEXT, UNSUPPORTED)}, 1},
        {{CAUSE(PLATFORM, NO_PLATFORM), CAUSE(PLATFORM, NO_PLATFORM, .names_device = true),
          CAUSE(PLATFORM, NO_PLATFORM, .names_device = true)},
         1},
        {{CAUSE(CONFIG, NO_PLATFORM), CAUSE(CONFIG, BUSY), CAUSE(CONFIG, UNSUPPORTED)}, 1},
        {{CAUSE(FLAGS, UNSUPPORTED, .is_last_resort = true), CAUSE(CONFIG, BUSY)}, 1},
        {{CAUSE(FLAGS, UNSUPPORTED), CAUSE(CONTEXT, OUT_OF_MEMORY)}, 1},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        size_t cause = 0;
        for (size_t at = 1; at < COUNT(rows[i].attempts); at++)
            if (eglctx__is_better_cause(&rows[i].attempts[at], &rows[i].attempts[cause]))
                cause = at;
        assert_int_equal(cause, rows[i].cause);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(displays_are_planned_in_order),
        RUN(a_display_server_goes_without_listing_devices),
        RUN(software_waits_for_other_hardware_only),
        RUN(an_entry_becomes_versions_or_an_obstacle),
        RUN(only_preferences_that_can_be_had_are_planned),
        RUN(the_cause_is_the_first_attempt_that_got_furthest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

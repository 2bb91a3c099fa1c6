/* The pure steps of a negotiation, as tables: which displays and versions to try. */
#include "test.h"

#include "base/text.h"
#include "rules/display_plan.h"
#include "rules/version.h"

#define CORE(major, minor) ((eglctx_version){EGLCTX_GL_CORE, major, minor})
#define COMPAT(major, minor) ((eglctx_version){EGLCTX_GL_COMPAT, major, minor})
#define GLES(major, minor) ((eglctx_version){EGLCTX_GLES, major, minor})

static int handle;
static const struct eglctx__device gpu = {
    .egl = &handle, .drm = {.card = "card0", .render = "render0"}, .label = "render0"};
static const struct eglctx__device board = {.index = 1, .drm.card = "card1", .label = "card1"};
static const struct eglctx__device screen = {.drm = {.card = "card2", .has_outputs = true}};
static const struct eglctx__device software = {
    .index = 2, .egl = &handle, .software = true, .label = "software"};

static const struct eglctx__device swiftshader = {
    .software = true,
    .angle = &eglctx__angle_back_ends[EGLCTX_ANGLE_SWIFTSHADER],
    .label = "swiftshader"};

#define LINUX .has_platform = {false, true, true, true, true, true, false, true}
#define DEVICES(...)                                                                               \
    .devices = {__VA_ARGS__},                                                                      \
    .device_count = COUNT(((const struct eglctx__device *[]){__VA_ARGS__}))
#define FOR_WINDOW .desc.surface.kind = EGLCTX_SURFACE_WINDOW

/* A star marks hardware, and brackets a candidate that only explains an absence. */
static const char *describe_plan(const struct eglctx__display_plan *plan) {
    static char text[512];
    text[0] = '\0';
    for (size_t i = 0; i < plan->count; i++) {
        const struct eglctx__display_candidate *candidate = &plan->candidates[i];
        eglctx__append(text, sizeof text, "%s%s%s%s%s%s", i ? " " : "",
                       eglctx_platform_name(candidate->platform), candidate->device ? ":" : "",
                       eglctx__candidate_label(candidate), candidate->is_hardware ? "*" : "",
                       candidate->absence ? "(absent)" : "");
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
         "device(absent) surfaceless device:software"},
        {{FOR_WINDOW}, {LINUX, .x11_is_named = true}, "wayland(absent) x11"},
        {{FOR_WINDOW}, {LINUX, DEVICES(&gpu)}, "wayland(absent) x11(absent) gbm:card0*"},
        {{FOR_WINDOW},
         {.has_platform[EGLCTX_PLATFORM_GBM] = true, .wayland_is_named = true, DEVICES(&gpu)},
         "wayland(absent) x11(absent)"},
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
         "device(absent) surfaceless device:software"},
        {{.desc.require = EGLCTX_HARDWARE},
         {LINUX, .software_is_forced = true, DEVICES(&gpu)},
         "device:render0* gbm:render0* gbm:card0* surfaceless"},
        {{FOR_WINDOW},
         {LINUX, .is_angle = true, .wayland_is_named = true, .x11_is_named = true,
          DEVICES(&swiftshader)},
         "wayland(absent) x11:swiftshader"},
        {{.desc.require = 0}, {LINUX, .is_angle = true, DEVICES(&board)}, "surfaceless:card1"},
        {{FOR_WINDOW},
         {.has_platform[EGLCTX_PLATFORM_WIN32] = true,
          .is_angle = true,
          DEVICES(&software, &board)},
         "win32:card1* win32:software"},
        {{.desc.require = 0}, {.has_platform[EGLCTX_PLATFORM_GENERIC] = true}, "generic"},
        {{FOR_WINDOW}, {.has_platform[EGLCTX_PLATFORM_GENERIC] = true}, "generic(absent)"},
        {{.desc.require = 0}, {LINUX, .offers_no_platform = true}, "device(absent) generic"},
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

TEST(an_entry_becomes_the_versions_to_ask_for) {
    const struct {
        eglctx_version entry;
        eglctx_flags required;
        bool driver_takes_versions;
        const char *versions;
    } rows[] = {
        {CORE(3, 3), 0, true, " 33"},
        {CORE(2, 1), 0, true, " 21 32"},
        {CORE(2, 1), EGLCTX_FORWARD_COMPATIBLE, true, " 30 32"},
        {COMPAT(3, 1), 0, true, " 31 32 30"},
        {GLES(0, 0), 0, true, " 32 31 30 20 11 10"},
        {GLES(0, 0), 0, false, " 20 10"},
    };
    for (size_t i = 0; i < COUNT(rows); i++) {
        struct eglctx__version_list list =
            eglctx__versions_to_try(rows[i].entry, rows[i].required, rows[i].driver_takes_versions);
        char versions[200] = "";
        for (size_t at = 0; at < list.count; at++)
            eglctx__append(versions, sizeof versions, " %d",
                           eglctx__version_number(list.versions[at]));
        assert_string_equal(versions, rows[i].versions);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(displays_are_planned_in_order),
        RUN(a_display_server_goes_without_listing_devices),
        RUN(software_waits_for_other_hardware_only),
        RUN(an_entry_becomes_the_versions_to_ask_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

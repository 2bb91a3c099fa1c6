/* Whatever eglctx_info claims or denies is judged by what then happens: for each API, kind of
 * surface, flag and format, and again after eglctx_recreate and after a resize. The checks are the
 * self-test's, and transparency is judged here by screenshots. */
#include "screen.h"

#include "../../tools/self_test/claims.h"

enum { SIZE = TRIAL_SIZE, LARGER_SIZE = 96, GREEN = 0x00ff00ff, PATIENCE_MS = 20000 };

/* Every desktop here is grey, so only an opaque window adds black to the screen. */
static bool shows_desktop_through(const struct trial *trial) {
    struct box box = show_part(trial->context, trial->surface, GREEN, SIZE * SIZE / 2);
    int black_before = find_color(0x000000ff).pixels;
    for (int64_t deadline = now_ms() + PATIENCE_MS; find_color(GREEN).pixels > 0;) {
        assert_true(now_ms() < deadline);
        draw_frame(trial->surface, 0x00000000);
    }
    return find_color(0x000000ff).pixels - black_before < box.pixels / 2;
}

static void assert_no_failure(const struct trial *trial, const eglctx_desc *desc,
                              const char *moment) {
    if (*trial->failure)
        fail_msg("API %d, version %d, kind %d, prefer %#x, colour %d, samples %d, %s: %s",
                 desc->versions[0].api, desc->versions[0].major, desc->surface.kind, desc->prefer,
                 desc->format.color, desc->format.samples, moment, trial->failure);
}

static void judge_all(struct trial *trial, const eglctx_desc *desc, const char *moment) {
    bool asks_format = desc->format.color || desc->format.samples || desc->format.depth_bits;
    if (asks_format || !desc->prefer)
        judge_drawing(trial);
    judge_flags_and_color(trial);

    bool is_window = desc->surface.kind == EGLCTX_SURFACE_WINDOW;
    bool is_transparent = eglctx_surface_get_info(trial->surface)->flags & EGLCTX_TRANSPARENT;
    bool may_blend = desc->prefer == EGLCTX_TRANSPARENT || desc->format.color == EGLCTX_COLOR_RGBA8;
    assert_int_equal(is_transparent, is_window && flags_of(trial->context) & EGLCTX_TRANSPARENT);
    if (is_window && may_blend)
        judge(trial, "transparent", is_transparent, shows_desktop_through(trial));
    assert_no_failure(trial, desc, moment);
}

static void put_on_trial(eglctx_desc desc) {
    struct trial trial;
    begin_trial(&trial, &desc);
    assert_no_failure(&trial, &desc, "at its start");
    judge_all(&trial, &desc, "new");
    judge_reset(&trial);
    assert_no_failure(&trial, &desc, "at a reset");
    assert_ok(eglctx_recreate(trial.context, NULL));
    judge_all(&trial, &desc, "recreated");
    bool is_window = desc.surface.kind == EGLCTX_SURFACE_WINDOW;
    if (!is_window || eglctx_get_info(trial.context)->platform != EGLCTX_PLATFORM_GBM) {
        assert_true(resize_trial(&trial, LARGER_SIZE, PATIENCE_MS));
        judge_all(&trial, &desc, "resized");
    }
    end_trial(&trial);
}

static eglctx_platform window_platform(void) {
    if (getenv("WAYLAND_DISPLAY"))
        return EGLCTX_PLATFORM_WAYLAND;
    if (getenv("DISPLAY"))
        return EGLCTX_PLATFORM_X11;
    return on("kms") ? EGLCTX_PLATFORM_GBM : EGLCTX_PLATFORM_AUTO;
}

static void try_every_claim(eglctx_surface_desc surface) {
    static const eglctx_version versions[] = {
        {EGLCTX_GL_CORE, 0, 0}, {EGLCTX_GL_COMPAT, 0, 0}, {EGLCTX_GLES, 0, 0}, {EGLCTX_GLES, 1, 1}};
    int apis = 0;
    for (size_t at = 0; at < COUNT(versions); at++) {
        if (versions[at].major == 1 &&
            surface.kind != EGLCTX_SURFACE_OFFSCREEN) /* once is enough */
            continue;
        eglctx_desc desc = {.versions = {versions[at]}, .surface = surface};
        eglctx_context *keeps_display = NULL; /* which saves starting the driver for each trial */
        eglctx_desc plain = {.versions = {versions[at]}, .platform = window_platform()};
        if (eglctx_create(&plain, &keeps_display) != EGLCTX_OK)
            continue;
        apis++;
        put_on_trial(desc);
        eglctx_context *parent = plain.platform ? keeps_display : NULL;
        const eglctx_flags of_parent = EGLCTX_LOSE_ON_RESET | EGLCTX_NO_ERROR | EGLCTX_ROBUST_INIT;
        for (desc.prefer = 1; eglctx_flag_name(desc.prefer); desc.prefer <<= 1) {
            desc.share = desc.prefer & of_parent ? NULL : parent;
            put_on_trial(desc);
        }
        desc.prefer = 0;
        for (size_t i = 0; i < TRIAL_FORMAT_COUNT; i++) {
            desc.format = trial_formats[i];
            bool reads_floats = versions[at].api != EGLCTX_GLES || version_of(keeps_display) >= 30;
            if (reads_floats || desc.format.color != EGLCTX_COLOR_RGBA16F)
                put_on_trial(desc);
        }
        eglctx_destroy(keeps_display);
    }
    assert_true(apis > 0);
}

TEST(claims_hold_for_a_surface_added_later) {
    try_every_claim((eglctx_surface_desc){0});
}

TEST(claims_hold_offscreen) {
    try_every_claim((eglctx_surface_desc)OFFSCREEN(SIZE, SIZE));
}

TEST(claims_hold_in_a_window) {
    try_every_claim((eglctx_surface_desc)WINDOW(SIZE, SIZE));
}

int main(void) {
    const struct CMUnitTest headless[] = {
        RUN(claims_hold_for_a_surface_added_later),
        RUN(claims_hold_offscreen),
    };
    const struct CMUnitTest on_screen[] = {RUN(claims_hold_in_a_window)};
    if (window_platform())
        return cmocka_run_group_tests(on_screen, NULL, NULL);
    return cmocka_run_group_tests(headless, NULL, NULL);
}

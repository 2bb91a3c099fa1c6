#include "parts.h"

#include <string.h>

#include "base/text.h"
#include "claims.h"
#include "gl.h"
#include "system.h"
#include "verdict.h"

/* Windows has no window that is narrower than its title bar's buttons. */
enum { WINDOW_SIZE = 200, LARGER_SIZE = 256 };
enum { RESIZE_PATIENCE_MS = 1000, TIMED_SWAPS = 30 };

static const eglctx_version apis[] = {
    {EGLCTX_GL_CORE, 0, 0}, {EGLCTX_GL_COMPAT, 0, 0}, {EGLCTX_GLES, 0, 0}, {EGLCTX_GLES, 1, 1}};

struct run {
    eglctx_desc desc; /* with the job's place, and its usual surface */
    finding_sender *send;
    struct finding finding;
    struct trial trial;
};

#define NOTE(run, ...)                                                                             \
    eglctx__append((run)->finding.detail, sizeof(run)->finding.detail, __VA_ARGS__)

static bool is_on_desktop(const struct run *run) {
    return run->desc.platform != EGLCTX_PLATFORM_AUTO;
}

/* The parent names the last step that it heard of, if this process crashes or hangs. */
static void begin_step(struct run *run, eglctx_version version, const char *what) {
    char *step = run->finding.step;
    step[0] = '\0';
    if (version.api)
        label_version(step, sizeof run->finding.step, version);
    eglctx__append(step, sizeof run->finding.step, "%s%s", version.api && *what ? " with " : "",
                   what);
    run->send(&run->finding);
}

/* A window shows one frame before it is judged, because it may own no pixels until then. An
 * sRGB one does not, because Mesa 22.3 misses a change of GL_FRAMEBUFFER_SRGB between two clears.
 */
static bool begin_shown_trial(struct trial *trial, const eglctx_desc *desc) {
    if (!begin_trial(trial, desc) || desc->surface.kind != EGLCTX_SURFACE_WINDOW ||
        desc->prefer & EGLCTX_SRGB)
        return !*trial->failure;
    GL(Clear)(GL_COLOR_BUFFER_BIT);
    return expect_ok(trial, eglctx_swap(trial->surface), "eglctx_swap");
}

static bool begin_usual_trial(struct run *run, const char *what) {
    begin_step(run, (eglctx_version){0}, what);
    return begin_shown_trial(&run->trial, &run->desc);
}

static void note_absence(struct run *run, enum outcome outcome) {
    const char *message = eglctx_error_message();
    const char *cause = eglctx__skip_prefix(message, "no context: ");
    NOTE(run, "%.*s", (int)strcspn(cause ? cause : message, "\n"), cause ? cause : message);
    run->finding.outcome = outcome;
}

/* A context with no surface, or NULL if the driver lacks the version. */
static eglctx_context *open_api(struct run *run, eglctx_version version) {
    eglctx_desc desc = run->desc;
    eglctx_context *context = NULL;
    desc.versions[0] = version;
    desc.surface = (eglctx_surface_desc){0};
    begin_step(run, version, "no surface");
    eglctx_result result = eglctx_create(&desc, &context);
    if (result != EGLCTX_ERROR_UNSUPPORTED)
        expect_ok(&run->trial, result, "eglctx_create");
    return context;
}

/* ---- Drawing with each API ---- */

/* False if there is nothing here to test. */
static bool describe_place(struct run *run) {
    eglctx_desc desc = run->desc;
    eglctx_context *context = NULL;
    desc.surface = (eglctx_surface_desc){0};
    begin_step(run, (eglctx_version){0}, "starting the driver");
    eglctx_result result = eglctx_create(&desc, &context);
    if (result == EGLCTX_ERROR_NO_PLATFORM || result == EGLCTX_ERROR_NO_DRIVER ||
        result == EGLCTX_ERROR_UNSUPPORTED) {
        bool reached_platform = false;
        for (const eglctx_attempt *attempt = eglctx_get_attempts(); attempt;
             attempt = attempt->next)
            reached_platform |= attempt->platform != EGLCTX_PLATFORM_AUTO;
        note_absence(run, reached_platform ? ABSENT : NO_SUCH_DEVICE);
        return false;
    }
    if (!expect_ok(&run->trial, result, "eglctx_create"))
        return false;

    const eglctx_info *info = eglctx_get_info(context);
    struct finding *finding = &run->finding;
    finding->platform = info->platform;
    eglctx__utf8_copy(finding->renderer, sizeof finding->renderer, info->gl_renderer);
    eglctx__utf8_copy(finding->gl_version, sizeof finding->gl_version, info->gl_version);
    eglctx__append(finding->egl, sizeof finding->egl, "%.*s, %.60s",
                   (int)strcspn(info->egl_version, " "), info->egl_version, info->egl_vendor);
    eglctx_destroy(context);
    return true;
}

static void draw_with(struct run *run, eglctx_version version) {
    eglctx_desc desc = run->desc;
    desc.versions[0] = version;
    begin_step(run, version, "");
    if (!begin_shown_trial(&run->trial, &desc) || !judge_drawing(&run->trial) ||
        !judge_flags_and_color(&run->trial))
        return;
    NOTE(run, "%s", *run->finding.detail ? ", " : "");
    label_version(run->finding.detail, sizeof run->finding.detail,
                  eglctx_get_info(run->trial.context)->version);
    end_trial(&run->trial);
}

static void test_drawing(struct run *run) {
    if (!describe_place(run))
        return;
    for (size_t i = 0; i < EGLCTX_COUNT(apis) && !*run->trial.failure; i++) {
        eglctx_context *keeps_display = open_api(run, apis[i]);
        if (keeps_display)
            draw_with(run, apis[i]);
        eglctx_destroy(keeps_display);
    }
}

/* ---- Flags and formats ---- */

/* On a desktop, a context that shares saves starting the driver on a new connection. */
static bool begin_trial_beside(struct run *run, eglctx_desc desc, eglctx_context *parent) {
    const eglctx_flags of_parent = EGLCTX_LOSE_ON_RESET | EGLCTX_NO_ERROR | EGLCTX_ROBUST_INIT;
    if (is_on_desktop(run) && !(desc.prefer & of_parent))
        desc.share = parent;
    return begin_shown_trial(&run->trial, &desc);
}

/* Returns the flags that were granted. */
static eglctx_flags try_flags(struct run *run, eglctx_version version, eglctx_context *parent) {
    const eglctx_flags of_window =
        EGLCTX_ROBUST_INIT | EGLCTX_ZERO_SURFACE | EGLCTX_SRGB | EGLCTX_TRANSPARENT;
    eglctx_flags granted = 0;
    for (eglctx_flags flag = 1; eglctx_flag_name(flag); flag <<= 1) {
        eglctx_desc desc = run->desc;
        desc.versions[0] = version;
        desc.prefer = flag;
        if (!(flag & of_window)) /* so that fewer windows flash up */
            desc.surface.kind = EGLCTX_SURFACE_OFFSCREEN;
        begin_step(run, version, eglctx_flag_name(flag));
        if (!begin_trial_beside(run, desc, parent) || !judge_flags_and_color(&run->trial))
            break;
        granted |= eglctx_get_info(run->trial.context)->flags & flag;
        if (!judge_reset(&run->trial))
            break;
        end_trial(&run->trial);
    }
    return granted;
}

static void test_flags(struct run *run) {
    eglctx_flags granted = 0;
    for (size_t i = 0; i < EGLCTX_COUNT(apis) && !*run->trial.failure; i++) {
        eglctx_context *parent = open_api(run, apis[i]);
        if (!parent)
            continue;
        granted |= try_flags(run, apis[i], parent);
        eglctx_destroy(parent);
        if (is_on_desktop(run)) /* each device has had every API */
            break;
    }
    NOTE(run, "granted:");
    for (eglctx_flags flag = 1; eglctx_flag_name(flag); flag <<= 1) {
        if (granted & flag)
            NOTE(run, " %s", eglctx_flag_name(flag));
    }
}

static bool can_read_format(const eglctx_context *context, eglctx_format format) {
    eglctx_version version = eglctx_get_info(context)->version;
    return format.color != EGLCTX_COLOR_RGBA16F || version.api != EGLCTX_GLES || version.major >= 3;
}

static void test_formats(struct run *run) {
    static const char *const names[TRIAL_FORMAT_COUNT] = {
        "rgba8", "rgb8", "rgb565", "rgb10_a2", "rgba16f", "4-samples", "no-depth"};
    eglctx_context *parent = open_api(run, (eglctx_version){0});
    NOTE(run, "granted:");
    for (size_t i = 0; parent && i < TRIAL_FORMAT_COUNT; i++) {
        eglctx_desc desc = run->desc;
        desc.format = trial_formats[i];
        desc.prefer = EGLCTX_EXACT_FORMAT;
        if (!can_read_format(parent, desc.format))
            continue;
        begin_step(run, (eglctx_version){0}, names[i]);
        if (!begin_trial_beside(run, desc, parent) || !judge_drawing(&run->trial) ||
            !judge_flags_and_color(&run->trial))
            break;
        if (eglctx_get_info(run->trial.context)->flags & EGLCTX_EXACT_FORMAT)
            NOTE(run, " %s", names[i]);
        end_trial(&run->trial);
    }
    eglctx_destroy(parent);
}

/* ---- Sharing ---- */

static const GLubyte shared_pixel[4] = {0x10, 0x80, 0x30, 0xff};

struct upload {
    eglctx_context *parent;
    struct trial trial;
    GLuint texture;
};

static void upload_texture(void *argument) {
    struct upload *upload = argument;
    const eglctx_desc desc = {.share = upload->parent};
    if (begin_trial(&upload->trial, &desc)) {
        upload->texture = bind_texture_framebuffer(0, 1, shared_pixel);
        GL(Finish)();
    }
    end_trial(&upload->trial);
}

static void test_sharing(struct run *run) {
    struct trial *trial = &run->trial;
    if (!begin_usual_trial(run, "a texture from a second context, on another thread"))
        return;
    struct upload upload = {.parent = trial->context};
    if (!expect_true(trial, run_on_thread(upload_texture, &upload), "no thread could be started"))
        return;
    if (*upload.trial.failure) { /* ANGLE on OpenGL has one context beneath all of its own */
        NOTE(run, "only one thread at a time can have a context");
        expect_ok(trial, eglctx_release_current(), "eglctx_release_current");
        (void)run_on_thread(upload_texture, &upload);
        expect_ok(trial, eglctx_make_current(trial->context, trial->surface),
                  "eglctx_make_current");
    }
    if (!expect_true(trial, !*upload.trial.failure, upload.trial.failure))
        return;
    GLubyte pixel[4] = {0};
    (void)bind_texture_framebuffer(upload.texture, 1, NULL);
    GL(ReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    expect_true(trial, memcmp(pixel, shared_pixel, sizeof pixel) == 0,
                "the first context does not see the texture");
}

/* ---- Sizes, visibility and swaps ---- */

static bool draw_frames(struct trial *trial, int count) {
    eglctx_event event;
    bool has_events = eglctx_surface_get_info(trial->surface)->kind == EGLCTX_SURFACE_WINDOW;
    for (int frame = 0; frame < count; frame++) {
        while (has_events && eglctx_poll_event(trial->context, &event, 0))
            continue;
        GL(ClearColor)(0.1F, 0.3F, 0.5F, 1);
        GL(Clear)(GL_COLOR_BUFFER_BIT);
        if (!expect_ok(trial, eglctx_swap(trial->surface), "eglctx_swap"))
            return false;
    }
    return true;
}

static void test_resizing(struct run *run) {
    const int sizes[] = {LARGER_SIZE, WINDOW_SIZE + 1};
    if (!begin_usual_trial(run, "a new size") || !draw_frames(&run->trial, 2))
        return;
    for (size_t i = 0; i < EGLCTX_COUNT(sizes); i++) {
        if (resize_trial(&run->trial, sizes[i], RESIZE_PATIENCE_MS)) {
            judge_drawing(&run->trial);
            judge_flags_and_color(&run->trial);
        } else if (!*run->trial.failure) {
            run->finding.outcome = ABSENT;
            NOTE(run, "the desktop keeps the window's size");
            return;
        }
    }
}

/* The window is hidden straight after a swap, which a driver may not have finished with. */
static void test_hiding(struct run *run) {
    struct trial *trial = &run->trial;
    if (!begin_usual_trial(run, "hiding and showing"))
        return;
    for (int round = 0; round < 3; round++) {
        if (!draw_frames(trial, 2) ||
            !expect_ok(trial, eglctx_surface_set_visible(trial->surface, false), "hiding") ||
            !draw_frames(trial, round) ||
            !expect_ok(trial, eglctx_surface_set_visible(trial->surface, true), "showing"))
            return;
    }
    if (draw_frames(trial, 2) && judge_drawing(trial))
        judge_flags_and_color(trial);
}

static void time_swaps(struct run *run) {
    struct trial *trial = &run->trial;
    if (!begin_usual_trial(run, "swapping"))
        return;
    for (int interval = is_on_desktop(run); interval >= 0; interval--) {
        if (eglctx_surface_set_swap_interval(trial->surface, interval) || !draw_frames(trial, 3))
            continue;
        run->send(&run->finding);
        double start = now_in_ms();
        if (!draw_frames(trial, TIMED_SWAPS))
            return;
        GL(Finish)();
        NOTE(run, "%s%.2f ms a frame", *run->finding.detail ? ", " : "",
             (now_in_ms() - start) / (double)TIMED_SWAPS);
        if (is_on_desktop(run))
            NOTE(run, " at interval %d", interval);
    }
}

/* ---- The table of parts ---- */

static const struct {
    const char *name;
    void (*run)(struct run *run);
} parts[PART_COUNT] = {
    [DRAW] = {"draw", test_drawing},       [FLAGS] = {"flags", test_flags},
    [FORMATS] = {"formats", test_formats}, [SHARE] = {"share", test_sharing},
    [RESIZE] = {"resize", test_resizing},  [HIDE] = {"hide", test_hiding},
    [SWAPS] = {"swaps", time_swaps},
};

const char *part_name(enum part part) {
    return parts[part].name;
}

void run_part(const struct job *job, const eglctx_desc *libraries, finding_sender *send) {
    struct run run = {.send = send};
    memcpy(run.desc.egl_libraries, libraries->egl_libraries, sizeof run.desc.egl_libraries);
    run.desc.platform = job->desktop;
    run.desc.device = *job->device ? job->device : NULL;
    int size = job->desktop ? WINDOW_SIZE : TRIAL_SIZE;
    run.desc.surface = (eglctx_surface_desc){
        .kind = job->desktop && OWN_WINDOWS ? EGLCTX_SURFACE_WINDOW : EGLCTX_SURFACE_OFFSCREEN,
        .width = size,
        .height = size,
        .title = "eglctx self-test"};

    parts[job->part].run(&run);
    if (*run.trial.failure) {
        run.finding.outcome = FAILED;
        run.finding.detail[0] = '\0';
        NOTE(&run, "%s: %s", run.finding.step, run.trial.failure);
        send(&run.finding);
        return;
    }

    enum outcome outcome = run.finding.outcome == RUNNING ? PASSED : run.finding.outcome;
    run.finding.outcome = RUNNING;
    begin_step(&run, (eglctx_version){0}, "shutting down");
    end_trial(&run.trial);
    eglctx_shutdown();
    run.finding.outcome = outcome;
    send(&run.finding);
}

/* Random requests against random simulated drivers, judged by trying everything a driver offers. */
#include "random_request.h"

#include "../sim/model.h"

#define SURFACE_FLAGS (EGLCTX_ZERO_SURFACE | EGLCTX_SRGB | EGLCTX_EXACT_FORMAT | EGLCTX_TRANSPARENT)

static bool has(const struct model_device *device, const char *extension) {
    return sim_has((struct sim_display){.extensions = device->extensions}, extension);
}

static bool takes_versions(const struct model_device *device) {
    return device->egl_1_5 || has(device, "EGL_KHR_create_context");
}

static void randomise_device(struct model_device *device) {
    static const char *const extensions[] = {"EGL_KHR_create_context",
                                             "EGL_EXT_create_context_robustness",
                                             "EGL_ANGLE_robust_resource_initialization",
                                             "EGL_KHR_create_context_no_error",
                                             "EGL_IMG_context_priority",
                                             "EGL_KHR_context_flush_control",
                                             "EGL_KHR_gl_colorspace",
                                             "EGL_KHR_surfaceless_context",
                                             "EGL_KHR_no_config_context"};
    static const int cores[] = {0, 33, 41, 45, 46}, compats[] = {0, 21, 30, 31, 33, 46},
                     gleses[] = {0, 20, 30, 32};
    static const EGLint errors[] = {EGL_BAD_MATCH, EGL_BAD_ATTRIBUTE, EGL_BAD_CONFIG,
                                    EGL_BAD_ALLOC};
    *device = (struct model_device){.says_software = !random_below(4)};
    device->is_software = device->says_software || !random_below(3);
    device->is_broken = !random_below(8);
    device->egl_1_5 = random_below(2);
    for (size_t i = 0, used = 0; i < COUNT(extensions); i++)
        if (random_below(4))
            used += (size_t)sprintf(device->extensions + used, "%s ", extensions[i]);
    device->compat = PICK(compats);
    device->core = device->compat ? PICK(cores) : 0;
    device->gles = device->compat ? PICK(gleses) : 31;
    device->gives_exact_version = takes_versions(device) && !random_below(3);
    device->refuses = random_flags(8);
    /* No GL query tells an ignored no-error flag in an old context, so the model never does that.
     */
    device->ignores =
        random_flags(8) & ~(eglctx_flags)(EGLCTX_NO_ERROR | EGLCTX_FORWARD_COMPATIBLE);
    device->error = PICK(errors);
    device->missing_configs =
        random_below(1 << MODEL_CONFIGS) & ~(1U << random_below(MODEL_CONFIGS));
}

static eglctx_flags grantable_flags(const struct model_device *device, eglctx_api api) {
    bool gles = api == EGLCTX_GLES, versions = takes_versions(device);
    bool robust =
        gles ? device->egl_1_5 || has(device, "EGL_EXT_create_context_robustness") : versions;
    eglctx_flags flags =
        (versions ? EGLCTX_DEBUG : 0) |
        (versions && api == EGLCTX_GL_CORE ? EGLCTX_FORWARD_COMPATIBLE : 0) |
        (robust ? EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET : 0) |
        (gles && has(device, "EGL_ANGLE_robust_resource_initialization") ? EGLCTX_ROBUST_INIT : 0) |
        (has(device, "EGL_KHR_create_context_no_error") ? EGLCTX_NO_ERROR : 0) |
        (has(device, "EGL_IMG_context_priority") ? EGLCTX_HIGH_PRIORITY | EGLCTX_LOW_PRIORITY : 0) |
        (has(device, "EGL_KHR_context_flush_control") ? EGLCTX_NO_FLUSH_ON_RELEASE : 0) |
        (device->egl_1_5 || has(device, "EGL_KHR_gl_colorspace") ? EGLCTX_SRGB : 0);
    return (flags & ~device->refuses & ~device->ignores) | EGLCTX_ZERO_SURFACE |
           EGLCTX_EXACT_FORMAT | (device->is_software ? 0 : EGLCTX_HARDWARE);
}

static bool has_config(const struct model_device *device, const eglctx_desc *desc) {
    eglctx_format asked = desc->format;
    for (int i = 0; i < MODEL_CONFIGS; i++) {
        const eglctx_format *format = &model_formats[i];
        bool eight = model_channel_bits(format, 0) == 8;
        bool exact = (asked.color ? asked.color == format->color : eight) &&
                     asked.samples == format->samples &&
                     format->depth_bits == (asked.depth_bits < 0 ? 0
                                            : asked.depth_bits   ? asked.depth_bits
                                                                 : 24) &&
                     format->stencil_bits == (asked.stencil_bits < 0 ? 0 : 8);
        if (!(device->missing_configs >> i & 1) && (eight || !(desc->require & EGLCTX_SRGB)) &&
            (exact || !(desc->require & EGLCTX_EXACT_FORMAT)))
            return true;
    }
    return false;
}

/* The highest version by which the device can meet the entry, or 0. */
static int best_version(const struct model_device *device, const eglctx_desc *desc,
                        eglctx_version entry) {
    int best = 0;
    if (device->is_broken || desc->require & ~grantable_flags(device, entry.api) ||
        !has_config(device, desc))
        return 0;
    for (eglctx_api api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++) {
        for (size_t i = 0; i < (api == EGLCTX_GLES ? COUNT(gles_versions) : COUNT(gl_versions));
             i++) {
            int number = (api == EGLCTX_GLES ? gles_versions : gl_versions)[i];
            struct model_context got;
            if ((takes_versions(device) || number == 10 || (api == EGLCTX_GLES && number == 20)) &&
                (number >= 30 || !(desc->require & EGLCTX_FORWARD_COMPATIBLE)) &&
                model_grant(device, (eglctx_version){api, number / 10, number % 10},
                            desc->require & ~(eglctx_flags)(SURFACE_FLAGS | EGLCTX_HARDWARE),
                            &got) &&
                satisfies(entry, got.version) && number_of(got.version) > best)
                best = number_of(got.version);
        }
    }
    return best;
}

struct winner {
    struct model_device *device;
    eglctx_version entry;
};

/* Real hardware, then what only claims to be, then what admits to being software. */
static struct winner expected_winner(const eglctx_desc *desc) {
    for (int rank = 0; rank < 3; rank++)
        for (struct model_device *device = model.devices; device < model.devices + model.count;
             device++)
            for (int i = 0;
                 device->is_software + device->says_software == rank && desc->versions[i].api; i++)
                if (best_version(device, desc, desc->versions[i]))
                    return (struct winner){device, desc->versions[i]};
    return (struct winner){0};
}

static bool is_contradictory(eglctx_flags flags) {
    return (flags & EGLCTX_NO_ERROR && flags & (EGLCTX_DEBUG | EGLCTX_ROBUST_ACCESS)) ||
           (flags & EGLCTX_HIGH_PRIORITY && flags & EGLCTX_LOW_PRIORITY);
}

static unsigned seed;
#define check(condition)                                                                           \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_msg("seed %u: %s\n%s", seed, #condition, eglctx_error_message());                 \
    } while (0)

static void check_granted(const eglctx_desc *desc, struct winner winner, const eglctx_info *info) {
    check(model.device == winner.device);
    check(satisfies(winner.entry, info->version));
    check(winner.entry.major ||
          number_of(info->version) == best_version(winner.device, desc, winner.entry));
    check(!(desc->require & ~info->flags));
    check(memcmp(&info->version, &model.context->version, sizeof info->version) == 0);
    check((info->flags & ~(eglctx_flags)(SURFACE_FLAGS | EGLCTX_HARDWARE)) == model.context->flags);
    check(!(info->flags & EGLCTX_HARDWARE) == winner.device->is_software);
    if (desc->surface.kind) {
        check(memcmp(&info->format, model.surface->format, sizeof info->format) == 0);
        check((info->flags & EGLCTX_SRGB) == (model.surface->flags & EGLCTX_SRGB));
    }
    /* A preference that clashes with nothing else in the request is kept. */
    eglctx_flags easy = desc->prefer & grantable_flags(winner.device, winner.entry.api) &
                        (EGLCTX_LOSE_ON_RESET | EGLCTX_ROBUST_INIT | EGLCTX_NO_FLUSH_ON_RELEASE |
                         EGLCTX_ZERO_SURFACE);
    check(!(easy & ~info->flags));
}

TEST(ten_thousand_requests_get_what_the_rules_say) {
    int outcomes[EGLCTX_ERROR_SYSTEM + 1] = {0};
    for (seed = 0; seed < 12000; seed++) {
        seed_random(seed);
        sim_start(MODEL_EGL, (struct sim){0});
        model.count = 1 + (int)random_below(MODEL_DEVICES);
        for (int i = 0; i < model.count; i++)
            randomise_device(&model.devices[i]);
        eglctx_desc desc = random_request(), plain;
        desc.egl_libraries[0] = SIM_EGL;
        desc.platform = random_below(2) ? EGLCTX_PLATFORM_DEVICE : EGLCTX_PLATFORM_AUTO;
        struct winner winner =
            is_contradictory(desc.require) ? (struct winner){0} : expected_winner(&desc);
        eglctx_context *context, *unpreferred;
        eglctx_result result = eglctx_create(&desc, &context);
        outcomes[result]++;
        check(!result == (winner.device != NULL));
        if (context && winner.device) {
            check_granted(&desc, winner, eglctx_get_info(context));
            plain = desc;
            plain.prefer = 0;
            check(eglctx_create(&plain, &unpreferred) == EGLCTX_OK);
            check(number_of(eglctx_get_info(context)->version) >=
                  number_of(eglctx_get_info(unpreferred)->version));
            eglctx_destroy(unpreferred);
        }
        eglctx_destroy(context);
        eglctx_shutdown();
        check(!model.context && !sim.contexts && !sim.surfaces && !sim.displays &&
              !model.bad_gl_queries);
        assert_string_equal(sim.violation ? sim.violation : "", "");
    }
    assert_true(outcomes[EGLCTX_OK] > 4000 && outcomes[EGLCTX_ERROR_UNSUPPORTED] > 2000);
    assert_true(outcomes[EGLCTX_ERROR_INVALID] > 100 && outcomes[EGLCTX_ERROR_NO_DRIVER] > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(ten_thousand_requests_get_what_the_rules_say),
    };
    unsetenv("LIBGL_ALWAYS_SOFTWARE");
    return cmocka_run_group_tests(tests, NULL, NULL);
}

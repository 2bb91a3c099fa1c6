/* Random requests against a real driver, behind the strict layer. */
#include "random_request.h"

#include "../sim/sim.h"

static void assert_gl_agrees(const eglctx_desc *desc, const eglctx_context *context) {
    const eglctx_info *info = eglctx_get_info(context);
    bool gles = info->version.api == EGLCTX_GLES;
    assert_int_equal(desc->require & ~info->flags, 0);
    assert_int_not_equal(entry_met(desc, info->version), -1);
    assert_string_equal(info->gl_version, (const char *)GL(GetString)(GL_VERSION));
    if (info->version.major >= 3)
        assert_int_equal(number_of(info->version),
                         10 * gl_integer(GL_MAJOR_VERSION) + gl_integer(GL_MINOR_VERSION));
    if (number_of(info->version) >= (gles ? 32 : 30)) {
        GLint bits = gl_integer(GL_CONTEXT_FLAGS);
        assert_int_equal(!(info->flags & EGLCTX_DEBUG), !(bits & GL_CONTEXT_FLAG_DEBUG_BIT));
        assert_int_equal(!(info->flags & EGLCTX_NO_ERROR), !(bits & GL_CONTEXT_FLAG_NO_ERROR_BIT));
        assert_int_equal(!(info->flags & EGLCTX_ROBUST_ACCESS),
                         !(bits & GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT));
    }
    if (desc->surface.kind) {
        assert_int_equal(info->format.samples, gl_integer(GL_SAMPLES));
        assert_true(info->version.api == EGLCTX_GL_CORE ||
                    info->format.depth_bits == gl_integer(GL_DEPTH_BITS));
    }
    assert_box(GL_VIEWPORT, 0, 0, desc->surface.width, desc->surface.height);
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
}

/* The version of the first entry that works when it is asked for alone, with no preferences. */
static eglctx_version first_that_works(const eglctx_desc *desc) {
    for (int i = 0; desc->versions[i].api; i++) {
        eglctx_desc alone = *desc;
        eglctx_context *context;
        alone.prefer = 0;
        alone.versions[0] = desc->versions[i];
        alone.versions[1] = (eglctx_version){0};
        if (eglctx_create(&alone, &context) == EGLCTX_OK) {
            eglctx_version version = eglctx_get_info(context)->version;
            eglctx_destroy(context);
            return version;
        }
    }
    return (eglctx_version){0};
}

static eglctx_context *make_or_push(eglctx_desc desc) {
    if (!desc.keep_current)
        return make(desc);
    eglctx_context *context;
    assert_ok(eglctx_create(&desc, &context));
    assert_null(eglctx_get_proc_address("glClear"));
    assert_ok(eglctx_push_current(context, eglctx_get_surface(context)));
    return context;
}

/* Someone who did not see the request finds the same, but for what only eglctx does or infers. */
static void assert_adoption_agrees(const eglctx_context *context) {
    const eglctx_flags unseen = EGLCTX_ZERO_SURFACE | EGLCTX_SRGB | EGLCTX_TRANSPARENT |
                                EGLCTX_EXACT_FORMAT | EGLCTX_NO_ERROR | EGLCTX_ROBUST_INIT;
    eglctx_context *adopted;
    assert_ok(eglctx_adopt_current(&(eglctx_desc){.egl_libraries = {SIM_EGL}}, &adopted));
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
    assert_memory_equal(&eglctx_get_info(adopted)->version, &eglctx_get_info(context)->version,
                        sizeof(eglctx_version));
    assert_int_equal(flags_of(adopted) & ~unseen, flags_of(context) & ~unseen);
    assert_ptr_equal(eglctx_get_info(adopted)->egl_config, eglctx_get_info(context)->egl_config);
    eglctx_destroy(adopted);
}

/* What each push and bind should have left current, as a plain stack. */
struct bindings {
    eglctx_context *contexts[3];
    int stack[17]; /* indices into `contexts`, or -1 */
    int depth;
};

static void replace_context(struct bindings *model, int which) {
    eglctx_destroy(model->contexts[which]);
    for (int level = 0; level <= model->depth; level++)
        model->stack[level] = model->stack[level] == which ? -1 : model->stack[level];
    eglctx_desc desc = {.surface = OFFSCREEN(2 + which, 2), .keep_current = true};
    assert_ok(eglctx_create(&desc, &model->contexts[which]));
}

static void take_random_step(struct bindings *model) {
    int which = (int)random_below(COUNT(model->contexts));
    eglctx_context *context = model->contexts[which];
    unsigned step = random_below(12);
    if (step < 5) {
        eglctx_result result = eglctx_push_current(context, eglctx_get_surface(context));
        assert_int_equal(result, model->depth < 16 ? EGLCTX_OK : EGLCTX_ERROR_INVALID);
        if (!result)
            model->stack[++model->depth] = which;
    } else if (step < 9) {
        assert_int_equal(eglctx_pop_current(), model->depth ? EGLCTX_OK : EGLCTX_ERROR_INVALID);
        model->depth -= model->depth > 0;
    } else if (step == 9) {
        assert_ok(eglctx_make_current(context, eglctx_get_surface(context)));
        model->stack[model->depth] = which;
    } else if (step == 10) {
        assert_ok(eglctx_release_current());
        model->stack[model->depth] = -1;
    } else {
        replace_context(model, which);
    }
}

TEST(random_pushes_and_pops_match_a_plain_stack) {
    struct bindings model = {.stack = {-1}};
    for (int which = 0; which < 3; which++)
        replace_context(&model, which);
    assert_ok(eglctx_push_current(model.contexts[0], NULL));
    PFNEGLGETCURRENTCONTEXTPROC get_current = EGL(GetCurrentContext);
    assert_ok(eglctx_pop_current());
    seed_random(7);
    for (int step = 0; step < 1500; step++) {
        take_random_step(&model);
        int which = model.stack[model.depth];
        assert_ptr_equal(get_current(),
                         which < 0 ? NULL : eglctx_get_info(model.contexts[which])->egl_context);
        if (which >= 0)
            assert_box(GL_VIEWPORT, 0, 0, 2 + which, 2);
    }
    for (; model.depth > 0; model.depth--)
        assert_ok(eglctx_pop_current());
    for (int which = 0; which < 3; which++)
        eglctx_destroy(model.contexts[which]);
}

TEST(random_requests_match_what_gl_reports) {
    int successes = 0;
    sim_start(on("angle") ? getenv("TEST_ANGLE") : "libEGL.so.1",
              (struct sim){.reads_white = on("shim")});
    for (unsigned seed = 0; seed < 250; seed++) {
        seed_random(seed + (on("angle") ? 1000 : 0));
        eglctx_desc desc = random_request();
        desc.egl_libraries[0] = SIM_EGL;
        desc.keep_current = random_below(2);
        eglctx_version expected = first_that_works(&desc);
        if (!expected.api) {
            assert_int_not_equal(attempt(desc), EGLCTX_OK);
            continue;
        }
        eglctx_context *context = make_or_push(desc);
        assert_true(version_of(context) >= number_of(expected));
        assert_int_equal(eglctx_get_info(context)->version.api == EGLCTX_GLES,
                         expected.api == EGLCTX_GLES);
        assert_gl_agrees(&desc, context);
        assert_adoption_agrees(context);
        if (desc.keep_current)
            assert_ok(eglctx_pop_current());
        drop(context);
        successes++;
    }
    assert_string_equal(sim.violation ? sim.violation : "", "");
    assert_int_equal(sim.contexts + sim.surfaces, 0);
    assert_true(successes > 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(random_requests_match_what_gl_reports),
        RUN(random_pushes_and_pops_match_a_plain_stack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

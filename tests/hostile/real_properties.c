/* Random requests against a real driver, behind the strict layer. */
#include "random_request.h"

#include "../sim/sim.h"

static void assert_gl_agrees(const eglctx_desc *desc, const eglctx_context *context) {
    const eglctx_info *info = eglctx_get_info(context);
    bool gles = info->version.api == EGLCTX_GLES;
    assert_int_equal(desc->require & ~info->flags, 0);
    assert_int_not_equal(entry_met(desc, info->version), -1);
    assert_string_equal(info->gl_version, GL(GetString)(GL_VERSION));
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

TEST(random_requests_match_what_gl_reports) {
    int successes = 0;
    sim_start(on("angle") ? getenv("TEST_ANGLE") : "libEGL.so.1", (struct sim){0});
    for (unsigned seed = 0; seed < 250; seed++) {
        seed_random(seed + (on("angle") ? 1000 : 0));
        eglctx_desc desc = random_request();
        desc.egl_libraries[0] = SIM_EGL;
        desc.device = on("angle") ? "angle:opengl" : NULL;
        eglctx_version expected = first_that_works(&desc);
        if (!expected.api) {
            assert_int_not_equal(attempt(desc), EGLCTX_OK);
            continue;
        }
        eglctx_context *context = make(desc);
        assert_true(version_of(context) >= number_of(expected));
        assert_int_equal(eglctx_get_info(context)->version.api == EGLCTX_GLES,
                         expected.api == EGLCTX_GLES);
        assert_gl_agrees(&desc, context);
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
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

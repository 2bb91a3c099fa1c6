/* Simulated: hardware and old drivers that we do not have. */
#include "screen.h"

#include "../sim/model.h"

static eglctx_desc simulate(const char *back_end, struct sim settings) {
    eglctx_shutdown();
    sim_start(back_end, settings);
    return (eglctx_desc){.egl_libraries = {SIM_EGL}};
}

static void assert_nothing_forbidden(void) {
    assert_string_equal(sim.violation ? sim.violation : "", "");
}

TEST(the_layer_does_catch_a_forbidden_attribute) {
    static const int32_t khr_robust_bit[] = {EGL_CONTEXT_FLAGS_KHR, 4, EGL_NONE};
    eglctx_desc desc = simulate("libEGL.so.1", (struct sim){0});
    desc.versions[0] = (eglctx_version){EGLCTX_GLES, 3, 0};
    desc.egl_context_attribs = khr_robust_bit;
    assert_fails(attempt(desc), UNSUPPORTED, "egl_context_attribs");
    assert_contains(eglctx_error_message(), "EGL_BAD_ATTRIBUTE");
    assert_non_null(sim.violation);
}

TEST(a_pbuffer_stands_in_where_a_surface_is_needed) {
    const struct sim drivers[] = {{.gles_needs_surface = true},
                                  {.hide = "EGL_KHR_surfaceless_context "}};
    for (size_t i = 0; i < COUNT(drivers); i++) {
        eglctx_desc desc = simulate("libEGL.so.1", drivers[i]);
        desc.versions[0] = (eglctx_version){EGLCTX_GLES, 2, 0};
        eglctx_context *context = make(desc);
        eglctx_surface *surface;
        assert_true(eglctx_get_info(context)->stand_in_surface);
        assert_null(eglctx_get_surface(context));
        assert_box(GL_VIEWPORT, 0, 0, 0, 0);
        assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(9, 7), &surface));
        assert_ok(eglctx_make_current(context, surface));
        assert_box(GL_VIEWPORT, 0, 0, 9, 7);
        eglctx_surface_destroy(surface);
        assert_non_null(EGL(GetCurrentSurface)(EGL_DRAW));
        drop(context);
        assert_int_equal(sim.surfaces, 0);
        assert_nothing_forbidden();
    }
}

TEST(bare_egl_1_4_behind_a_1_5_client_library_works) {
    eglctx_desc desc = simulate(
        "libEGL.so.1",
        (struct sim){.egl_1_4 = true,
                     .no_core_procs = true,
                     .hide = "EGL_KHR_create_context EGL_KHR_no_config_context "
                             "EGL_KHR_surfaceless_context EGL_EXT_pixel_format_float "
                             "EGL_KHR_get_all_proc_addresses EGL_KHR_client_get_all_proc_addresses "
                             "EGL_KHR_gl_colorspace "});
    desc.prefer = ~0U;
    desc.surface = (eglctx_surface_desc)OFFSCREEN(4, 4);
    for (eglctx_api api = EGLCTX_GL_COMPAT; api <= EGLCTX_GLES; api++) {
        desc.versions[0] = (eglctx_version){api, 3, 0};
        assert_false(flags_of(make(desc)) & EGLCTX_DEBUG);
        fill(0x11223344);
        assert_pixel(1, 1, 0x11223344);
    }
    desc.versions[0] = (eglctx_version){EGLCTX_GL_CORE, 3, 3};
    assert_fails(attempt(desc), UNSUPPORTED, "EGL_KHR_create_context");
    assert_nothing_forbidden();
}

TEST(nvidias_draw_buffer_is_mended_at_the_first_surface) {
    eglctx_context *context =
        make(simulate("libEGL.so.1", (struct sim){.leave_buffers_at_none = true}));
    eglctx_surface *surface;
    assert_ok(eglctx_surface_create(context, &(eglctx_surface_desc)OFFSCREEN(4, 4), &surface));
    assert_ok(eglctx_make_current(context, surface));
    assert_int_equal(sim.refusals, 1);
    fill(0x11223344);
    assert_pixel(1, 1, 0x11223344);
    eglctx_surface_destroy(surface);
}

TEST(an_advertised_platform_may_still_fail) {
    eglctx_desc desc =
        simulate("libEGL.so.1", (struct sim){.refuse_platform = EGL_PLATFORM_SURFACELESS_MESA});
    assert_int_equal(eglctx_get_info(make(desc))->platform, EGLCTX_PLATFORM_DEVICE);
}

TEST(nvidia_may_refuse_present_opaque) {
    needs_own_windows();
    eglctx_desc desc = simulate("libEGL.so.1", (struct sim){.add = "EGL_EXT_present_opaque",
                                                            .refuse_present_opaque = true});
    desc.format.color = EGLCTX_COLOR_RGBA8;
    desc.surface = (eglctx_surface_desc)WINDOW(200, 120);
    eglctx_context *context = make(desc);
    assert_int_equal(sim.refusals, 1);
    show(context, eglctx_get_surface(context), 0x7f102000);
    assert_nothing_forbidden();
}

/* Software, a GPU that a container hides, then two GPUs that CUDA numbers the other way round. */
static eglctx_desc simulate_cluster(void) {
    eglctx_desc desc = simulate(MODEL_EGL, (struct sim){0});
    unsetenv("LIBGL_ALWAYS_SOFTWARE");
    model.count = 4;
    for (int i = 0; i < model.count; i++)
        model.devices[i] = (struct model_device){.says_software = i == 0,
                                                 .is_software = i == 0,
                                                 .is_broken = i == 1,
                                                 .cuda = i > 1 ? 4 - i : 0,
                                                 .egl_1_5 = true,
                                                 .core = 46,
                                                 .compat = 46,
                                                 .gives_exact_version = true,
                                                 .error = EGL_BAD_MATCH};
    return desc;
}

TEST(hardware_comes_first_and_the_rest_sleeps) {
    eglctx_context *context = make(simulate_cluster());
    assert_ptr_equal(model.device, &model.devices[2]);
    assert_int_equal(flags_of(context), EGLCTX_HARDWARE);
    assert_int_equal(version_of(context), 46); /* NVIDIA gives no more than it is asked for */
    assert_string_equal(eglctx_get_attempts()->device, "1");
    assert_contains(eglctx_get_attempts()->detail, "EGL_NOT_INITIALIZED");
    assert_int_equal(model.devices[0].wakings + model.devices[3].wakings, 0);
}

static const char *cause_of(eglctx_desc desc) {
    static char cause[2000];
    assert_int_not_equal(attempt(desc), EGLCTX_OK);
    snprintf(cause, sizeof cause, "%.*s", (int)strcspn(eglctx_error_message(), "\n"),
             eglctx_error_message());
    return cause;
}

TEST(a_gpu_that_does_not_start_is_the_cause_and_not_the_software_after_it) {
    eglctx_desc desc = simulate_cluster();
    model.count = 2;
    model.devices[1].cuda = 1;
    desc.require = EGLCTX_HARDWARE;
    assert_contains(cause_of(desc), "EGL_NOT_INITIALIZED");
    assert_null(strstr(cause_of(desc), "software"));
    desc.device = "cuda:0";
    assert_null(strcasestr(cause_of(desc), "mesa"));

    desc = simulate_cluster();
    model.count = 2;
    model.devices[0].core = 33;
    desc.versions[0] = (eglctx_version){EGLCTX_GL_CORE, 4, 6};
    assert_contains(cause_of(desc), "EGL_NOT_INITIALIZED");
    assert_contains(cause_of(desc), "GL 3.3 core");
}

TEST(cuda_ordinals_and_uuids_name_devices) {
    eglctx_desc desc = simulate_cluster();
    const char *names[] = {"software", NULL, "uuid:GPU-a2a2a2a2-a2a2-a2a2-a2a2-a2a2a2a2a2a2",
                           "cuda:0"};
    for (int i = 0; i < 4; i++) {
        if ((desc.device = names[i]) && make(desc))
            assert_ptr_equal(model.device, &model.devices[i]);
    }
    desc.device = "1";
    assert_fails(attempt(desc), NO_DRIVER, "failed to load");
    desc.device = "cuda:2";
    assert_fails(attempt(desc), NO_PLATFORM, "3 (3, cuda:0)");

    const eglctx_device *first;
    assert_ok(eglctx_list_devices(&desc, &first));
    const eglctx_device *third = first->next->next;
    assert_ptr_equal(model.device, &model.devices[3]);
    assert_true(first->software && !third->software && third->cuda_ordinal == 1);
    assert_contains(first->next->problem, "failed to load");
    assert_string_equal(third->uuid, "a2a2a2a2-a2a2-a2a2-a2a2-a2a2a2a2a2a2");
    assert_string_equal(third->driver, "model");
    eglctx_free_devices(first);
}

TEST(cuda_is_asked_only_by_a_request_that_names_it) {
    eglctx_desc desc = simulate("libEGL.so.1", (struct sim){.gpus = {{.is_nvidia = true}}});
    drop(make(desc));
    desc.device = "0";
    drop(make(desc));
    desc.device = "31";
    assert_fails(attempt(desc), NO_PLATFORM, "no device");
    assert_int_equal(sim.cuda_questions, 0);
    desc.device = "cuda:0";
    assert_string_equal(eglctx_get_info(make(desc))->device, "0");
    assert_int_equal(sim.cuda_questions, 1);
}

TEST(a_platform_that_picks_its_device_says_so) {
    eglctx_desc desc = simulate("libEGL.so.1", (struct sim){.hide_display_device = true});
    desc.platform = EGLCTX_PLATFORM_WAYLAND;
    desc.device = "0";
    assert_fails(attempt(desc), UNSUPPORTED, "picks its own device");
    desc.egl_libraries[0] = NULL;
    desc.platform = EGLCTX_PLATFORM_SURFACELESS;
    desc.device = "software";
    assert_ok(attempt(desc));
}

TEST(software_that_waited_keeps_the_preferences_that_it_can) {
    eglctx_desc desc = simulate_cluster();
    desc.versions[0] = (eglctx_version){EGLCTX_GL_CORE, 4, 6};
    desc.versions[1] = (eglctx_version){EGLCTX_GL_CORE, 0, 0};
    desc.prefer = EGLCTX_DEBUG | EGLCTX_FORWARD_COMPATIBLE | EGLCTX_ROBUST_ACCESS;
    model.devices[2].core = 45;
    model.devices[2].is_software = true;
    model.devices[2].refuses = EGLCTX_FORWARD_COMPATIBLE | EGLCTX_ROBUST_ACCESS;
    model.devices[3].is_broken = true;
    eglctx_context *context = make(desc);
    assert_ptr_equal(model.device, &model.devices[2]);
    assert_int_equal(flags_of(context), EGLCTX_DEBUG);
    assert_int_equal(sim.contexts, 1);

    const eglctx_attempt *last = eglctx_get_attempts();
    while (last->next)
        last = last->next;
    assert_int_equal(last->result, EGLCTX_OK);
    assert_int_equal(last->flags, EGLCTX_DEBUG);
}

TEST(bare_egl_1_4_says_what_a_core_profile_needs) {
    eglctx_desc desc = simulate_cluster();
    desc.versions[0] = (eglctx_version){EGLCTX_GL_CORE, 3, 3};
    desc.device = "2";
    model.devices[2].egl_1_5 = false;
    assert_fails(attempt(desc), UNSUPPORTED, "EGL_KHR_create_context");
}

TEST(a_refusal_names_only_the_flag_that_caused_it) {
    eglctx_desc desc = simulate_cluster();
    desc.device = "2";
    desc.require = EGLCTX_DEBUG | EGLCTX_ROBUST_ACCESS | EGLCTX_LOSE_ON_RESET;
    model.devices[2].refuses = EGLCTX_ROBUST_ACCESS;
    assert_fails(attempt(desc), UNSUPPORTED, " with robust-access; ");
}

TEST(a_long_record_says_what_it_left_out) {
    eglctx_desc desc = simulate_cluster();
    int count = 0;
    for (int i = 0; i < EGLCTX_MAX_VERSIONS; i++)
        desc.versions[i].api = EGLCTX_GL_CORE;
    desc.require = EGLCTX_DEBUG;
    for (int i = 0; i < model.count; i++)
        model.devices[i].refuses = EGLCTX_DEBUG;
    assert_fails(attempt(desc), UNSUPPORTED, "debug");
    assert_contains(eglctx_error_message(), " more; EGLCTX_LOG");
    for (const eglctx_attempt *at = eglctx_get_attempts(); at; at = at->next)
        count++;
    assert_int_equal(count, 64);
}

TEST(a_refused_recreate_leaves_a_working_context_as_it_was) {
    eglctx_shutdown();
    sim_start("libEGL.so.1", (struct sim){0});
    eglctx_context *context =
        make((eglctx_desc){.surface = OFFSCREEN(4, 4), .egl_libraries = {SIM_EGL}});
    eglctx_result result = EGLCTX_OK;
    for (int call = 1; !sim.failed || strcmp(sim.failed, "eglCreateContext") != 0; call++) {
        assert_in_range(call, 1, 20);
        GL(ClearStencil)(42);
        sim.fail_call = sim.calls + call;
        result = eglctx_recreate(context, NULL);
    }
    assert_fails(result, UNSUPPORTED, "eglCreateContext");
    assert_int_equal(gl_integer(GL_STENCIL_CLEAR_VALUE), 42);
    assert_ok(eglctx_swap(eglctx_get_surface(context)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(the_layer_does_catch_a_forbidden_attribute),
        RUN(a_pbuffer_stands_in_where_a_surface_is_needed),
        RUN(bare_egl_1_4_behind_a_1_5_client_library_works),
        RUN(nvidias_draw_buffer_is_mended_at_the_first_surface),
        RUN(an_advertised_platform_may_still_fail),
        RUN(nvidia_may_refuse_present_opaque),
        RUN(hardware_comes_first_and_the_rest_sleeps),
        RUN(a_gpu_that_does_not_start_is_the_cause_and_not_the_software_after_it),
        RUN(cuda_ordinals_and_uuids_name_devices),
        RUN(cuda_is_asked_only_by_a_request_that_names_it),
        RUN(a_platform_that_picks_its_device_says_so),
        RUN(software_that_waited_keeps_the_preferences_that_it_can),
        RUN(bare_egl_1_4_says_what_a_core_profile_needs),
        RUN(a_refusal_names_only_the_flag_that_caused_it),
        RUN(a_long_record_says_what_it_left_out),
        RUN(a_refused_recreate_leaves_a_working_context_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Finding and choosing GPUs: on a laptop with two, and on a node that only open can see. */
#include "shim.h"

static const struct {
    const char *node, *pci_address, *pci_id, *renderer;
} gpus[] = {{FIRST_NODE, "0000:00:02.0", "8086:9a49", "TGL"},
            {SECOND_NODE, "0000:03:00.0", "1002:73bf", "radeonsi"}};

TEST(both_gpus_are_listed_with_their_nodes) {
    const eglctx_device *first = NULL;
    assert_ok(eglctx_list_devices(NULL, &first));
    int listings[COUNT(gpus)] = {0};
    for (const eglctx_device *device = first; device; device = device->next) {
        assert_string_equal(device->problem, "");
        if (device->software) {
            assert_contains(device->name, "llvmpipe");
            continue;
        }
        size_t gpu = strcmp(device->render_node, SECOND_NODE) == 0;
        assert_string_equal(device->render_node, gpus[gpu].node);
        assert_string_equal(device->pci_address, gpus[gpu].pci_address);
        assert_contains(device->name, gpus[gpu].renderer);
        listings[gpu]++;
    }
    eglctx_free_devices(first);
    assert_true(listings[0] == 1 && listings[1] == 1);
}

static void assert_work_goes_to(size_t gpu, eglctx_desc desc) {
    desc.surface = (eglctx_surface_desc)OFFSCREEN(64, 64);
    eglctx_context *context = make(desc);
    assert_string_equal(eglctx_get_info(context)->device, gpus[gpu].node);
    assert_contains(eglctx_get_info(context)->gl_renderer, gpus[gpu].renderer);
    const int before[] = {kernel()->submissions[0], kernel()->submissions[1]};
    fill(0x108030ff);
    GL(Finish)();
    assert_true(kernel()->submissions[gpu] > before[gpu]);
    assert_int_equal(kernel()->submissions[!gpu], before[!gpu]);
    drop(context);
}

TEST(the_named_gpu_gets_the_work) {
    for (size_t gpu = 0; gpu < COUNT(gpus); gpu++) {
        const char *names[] = {gpus[gpu].node, gpus[gpu].pci_address, gpus[gpu].pci_id};
        for (size_t i = 0; i < COUNT(names); i++) {
            assert_work_goes_to(gpu, (eglctx_desc){.device = names[i]});
            assert_work_goes_to(gpu,
                                (eglctx_desc){.device = names[i], .platform = EGLCTX_PLATFORM_GBM});
        }
    }
}

TEST(a_gpu_comes_before_software_unless_that_is_named) {
    assert_true(flags_of(make((eglctx_desc){0})) & EGLCTX_HARDWARE);
    eglctx_context *software = make((eglctx_desc){.device = "software"});
    assert_contains(eglctx_get_info(software)->gl_renderer, "llvmpipe");
    assert_false(flags_of(software) & EGLCTX_HARDWARE);
}

TEST(a_node_that_opens_is_used) {
    assert_is_the_beds_gpu(make((eglctx_desc){.device = "0"}));
    assert_is_the_beds_gpu(make((eglctx_desc){.platform = EGLCTX_PLATFORM_GBM}));
}

TEST(an_old_gpu_is_the_cause_and_not_the_software_after_it) {
    unsetenv("EGLCTX_DEVICE");
    eglctx_desc desc = {.versions = {{EGLCTX_GL_CORE, 4, 3}}, .require = EGLCTX_HARDWARE};
    assert_int_equal(attempt(desc), EGLCTX_ERROR_UNSUPPORTED);
    char *cause = strndup(eglctx_error_message(), strcspn(eglctx_error_message(), "\n"));
    assert_contains(cause, "GL 4.2 core");
    assert_contains(cause, getenv("TEST_RENDERER"));
    assert_null(strstr(cause, "llvmpipe"));
    free(cause);
}

int main(void) {
    const struct CMUnitTest on_old_gpu[] = {
        RUN(an_old_gpu_is_the_cause_and_not_the_software_after_it)};
    const struct CMUnitTest on_laptop[] = {
        RUN(both_gpus_are_listed_with_their_nodes),
        RUN(the_named_gpu_gets_the_work),
        RUN(a_gpu_comes_before_software_unless_that_is_named),
    };
    const struct CMUnitTest on_bare_shim[] = {RUN(a_node_that_opens_is_used)};
    if (on("crocus"))
        return cmocka_run_group_tests(on_old_gpu, NULL, NULL);
    if (on("laptop"))
        return cmocka_run_group_tests(on_laptop, NULL, NULL);
    return cmocka_run_group_tests(on_bare_shim, NULL, NULL);
}

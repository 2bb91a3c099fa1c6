/* Finding and choosing GPUs: on a laptop with two, and on a node that only open can see. */
#include "shim.h"

#include "../sim/sim.h"

#include <sys/wait.h>
#include <unistd.h>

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

/* In a child, because the driver asks about each GPU only once in a process. */
static void assert_opens_only(int gpu, const char *device, const char *prime) {
    pid_t child = fork();
    if (!child) {
        if (prime)
            setenv("DRI_PRIME", prime, 1);
        eglctx_context *context = NULL;
        if (eglctx_create(&(eglctx_desc){.device = device}, &context))
            _exit(1);
        if (!strstr(eglctx_get_info(context)->gl_renderer,
                    gpu < 0 ? "llvmpipe" : gpus[gpu].renderer))
            _exit(2);
        /* For DRI_PRIME, Mesa itself opens the other GPU too. */
        _exit(!prime && ((gpu != 0 && kernel()->opens[0]) || (gpu != 1 && kernel()->opens[1])) ? 3
                                                                                               : 0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
}

TEST(only_the_gpu_that_is_used_is_opened) {
    assert_opens_only(1, NULL, NULL);
    assert_opens_only(0, FIRST_NODE, NULL);
    assert_opens_only(0, gpus[0].pci_address, NULL);
    assert_opens_only(-1, "software", NULL);
}

TEST(dri_prime_chooses_unless_a_device_is_named) {
    assert_opens_only(0, NULL, "pci-0000_00_02_0");
    assert_opens_only(1, NULL, "pci-0000_03_00_0");
    assert_opens_only(1, SECOND_NODE, "pci-0000_00_02_0");
}

TEST(contexts_on_one_gbm_node_share_one_driver) {
    eglctx_desc desc = {
        .platform = EGLCTX_PLATFORM_GBM, .device = SECOND_NODE, .surface = OFFSCREEN(64, 64)};
    eglctx_context *first = make(desc);
    int opens = kernel()->opens[1];
    assert_ptr_equal(eglctx_get_info(make(desc))->egl_display, eglctx_get_info(first)->egl_display);
    drop(first);
    assert_work_goes_to(1, desc);
    assert_int_equal(kernel()->opens[1], opens);
}

TEST(an_srgb_surface_that_cannot_be_had_costs_no_driver_context) {
    eglctx_desc desc = {.device = FIRST_NODE, .prefer = EGLCTX_DEBUG, .surface = OFFSCREEN(64, 64)};
    drop(make(desc));
    uint32_t before = kernel()->last_context;
    drop(make(desc));
    uint32_t for_one = kernel()->last_context - before;
    desc.prefer |= EGLCTX_SRGB;
    assert_int_equal(flags_of(make(desc)), EGLCTX_DEBUG | EGLCTX_HARDWARE);
    assert_true(for_one > 0);
    assert_int_equal(kernel()->last_context - before, 2 * for_one);
}

/* The second GPU's kernel driver is NVIDIA's on this bed, and its EGL is simulated. */
TEST(a_gpu_for_which_nvidia_names_no_node_is_listed_once) {
    sim_start("libEGL.so.1", (struct sim){.gpus = {{.is_nvidia = true}}});
    const eglctx_device *first = NULL;
    assert_ok(eglctx_list_devices(&(eglctx_desc){.egl_libraries = {SIM_EGL}}, &first));
    assert_non_null(first);
    int count = 0;
    for (const eglctx_device *device = first; device; device = device->next, count++) {
        assert_int_equal(device->index, count);
        assert_string_not_equal(device->render_node, SECOND_NODE);
    }
    assert_int_equal(first->cuda_ordinal, 0);
    eglctx_free_devices(first);
    assert_int_equal(count, 3);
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
        RUN(only_the_gpu_that_is_used_is_opened), /* these two fork, and so come first */
        RUN(dri_prime_chooses_unless_a_device_is_named),
        RUN(contexts_on_one_gbm_node_share_one_driver),
        RUN(an_srgb_surface_that_cannot_be_had_costs_no_driver_context),
        RUN(both_gpus_are_listed_with_their_nodes),
        RUN(the_named_gpu_gets_the_work),
        RUN(a_gpu_comes_before_software_unless_that_is_named),
    };
    const struct CMUnitTest on_bare_shim[] = {RUN(a_node_that_opens_is_used)};
    const struct CMUnitTest on_nvidia[] = {
        RUN(a_gpu_for_which_nvidia_names_no_node_is_listed_once)};
    if (on("nvidiakernel"))
        return cmocka_run_group_tests(on_nvidia, NULL, NULL);
    if (on("crocus"))
        return cmocka_run_group_tests(on_old_gpu, NULL, NULL);
    if (on("laptop"))
        return cmocka_run_group_tests(on_laptop, NULL, NULL);
    return cmocka_run_group_tests(on_bare_shim, NULL, NULL);
}

/* The GPU that plain EGL has found is listed once, and each of its names leads to it. */
#include "driver.h"

static void assert_leads_to_the_gpu(const char *prefix, const char *id) {
    if (!*id)
        return;
    char name[96];
    (void)snprintf(name, sizeof name, "%s%s", prefix, id);
    print_message("%s\n", name);
    eglctx_context *context = make((eglctx_desc){.device = name, .surface = OFFSCREEN(4, 4)});
    assert_string_equal((const char *)GL(GetString)(GL_RENDERER), driver.renderer);
    assert_true(flags_of(context) & EGLCTX_HARDWARE);
    fill(0x108030ff);
    assert_pixel(3, 3, 0x108030ff);
    drop(context);
}

TEST(the_gpu_is_listed_once_and_each_of_its_names_leads_to_it) {
    const eglctx_device *first = NULL;
    int listings = 0;
    assert_ok(eglctx_list_devices(NULL, &first));
    for (const eglctx_device *device = first; device; device = device->next) {
        char index[16], ordinal[16] = "";
        (void)snprintf(index, sizeof index, "%d", device->index);
        if (strcmp(driver.device, device->render_node) != 0 &&
            strcmp(driver.device, device->card_node) != 0 && strcmp(driver.device, index) != 0)
            continue;
        listings++;
        assert_string_equal(device->problem, "");
        assert_false(device->software);
        if (device->cuda_ordinal >= 0)
            (void)snprintf(ordinal, sizeof ordinal, "%d", device->cuda_ordinal);
        assert_leads_to_the_gpu("", index);
        assert_leads_to_the_gpu("", device->render_node);
        assert_leads_to_the_gpu("pci:", device->pci_address);
        assert_leads_to_the_gpu("uuid:", device->uuid);
        assert_leads_to_the_gpu("cuda:", ordinal);
    }
    eglctx_free_devices(first);
    assert_int_equal(listings, 1);
}

TEST(a_request_that_names_no_device_gets_hardware) {
    assert_true(flags_of(make((eglctx_desc){.device = "auto"})) & EGLCTX_HARDWARE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(the_gpu_is_listed_once_and_each_of_its_names_leads_to_it),
        RUN(a_request_that_names_no_device_gets_hardware),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

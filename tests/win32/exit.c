/* eglctx_shutdown is optional. */
#include "screen.h"

#include <windows.h>

static int draw_and_return(void) {
    eglctx_context *context;
    if (eglctx_create(&(eglctx_desc){.surface = WINDOW(640, 480)}, &context) != EGLCTX_OK)
        return 1;
    fill(0x108030ff);
    eglctx_result result = eglctx_swap(eglctx_get_surface(context));
    eglctx_destroy(context);
    return result == EGLCTX_OK ? 42 : 1;
}

/* With plain EGL, about one in three dies of a signal. */
TEST(a_program_may_draw_and_end_at_once) {
    char path[MAX_PATH];
    char command[] = "child draw";
    assert_int_not_equal(GetModuleFileNameA(NULL, path, sizeof path), 0);
    for (int run = 0; run < 8; run++) {
        STARTUPINFOA startup = {.cb = sizeof startup};
        PROCESS_INFORMATION child;
        DWORD status = 0;
        assert_true(
            CreateProcessA(path, command, NULL, NULL, FALSE, 0, NULL, NULL, &startup, &child));
        WaitForSingleObject(child.hProcess, INFINITE);
        GetExitCodeProcess(child.hProcess, &status);
        assert_int_equal(status, 42);
    }
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        RUN(a_program_may_draw_and_end_at_once),
    };
    (void)argv;
    return argc > 1 ? draw_and_return() : cmocka_run_group_tests(tests, NULL, NULL);
}

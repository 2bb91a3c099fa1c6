/* What the drivers do by themselves, shown with plain EGL and no eglctx. docs/platforms.md reports
 * both; Mesa 25 no longer has the first. */
#include "test.h"

#include <X11/Xlib.h>
#include <dlfcn.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define PLAIN(name) ((__typeof__(&name))dlsym(library, #name))

enum { SURVIVED = 50, NOT_SET_UP };

static int draw_with_plain_egl(const char *path, Window window, pid_t server_to_kill) {
    void *library = dlopen(path, RTLD_LAZY);
    Display *server = XOpenDisplay(NULL);
    EGLConfig config;
    EGLint count = 0, gles2[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};
    if (!library || !server)
        return NOT_SET_UP;
    window = window ? window
                    : XCreateSimpleWindow(server, DefaultRootWindow(server), 0, 0, 9, 9, 0, 0, 0);
    XSync(server, False);
    EGLDisplay display = PLAIN(eglGetDisplay)(server);
    if (!PLAIN(eglInitialize)(display, NULL, NULL) ||
        !PLAIN(eglChooseConfig)(display,
                                (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE},
                                &config, 1, &count) ||
        !count)
        return NOT_SET_UP;
    EGLSurface surface = PLAIN(eglCreateWindowSurface)(display, config, window, NULL);
    PLAIN(eglMakeCurrent)
    (display, surface, surface, PLAIN(eglCreateContext)(display, config, NULL, gles2));
    if (server_to_kill)
        kill(server_to_kill, SIGKILL);
    for (int frame = 0; frame < 500; frame++, usleep(10000))
        PLAIN(eglSwapBuffers)(display, surface);
    return SURVIVED;
}

static int status_of_child(const char *path, Window window, pid_t server_to_kill) {
    int status = -1;
    pid_t child = fork();
    if (!child) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        (void)signal(SIGSEGV, SIG_DFL);
        (void)signal(SIGPIPE, SIG_IGN);
        _exit(draw_with_plain_egl(path, window, server_to_kill));
    }
    waitpid(child, &status, 0);
    return status;
}

TEST(mesa_crashes_on_a_window_that_does_not_exist) {
    int status = status_of_child("libEGL.so.1", 0x7654321, 0);
    skip_unless(!WIFEXITED(status) || WEXITSTATUS(status) != SURVIVED, "this Mesa has been mended");
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGSEGV);
}

TEST(angle_exits_through_xlib_when_the_server_dies) {
    const char *server = getenv("TEST_SERVER_PID");
    assert_non_null(server);
    int status = status_of_child(getenv("TEST_ANGLE"), 0, (pid_t)strtol(server, NULL, 10));
    assert_true(WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(mesa_crashes_on_a_window_that_does_not_exist),
        RUN(angle_exits_through_xlib_when_the_server_dies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

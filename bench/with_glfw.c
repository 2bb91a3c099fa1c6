#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include "contender.h"

static int motions;

static void count_motion(GLFWwindow *window, double x, double y) {
    (void)window, (void)x, (void)y;
    motions++;
}

static void *open_context(enum place place) {
    require(place != HEADLESS && glfwInit());
    glfwWindowHint(GLFW_CONTEXT_CREATION_API, GLFW_EGL_CONTEXT_API);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(640, 480, "", NULL, NULL);
    require(window);
    glfwSetCursorPosCallback(window, count_motion);
    glfwMakeContextCurrent(window);
    glfwSwapInterval(wants_vsync);
    return window;
}

static void *find(const char *name) {
    return (void *)glfwGetProcAddress(name);
}

static void swap_and_poll(void *window) {
    glfwSwapBuffers(window);
    glfwPollEvents();
}

static int take_motion(void *window, int timeout_ms) {
    (void)window;
    motions = 0;
    if (timeout_ms)
        glfwWaitEventsTimeout(timeout_ms / 1000.0);
    else
        glfwPollEvents();
    return motions;
}

static void *add_palette(void *window) {
    GLFWwindow *palette = glfwCreateWindow(200, 150, "palette", NULL, window);
    require(palette);
    glfwMakeContextCurrent(palette);
    glfwSwapInterval(0);
    return palette;
}

static void draw_window(void *window, void *palette) {
    glfwMakeContextCurrent(palette ? palette : window);
    clear_window();
    glfwSwapBuffers(palette ? palette : window);
}

const struct contender contender = {.open = open_context,
                                    .find = find,
                                    .swap_and_poll = swap_and_poll,
                                    .take_motion = take_motion,
                                    .add_palette = add_palette,
                                    .draw_window = draw_window};

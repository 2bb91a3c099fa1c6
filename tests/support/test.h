/* What every test program shares. GL is reached as GL(Clear)(...), with Khronos's prototypes. */
#ifndef TESTS_TEST_H
#define TESTS_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <eglctx.h>

#include <cmocka.h>

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#define GL(name) ((__typeof__(&gl##name))eglctx_get_proc_address("gl" #name))
#define EGL(name) ((__typeof__(&egl##name))eglctx_get_proc_address("egl" #name))
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define ROBUST_INIT_ANGLE 0x3453

#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN(name) cmocka_unit_test_teardown(name, clean_up)

/* cmocka's own does not tell a static analyser that it never returns on failure. */
#undef assert_non_null
#define assert_non_null(pointer)                                                                   \
    ((pointer) ? (void)0 : (_assert_true(0, #pointer, __FILE__, __LINE__), abort()))

/* cmocka 2 has a new name for this, and warns of the old one. */
#ifdef assert_int_in_range
#undef assert_in_range
#define assert_in_range assert_int_in_range
#endif

#define assert_ok(call) expect_result(call, EGLCTX_OK, "", __FILE__, __LINE__)
/* The message's first line must hold `text`. */
#define assert_fails(call, result, text)                                                           \
    expect_result(call, EGLCTX_ERROR_##result, text, __FILE__, __LINE__)
#define assert_contains(text, part) expect_part(text, part, __FILE__, __LINE__)

void expect_result(eglctx_result got, eglctx_result wanted, const char *text, const char *file,
                   int line);
void expect_part(const char *text, const char *part, const char *file, int line);

/* Whether the test runs on this bed of tests/beds/run.sh. */
bool on(const char *bed);

/* Says that this bed cannot make a check, and why. The second also skips the rest of the test. */
#define left_out(reason) print_message("left out: %s\n", reason)
#define skip_unless(condition, reason) ((condition) ? (void)0 : (left_out(reason), (void)skip()))

/* OWN_WINDOWS is the build's EGLCTX_OWN_WINDOWS. */
#define needs_own_windows() skip_unless(OWN_WINDOWS, "this build has no windows of its own")

/* Whether the bed has a display server, and the build has windows to put on it. */
bool has_desktop(void);

/* A context that clean_up destroys, unless drop has. */
eglctx_context *make(eglctx_desc desc);
void drop(eglctx_context *context);
/* For requests that should fail; it checks that no context comes back with an error. */
eglctx_result attempt(eglctx_desc desc);
int clean_up(void **state);

#define OFFSCREEN(w, h)                                                                            \
    { .kind = EGLCTX_SURFACE_OFFSCREEN, .width = (w), .height = (h) }

int version_of(const eglctx_context *context); /* 4.5 as 45 */
eglctx_flags flags_of(const eglctx_context *context);
GLint gl_integer(GLenum name);
void assert_box(GLenum name, int x, int y, int width, int height);
/* Colours are 0xRRGGBBAA. */
void fill(uint32_t color);
uint32_t pixel_at(int x, int y);

/* The drivers on Mesa's DRM shim do all but draw. There these read the pixels, and compare none. */
bool bed_draws(void);
#define assert_pixel(x, y, color) expect_pixel(x, y, color, __FILE__, __LINE__)
void expect_pixel(int x, int y, uint32_t color, const char *file, int line);
void assert_all_zero(int width, int height);

void bind_new_framebuffer(int width, int height, const void *pixels);
bool has_usable_device(const eglctx_device *first);
int count_open_files(void);
int64_t now_ms(void);

#endif

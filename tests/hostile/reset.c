/* The loss of one context, which ANGLE can be asked for. lost_device.c loses them all. */
#include "screen.h"

static void lose_context(GLenum status) {
    ((void(EGLCTX_CALL *)(GLenum, GLenum))eglctx_get_proc_address("glLoseContextCHROMIUM"))(
        status, GL_INNOCENT_CONTEXT_RESET);
}

TEST(a_surfaceless_program_can_ask_who_was_guilty) {
    const GLenum statuses[] = {GL_GUILTY_CONTEXT_RESET, GL_INNOCENT_CONTEXT_RESET,
                               GL_UNKNOWN_CONTEXT_RESET};
    eglctx_reset cause = EGLCTX_RESET_UNKNOWN;
    assert_fails(eglctx_check_reset(make((eglctx_desc){0}), NULL), UNSUPPORTED, "lose-on-reset");
    eglctx_context *context = make((eglctx_desc){.require = EGLCTX_LOSE_ON_RESET});
    for (size_t i = 0; i < COUNT(statuses); i++) {
        assert_ok(eglctx_check_reset(context, &cause));
        assert_int_equal(cause, EGLCTX_RESET_NONE);
        lose_context(statuses[i]);
        for (int again = 0; again < 2; again++) {
            assert_fails(eglctx_check_reset(context, &cause), CONTEXT_LOST, "eglctx_recreate");
            assert_int_equal(cause, EGLCTX_RESET_GUILTY + i);
        }
        assert_ok(eglctx_recreate(context, NULL));
    }
}

TEST(swap_reports_the_loss_and_the_surface_is_kept) {
    for (int window = 0; window < 1 + OWN_WINDOWS; window++) {
        eglctx_context *context =
            make((eglctx_desc){.require = EGLCTX_LOSE_ON_RESET | EGLCTX_ROBUST_INIT,
                               .surface = window ? (eglctx_surface_desc)WINDOW(200, 120)
                                                 : (eglctx_surface_desc)OFFSCREEN(200, 120)});
        eglctx_surface *surface = eglctx_get_surface(context);
        uintptr_t native = eglctx_surface_get_info(surface)->native_window;
        eglctx_flags flags = flags_of(context);
        draw_frame(surface, 0x7f1020ff);
        lose_context(GL_GUILTY_CONTEXT_RESET);
        assert_fails(eglctx_swap(surface), CONTEXT_LOST, "reset");
        assert_ok(eglctx_recreate(context, NULL));
        assert_int_equal(flags_of(context), flags);
        assert_int_equal(eglctx_surface_get_info(surface)->native_window, native);
        assert_box(GL_VIEWPORT, 0, 0, 200, 120);
        fill(0x108030ff);
        assert_pixel(5, 5, 0x108030ff);
        assert_true(!window || show(context, surface, 0x108030ff).pixels);
        drop(context);
    }
}

TEST(a_share_group_is_rebuilt_parent_first) {
    eglctx_context *parent = make((eglctx_desc){.require = EGLCTX_LOSE_ON_RESET});
    eglctx_context *child = make((eglctx_desc){.share = parent});
    lose_context(GL_GUILTY_CONTEXT_RESET);
    assert_ok(eglctx_recreate(parent, NULL));
    bind_new_framebuffer(1, 1, NULL);
    GLuint texture = (GLuint)gl_integer(GL_TEXTURE_BINDING_2D);
    assert_fails(eglctx_recreate(child, child), INVALID, "share");
    assert_ok(eglctx_recreate(child, parent));
    assert_true(GL(IsTexture)(texture));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(a_surfaceless_program_can_ask_who_was_guilty),
        RUN(swap_reports_the_loss_and_the_surface_is_kept),
        RUN(a_share_group_is_rebuilt_parent_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

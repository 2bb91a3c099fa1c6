/* What keys mean in the user's layout, and the modifiers after each event. The Windows tests run
 * these bodies too. */
#include "game.h"

static struct game game;

/* Wine reads the layout when a program starts, so there the bed sets it. */
static void open_with_layout(const char *layout, const char *variant, const char *option) {
    if (on("wine"))
        skip_unless(!*option && !*variant && strcmp(layout, on("german") ? "de" : "us") == 0,
                    "Wine keeps the layout that it started with");
    open_game(&game, (eglctx_surface_desc)WINDOW(300, 200));
    user("key %d", KEY(LEFT_SHIFT)); /* so that the test keyboard is the one whose layout is set */
    if (on("nestedsway"))
        assert_true(shell("swaymsg -q 'input * xkb_variant \"\"; input * xkb_layout %s; "
                          "input * xkb_variant \"%s\"; input * xkb_options \"%s\"'",
                          layout, variant, option));
    /* A nested compositor takes its locks from the X server. */
    if (!on("wine"))
        assert_true(
            shell("LD_LIBRARY_PATH= setxkbmap -display $TEST_XDISPLAY -layout %s -variant '%s' "
                  "-option '' -option '%s'",
                  layout, variant, option));
    play_for(&game, 300);
}

static eglctx_event change_key(eglctx_event_type type, eglctx_key key) {
    forget_events(&game);
    user("%s %d", type == EGLCTX_EVENT_KEY_DOWN ? "keydown" : "keyup", key + 8);
    play_until(&game, game.seen[type] && game.last[type].key == key);
    return game.last[type];
}

#define press(name) change_key(EGLCTX_EVENT_KEY_DOWN, EGLCTX_KEY_##name)
#define release(name) change_key(EGLCTX_EVENT_KEY_UP, EGLCTX_KEY_##name)

#define assert_means(name, meaning)                                                                \
    do {                                                                                           \
        assert_int_equal(press(name).layout_key, EGLCTX_KEY_##meaning);                            \
        assert_int_equal(release(name).layout_key, EGLCTX_KEY_##meaning);                          \
    } while (0)

TEST(german_keys_have_their_meanings) {
    open_with_layout("de", "", "");
    assert_means(Y, Z);
    assert_means(SLASH, MINUS);

    assert_means(PAD_MINUS, PAD_MINUS);
    press(LEFT_SHIFT);
    assert_means(SLASH, MINUS);
    release(LEFT_SHIFT);
    if (on("wine")) {
        left_out("under Wine, an umlaut gives text but no key");
        return;
    }
    assert_means(SEMICOLON, SEMICOLON); /* an umlaut */
    assert_means(EQUAL, EQUAL);         /* a dead key */
}

TEST(french_keys_have_their_meanings) {
    open_with_layout("fr", "", "");
    assert_means(Q, A);
    assert_means(M, COMMA);
    assert_means(1, 1); /* an ampersand */
    assert_means(4, 4); /* an apostrophe */
    assert_means(6, 6); /* a minus */
}

/* These have punctuation where no other key could stand for the letter. */
TEST(hebrew_greek_and_thai_keep_every_shortcut) {
    open_with_layout("il", "", "");
    assert_means(Q, Q);
    assert_means(W, W);
    drop(game.context);
    open_with_layout("gr", "", "");
    assert_means(Q, Q);
    drop(game.context);
    open_with_layout("th", "", "");
    assert_means(2, 2);
    assert_means(3, 3);
}

TEST(dvorak_keys_have_their_meanings) {
    open_with_layout("us", "dvorak", "");
    assert_means(Z, SEMICOLON);
    assert_means(SLASH, Z);
    assert_means(W, COMMA);
}

TEST(cyrillic_letters_mean_their_places) {
    open_with_layout("ru", "", "");
    assert_means(C, C);
    assert_means(SLASH, PERIOD);
}

TEST(a_remapped_key_has_its_new_meaning) {
    open_with_layout("us", "", "caps:swapescape");
    assert_means(CAPS_LOCK, ESCAPE);
    assert_int_equal(game.last[EGLCTX_EVENT_KEY_UP].modifiers, 0);
}

TEST(modifiers_are_those_after_the_event) {
    open_with_layout("us", "", "");
    assert_int_equal(press(LEFT_CTRL).modifiers, EGLCTX_MOD_CTRL);
    assert_int_equal(press(RIGHT_CTRL).modifiers, EGLCTX_MOD_CTRL);
    assert_int_equal(release(LEFT_CTRL).modifiers, EGLCTX_MOD_CTRL);
    assert_int_equal(press(LEFT_SHIFT).modifiers, EGLCTX_MOD_CTRL | EGLCTX_MOD_SHIFT);
    assert_int_equal(release(RIGHT_CTRL).modifiers, EGLCTX_MOD_SHIFT);
    assert_int_equal(release(LEFT_SHIFT).modifiers, 0);
    assert_int_equal(press(RIGHT_ALT).modifiers, EGLCTX_MOD_ALT);
    assert_int_equal(release(RIGHT_ALT).modifiers, 0);
    for (int is_on = 1; is_on >= 0; is_on--) {
        assert_int_equal(press(CAPS_LOCK).modifiers, is_on ? EGLCTX_MOD_CAPS_LOCK : 0);
        assert_int_equal(release(CAPS_LOCK).modifiers, is_on ? EGLCTX_MOD_CAPS_LOCK : 0);
    }
}

TEST(caps_lock_can_be_ctrl) {
    open_with_layout("us", "", "ctrl:nocaps");
    eglctx_event event = press(CAPS_LOCK);
    assert_true(event.layout_key == EGLCTX_KEY_LEFT_CTRL && event.modifiers == EGLCTX_MOD_CTRL);
    assert_int_equal(release(CAPS_LOCK).modifiers, 0);
    drop(game.context);

    skip_unless(!on("noxkbx11"),
                "the core keymap has only a key's symbols, which this option keeps");
    open_with_layout("us", "", "caps:ctrl_modifier");
    assert_int_equal(press(CAPS_LOCK).modifiers, EGLCTX_MOD_CTRL);
    assert_int_equal(release(CAPS_LOCK).modifiers, 0);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        RUN(german_keys_have_their_meanings),           RUN(french_keys_have_their_meanings),
        RUN(hebrew_greek_and_thai_keep_every_shortcut), RUN(dvorak_keys_have_their_meanings),
        RUN(cyrillic_letters_mean_their_places),        RUN(a_remapped_key_has_its_new_meaning),
        RUN(modifiers_are_those_after_the_event),       RUN(caps_lock_can_be_ctrl),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* What the windows do with plain data: encodings, offers of a size, and the queue of events. */
#include "test.h"

#include "window/common/event_queue.h"
#include "window/common/transfer.h"
#include "window/wayland/offers.h"

#define BAD "\xef\xbf\xbd"

TEST(text_is_decoded_by_its_type) {
    static const struct {
        const char *type, *bytes, *text;
    } cases[] = {
        {"UTF8_STRING", "\xc3\xa9\xe9", "\xc3\xa9" BAD},
        {"STRING", "\xc3\xa9", "\xc3\x83\xc2\xa9"},
        {"text/plain", "\xc3\xa9", "\xc3\xa9"},
        {"text/plain", "caf\xe9", "caf\xc3\xa9"},
        {"COMPOUND_TEXT", "\xe9\033%G\xe2\x82\xac\033%@!", "\xc3\xa9\xe2\x82\xac!"},
        {"COMPOUND_TEXT", "a\033-L\xb0\033-A\xe9", "a" BAD "\xc3\xa9"},
        {"COMPOUND_TEXT", "\033$(B$\"\033(Ba\033(", BAD BAD "a"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[64];
        enum eglctx__encoding encoding = eglctx__find_text_type(cases[i].type)->encoding;
        assert_int_equal(eglctx__decode_text(encoding, cases[i].bytes, text),
                         strlen(cases[i].text));
        assert_string_equal(text, cases[i].text);
    }
}

TEST(a_pause_of_our_own_is_not_held_against_a_sender) {
    struct eglctx__transfer transfer;
    eglctx__transfer_begin(&transfer);
    int checks = 0;
    for (; transfer.is_running; checks++) {
        transfer.checked_at -= 60000;
        (void)eglctx__transfer_check_time(&transfer);
    }
    assert_int_equal(transfer.result, EGLCTX_ERROR_BUSY);
    assert_in_range(checks, 10, 20);
}

/* ---- Offers. The window has shown frames of 300x200 and then of 400x300 ---- */

static struct wayland_offers offers;

static void begin_offers(struct wayland_offers start) {
    offers = start;
    eglctx__wayland_note_shown_size(&offers, (struct eglctx__size){300, 200});
    eglctx__wayland_note_shown_size(&offers, (struct eglctx__size){400, 300});
}

static bool takes(int width, int height, uint32_t state_bits) {
    const struct wayland_configuration offer = {{.size = {width, height}}, state_bits};
    return eglctx__wayland_judge_offer(&offers, &offer, (struct eglctx__size){400, 300});
}

TEST(only_an_offer_that_is_known_to_be_an_echo_is_dropped) {
    begin_offers((struct wayland_offers){.has_unsent_size = true});
    assert_false(takes(300, 200, 0));
    assert_true(takes(800, 600, 0));
    offers.has_unsent_size = false;
    assert_false(takes(800, 600, 1));
    assert_true(takes(800, 600, 1));
    assert_true(takes(300, 200, 1));
    assert_true(takes(396, 273, 1));

    begin_offers((struct wayland_offers){.last.report.tiled = true});
    assert_false(takes(300, 200, 0));
    begin_offers((struct wayland_offers){.last.report.tiled = true});
    assert_true(takes(500, 200, 0));
}

TEST(what_fullscreen_leaves_behind_is_recognised) {
    begin_offers((struct wayland_offers){.may_be_by_sway = true, .last.report.fullscreen = true});
    assert_false(takes(640, 480, 0));
    assert_false(takes(396, 273, 0));
    assert_true(takes(350, 250, 0));

    begin_offers((struct wayland_offers){.last.report.fullscreen = true});
    assert_false(takes(640, 480, 0));
    assert_true(takes(396, 273, 0)); /* elsewhere, that is the user's choice */

    begin_offers((struct wayland_offers){.last.report.fullscreen = true});
    assert_false(takes(300, 200, 0));
    assert_false(takes(300, 200, 0)); /* sway 1.7 says it twice */
    assert_true(takes(300, 200, 0));

    begin_offers((struct wayland_offers){
        .last.report.fullscreen = true, .is_by_libdecor = true, .has_unsent_size = true});
    assert_false(takes(300, 224, 0));
    assert_false(takes(300, 176, 0));
    assert_true(takes(320, 176, 0));
}

/* ---- The queue ---- */

TEST(the_queue_keeps_its_order_up_to_its_limit) {
    enum { LIMIT = 262144 };
    struct eglctx__event_queue *queue = NULL;
    eglctx_event event = {.type = EGLCTX_EVENT_TEXT};
    assert_ok(eglctx__queue_create(-1, &queue));
    for (int round = 0; round < 2; round++) {
        assert_true(eglctx__queue_push(queue, event) && eglctx__queue_pop(queue, &event));
        for (event.width = 0; eglctx__queue_push(queue, event); event.width++)
            assert_true(event.width < LIMIT);
        int count = 0;
        for (; eglctx__queue_pop(queue, &event); count++)
            assert_int_equal(event.width, count);
        assert_int_equal(count, LIMIT);
    }
    eglctx__queue_destroy(queue);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(text_is_decoded_by_its_type),
        RUN(a_pause_of_our_own_is_not_held_against_a_sender),
        RUN(only_an_offer_that_is_known_to_be_an_echo_is_dropped),
        RUN(what_fullscreen_leaves_behind_is_recognised),
        RUN(the_queue_keeps_its_order_up_to_its_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

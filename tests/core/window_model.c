/* The window model by itself. Each story is a list of steps, with the requests that each must
 * cause.
 *
 * Wishes: "show", "hide", "full", "windowed", "size W", "lock", "free", "max", "min", "normal". The
 * world: "focus", "blur", "wait" (past any time limit), "fail" (the next request does), "blind" (as
 * Wayland), "hold" (the states, for a while), and "=W" for a report of that width, with any of f,
 * m, i, t and d after it for fullscreen, maximised, iconic, tiled and dragged. After a ">" come the
 * requests, and "?W" checks the wanted width. */
#include "test.h"

#include "window/wayland/states.h"

struct story {
    struct eglctx__window_model model;
    struct wayland_states wayland; /* the back end with the most to add */
    int64_t now;
    bool focused, fails, is_blind;
};

static void report(struct story *story, const char *text) {
    char *states;
    int width = (int)strtol(text, &states, 10);
    struct eglctx__window_report report = {.size = {width, width},
                                           .fullscreen = strchr(states, 'f'),
                                           .maximized = strchr(states, 'm'),
                                           .minimized = strchr(states, 'i'),
                                           .tiled = strchr(states, 't'),
                                           .dragged = strchr(states, 'd')};
    eglctx__model_report(&story->model, &report);
}

static void take_step(struct story *story, const char *step) {
    struct eglctx__window_model *model = &story->model;
    int number = (int)strtol(step + strcspn(step, "0123456789"), NULL, 10);
    bool restores = !strcmp(step, "show") || !strcmp(step, "max") || !strcmp(step, "normal");
    if (restores && story->is_blind && story->wayland.may_be_minimized)
        eglctx__model_want_showing_anew(model);
    if (!strcmp(step, "focus"))
        eglctx__wayland_note_focus(&story->wayland);

    if (!strcmp(step, "show") || !strcmp(step, "hide"))
        eglctx__model_want_visible(model, *step == 's');
    else if (!strcmp(step, "full") || !strcmp(step, "windowed"))
        eglctx__model_want_fullscreen(model, *step == 'f');
    else if (!strcmp(step, "lock") || !strcmp(step, "free"))
        eglctx__model_want_cursor(model, *step == 'l' ? EGLCTX_CURSOR_LOCKED : EGLCTX_CURSOR_SHOWN);
    else if (!strcmp(step, "focus") || !strcmp(step, "blur"))
        story->focused = *step == 'f';
    else if (!strncmp(step, "size", 4))
        eglctx__model_want_size(model, (struct eglctx__size){number, number});
    else if (!strcmp(step, "max") || !strcmp(step, "min"))
        eglctx__model_want_state(model, step[1] == 'a' ? EGLCTX_WINDOW_MAXIMIZED
                                                       : EGLCTX_WINDOW_MINIMIZED);
    else if (!strcmp(step, "normal"))
        eglctx__model_want_state(model, EGLCTX_WINDOW_NORMAL);
    else if (!strcmp(step, "blind"))
        story->is_blind = true;
    else if (!strcmp(step, "wait"))
        story->now += 2 * (int64_t)EGLCTX_ANSWER_MS;
    else if (!strcmp(step, "hold"))
        story->wayland.held_until = story->now + EGLCTX_ANSWER_MS;
    else if (!strcmp(step, "fail"))
        story->fails = true;
    else if (*step == '=')
        report(story, step + 1);
    else if (*step == '?')
        assert_int_equal(model->size.width, number);
    else
        fail_msg("there is no step %s", step);
}

static const char *name_of(const struct eglctx__window_model *model,
                           enum eglctx__window_request request) {
    switch (request) {
    case EGLCTX_REQUEST_SHOW:
        return model->fullscreen.wanted  ? "show-full"
               : model->maximized.wanted ? "show-max"
                                         : "show";
    case EGLCTX_REQUEST_HIDE:
        return "hide";
    case EGLCTX_REQUEST_MINIMIZED:
        return model->minimized.wanted ? "iconify" : "restore";
    case EGLCTX_REQUEST_FULLSCREEN:
        return model->fullscreen.wanted ? "full" : "windowed";
    case EGLCTX_REQUEST_MAXIMIZED:
        return model->maximized.wanted ? "max" : "unmax";
    case EGLCTX_REQUEST_SIZE:
        return "size";
    default:
        return model->cursor_in_force == EGLCTX_CURSOR_LOCKED ? "lock" : "free";
    }
}

static void expect_requests(struct story *story, const char *wanted, const char *where) {
    char made[128] = "";
    for (;;) {
        bool may_change_state = story->now >= story->wayland.held_until;
        enum eglctx__window_request request =
            eglctx__model_next_request(&story->model, story->focused, may_change_state, story->now);
        if (!request)
            break;
        if (!eglctx__wayland_note_request(&story->wayland, &story->model, request))
            continue;
        size_t used = strlen(made);
        assert_true(used < 100);
        (void)snprintf(made + used, sizeof made - used, "%s%s", used ? " " : "",
                       name_of(&story->model, request));
        if (story->fails)
            eglctx__model_refuse(&story->model, request);
        story->fails = false;
    }
    if (strcmp(made, wanted) != 0)
        fail_msg("\"%s\" instead of \"%s\", at: %s", made, wanted, where);
}

/* The window starts on the screen, 300 wide. */
static void tell(bool resizable, const char *text) {
    struct story story = {.model = {.resizable = resizable, .size = {300, 300}}, .now = 1};
    char steps[512];
    (void)snprintf(steps, sizeof steps, "=300, show>show, =300, %s", text);
    for (const char *at = steps; *at; at += strspn(at, ", ")) {
        char step[64];
        size_t length = strcspn(at, ",");
        (void)snprintf(step, sizeof step, "%.*s", (int)length, at);
        char *requests = strchr(step, '>');
        if (requests)
            *requests++ = '\0';
        take_step(&story, step);
        expect_requests(&story, requests ? requests : "", at);
        at += length;
    }
}

TEST(calls_end_in_the_state_last_asked_for) {
    tell(false, "full>full, =800f, size 400, windowed>windowed, =300>size, =400, ?400");
    tell(true, "full>full, =800f, windowed>windowed, size 400, =300>unmax size, =400, ?400");
    tell(true, "full>full, windowed, =800f>windowed, =800>size, =300, ?300");
    tell(true, "full>full, windowed, full>full, =800f, hide>hide, =300>size, show>show-full");
    tell(false, "size 400>size, size 500>size, =400, ?500, =500, ?500");
    tell(true, "size 400>unmax size, size 500>unmax size, =400, =500, wait, ?500");
    tell(true, "hide>hide, full, size 400>size, =400, show>show-full, =400, =800f, ?400");
}

TEST(a_request_is_made_even_if_it_seems_to_hold_already) {
    tell(true, "full>full, =800f, full>full, =300>size, =800f, hide>hide, show>show-full");
    tell(true,
         "windowed>windowed, max>max, windowed, =790m, windowed, =800f, hide>hide, show>show-full");
}

TEST(what_the_user_did_is_kept) {
    tell(true, "=350, ?350, wait, full>full, =800f, windowed>windowed, =300>size, ?350");
    tell(true, "full>full, =800f, =300>size, hide>hide, show>show");
    tell(true, "=790m, hide>hide, =300>size, show>show-max, =790m, =790>size, ?300");
    tell(true, "=790m, full>full, =800f, windowed>windowed, =300>max size, =790m");
    tell(true, "=790m, size 400>unmax, =300>size, =400, hide>hide, show>show");
    tell(true, "=400t, size 350>unmax, ?350, =400>size");
    tell(true, "=790m, =500d, =510d, ?510");
    tell(true, "=300i, full, size 400, show>restore, =300>full size");
    tell(false, "=350, ?300");
}

TEST(a_size_that_comes_before_its_state_is_not_the_users) {
    tell(true, "=800, =800f, ?300");
    tell(true, "full>full, =800, ?300, =800f, ?300");
    tell(true, "=350, =350f, =800f, ?350");
    tell(true, "=800, wait, =800f, =800f, =300>size, ?300");
    tell(true, "=800, =800f, =300f, =300>size, ?300");
    tell(true, "=790, =790m, =800f, =790m, ?300");
}

TEST(states_follow_each_other) {
    tell(true, "max>max, normal, =790m>unmax, =790>size, =300");
    tell(true, "max>max, =790m, min>iconify, =790mi, show>restore, =790m");
    tell(true, "min>iconify, max>max, =300i>restore, =300, =790m, ?300");
    tell(true, "full>full, =800f, max, windowed>windowed, =300>max size");
    tell(true, "hide>hide, max, min, show>show-max iconify");
    tell(true, "blind, focus, min>iconify, blur, =300, show>hide show, show");
    tell(true, "blind, min>iconify, =300, focus, show");
    tell(true, "fail, max>max, hide>hide, show>show");
}

TEST(a_request_that_would_be_undone_is_held_back) {
    tell(true, "full>full, =800f, hold, windowed, size 400, =800f, wait>windowed, =300>unmax size");
    tell(true, "full>full, =800f, hold, windowed, hide>hide, =300>size, show>show, full>full");
    tell(true, "max>max, =790m, hold, normal, wait>unmax");
    tell(true, "full>full, =800f, hold, full>full, =300>size, wait, hide>hide, show>show");
}

TEST(a_system_may_refuse) {
    tell(true, "size 900>unmax size, =780, ?900, wait, ?780");
    tell(true, "size 900>unmax size, wait, ?900, =310, ?310");
    tell(true, "full>full, wait, size 400>unmax size, =400, windowed, full>full");
    tell(true, "fail, hide>hide, hide>hide, fail, show>show, show>show");
    tell(true, "focus, fail, lock>lock free, blur, focus");
}

TEST(a_lock_is_in_force_only_while_it_can_be) {
    tell(true, "lock>free, focus>lock, blur>free, focus>lock, free>free");
    tell(true, "focus, lock>lock, =300d>free, =300>lock, =300i>free, =300>lock");
    tell(true, "focus, lock>lock, hide>free hide, show>show lock, full>full, =800f");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(calls_end_in_the_state_last_asked_for),
        RUN(a_request_is_made_even_if_it_seems_to_hold_already),
        RUN(what_the_user_did_is_kept),
        RUN(a_size_that_comes_before_its_state_is_not_the_users),
        RUN(states_follow_each_other),
        RUN(a_request_that_would_be_undone_is_held_back),
        RUN(a_system_may_refuse),
        RUN(a_lock_is_in_force_only_while_it_can_be),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

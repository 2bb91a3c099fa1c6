/* X11's selections, against a second client in this process. It stands in for a strict reader, a
 * clipboard manager and a settings daemon. */
#include "game.h"

#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <pthread.h>

static struct game game;
static Display *other;
static Window helper;

static Atom atom(const char *name) {
    return XInternAtom(other, name, False);
}

struct property {
    Atom type;
    unsigned long count;
    union {
        char text[256];
        unsigned long words[32];
    };
};

static struct property read_property(Window window, Atom name) {
    struct property property = {0};
    int format = 0;
    unsigned long left = 0;
    unsigned char *data = NULL;
    XGetWindowProperty(other, window, name, 0, 31, False, AnyPropertyType, &property.type, &format,
                       &property.count, &left, &data);
    if (data)
        memcpy(property.text, data, property.count * (format == 32 ? sizeof(long) : 1));
    XFree(data);
    return property;
}

/* Its type is None if the owner refuses. */
static struct property ask(const char *target, Time time) {
    XEvent event;
    XConvertSelection(other, atom("CLIPBOARD"), atom(target), atom("ANSWER"), helper, time);
    play_until(&game, XCheckTypedEvent(other, SelectionNotify, &event));
    if (!event.xselection.property)
        return (struct property){0};
    return read_property(helper, atom("ANSWER"));
}

static void open_and_copy(const char *text) {
    open_game(&game, (eglctx_surface_desc)WINDOW(100, 60));
    assert_ok(eglctx_set_clipboard(game.context, text));
}

TEST(every_listed_type_of_text_is_served_in_its_encoding) {
    static const char utf_8[] = "\xc3\xa9\xe2\x82\xac";
    static const struct {
        const char *target, *type, *bytes;
    } answers[] = {{"UTF8_STRING", "UTF8_STRING", utf_8},
                   {"text/plain;charset=utf-8", "text/plain;charset=utf-8", utf_8},
                   {"text/plain", "text/plain", utf_8},
                   {"TEXT", "UTF8_STRING", utf_8},
                   {"STRING", "STRING", "\xe9?"},
                   {"COMPOUND_TEXT", "COMPOUND_TEXT", "\xe9\033%G\xe2\x82\xac\033%@"}};
    open_and_copy(utf_8);
    struct property targets = ask("TARGETS", CurrentTime);
    for (size_t i = 0; i < COUNT(answers); i++) {
        size_t at = 0;
        while (at < targets.count && targets.words[at] != atom(answers[i].target))
            at++;
        assert_true(at < targets.count);
        struct property answer = ask(answers[i].target, CurrentTime);
        assert_int_equal(answer.type, atom(answers[i].type));
        assert_string_equal(answer.text, answers[i].bytes);
    }
    assert_int_equal(ask("image/png", CurrentTime).type, None);
}

TEST(the_clipboard_is_owned_since_a_real_time) {
    open_and_copy("hello");
    struct property since = ask("TIMESTAMP", CurrentTime);
    assert_int_equal(since.type, XA_INTEGER);
    Time time = since.words[0] & UINT32_MAX;
    assert_int_not_equal(time, CurrentTime);
    assert_string_equal(ask("STRING", time).text, "hello");
    assert_int_equal(ask("STRING", time - 1).type, None);
}

TEST(several_targets_are_served_in_one_request) {
    const Atom pairs[] = {XA_STRING,      atom("FIRST"),       atom("image/png"),
                          atom("SECOND"), atom("UTF8_STRING"), atom("THIRD")};
    open_and_copy("\xc3\xa9");
    XChangeProperty(other, helper, atom("ANSWER"), atom("ATOM_PAIR"), 32, PropModeReplace,
                    (const unsigned char *)pairs, COUNT(pairs));
    struct property answer = ask("MULTIPLE", CurrentTime);
    assert_int_equal(answer.count, COUNT(pairs));
    assert_true(answer.words[1] == pairs[1] && answer.words[3] == None);
    assert_string_equal(read_property(helper, atom("FIRST")).text, "\xe9");
    assert_string_equal(read_property(helper, atom("THIRD")).text, "\xc3\xa9");
}

static XEvent await_x11_event(int type) {
    XEvent event;
    do
        XNextEvent(other, &event);
    while (event.type != type);
    return event;
}

/* It is slower than a reader that comes unasked would have to be. */
static void *manage_clipboard(void *saved) {
    XSelectionRequestEvent request = await_x11_event(SelectionRequest).xselectionrequest;
    Atom first_type = read_property(request.requestor, request.property).words[0];
    (void)shell("sleep 0.5");
    XConvertSelection(other, atom("CLIPBOARD"), first_type, atom("SAVED"), helper, request.time);
    (void)await_x11_event(SelectionNotify);
    *(struct property *)saved = read_property(helper, atom("SAVED"));
    XEvent answer = {.xselection = {.type = SelectionNotify,
                                    .requestor = request.requestor,
                                    .selection = request.selection,
                                    .target = request.target,
                                    .property = request.property}};
    XSendEvent(other, request.requestor, False, 0, &answer);
    XFlush(other);
    return NULL;
}

TEST(a_clipboard_manager_is_asked_to_save_the_text) {
    struct property saved = {0};
    pthread_t manager;
    XSetSelectionOwner(other, atom("CLIPBOARD_MANAGER"), helper, CurrentTime);
    XSync(other, False);
    open_and_copy("#ff00ff");
    assert_int_equal(pthread_create(&manager, NULL, manage_clipboard, &saved), 0);
    drop(game.context);
    pthread_join(manager, NULL);
    assert_string_equal(saved.text, "#ff00ff");

    open_and_copy("for a manager that hangs");
    drop(game.context);
    assert_int_equal(await_x11_event(SelectionRequest).xselectionrequest.target,
                     atom("SAVE_TARGETS"));
    XSetSelectionOwner(other, atom("CLIPBOARD_MANAGER"), None, CurrentTime);
}

static void publish_scale(char factor) {
    char settings[] = "\0\0\0\0"
                      "\1\0\0\0"
                      "\2\0\0\0"
                      "\1\0\3\0"
                      "A/B\0"
                      "\0\0\0\0"
                      "\2\0\0\0"
                      "hi\0\0"
                      "\0\0\27\0"
                      "Gdk/WindowScalingFactor\0"
                      "\0\0\0\0"
                      "F\0\0";
    settings[sizeof settings - 4] = factor;
    XChangeProperty(other, helper, atom("_XSETTINGS_SETTINGS"), atom("_XSETTINGS_SETTINGS"), 8,
                    PropModeReplace, (unsigned char *)settings, sizeof settings);
    XSync(other, False);
}

TEST(the_scale_follows_xsettings) {
    const eglctx_output *outputs = NULL;
    open_game(&game, (eglctx_surface_desc)WINDOW(100, 60));
    XSetSelectionOwner(other, atom("_XSETTINGS_S0"), helper, CurrentTime);
    publish_scale(2);
    XEvent news = {.xclient = {.type = ClientMessage,
                               .window = DefaultRootWindow(other),
                               .message_type = atom("MANAGER"),
                               .format = 32,
                               .data.l = {0, (long)atom("_XSETTINGS_S0"), (long)helper}}};
    XSendEvent(other, DefaultRootWindow(other), False, StructureNotifyMask, &news);
    XSync(other, False);
    play_until(&game, game.info->scale == 2 && find_color(game.color).width == 200);
    publish_scale(3);
    play_until(&game, game.info->scale == 3 && find_color(game.color).width == 300);
    assert_ok(eglctx_list_outputs(NULL, &outputs));
    assert_true(outputs->scale == 3);
    eglctx_free_outputs(outputs);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        RUN(every_listed_type_of_text_is_served_in_its_encoding),
        RUN(the_clipboard_is_owned_since_a_real_time),
        RUN(several_targets_are_served_in_one_request),
        RUN(a_clipboard_manager_is_asked_to_save_the_text),
        RUN(the_scale_follows_xsettings),
    };
    other = XOpenDisplay(NULL);
    helper = XCreateSimpleWindow(other, DefaultRootWindow(other), 0, 0, 1, 1, 0, 0, 0);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    XCloseDisplay(other);
    return failures;
}

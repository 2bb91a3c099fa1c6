/* Holding the pointer in a window, and measuring the mouse's own movement meanwhile. */
#include <stdlib.h>
#include <string.h>

#include "platform_x11/x11.h"
#include "window/x11/backend.h"
#include "window/x11/extensions.h"

#define GRAB_RETRY_MS 20

/* ---- XInput 2's raw motion ---- */

#define X11_HEADER_SIZE 32 /* of a reply or an event; its `length` counts the words after that */

static xcb_extension_t xinput_extension = {.name = "XInputExtension"};

/* From 2.1 on, raw events also come during a grab. */
static bool has_raw_events(xcb_connection_t *xcb) {
    struct {
        uint32_t header;
        uint16_t major, minor;
    } request = {.major = 2, .minor = 2};
    unsigned sequence =
        eglctx__xcb_send(xcb, &xinput_extension, XI_QUERY_VERSION, &request, sizeof request, true);
    struct {
        xcb_generic_reply_t header;
        uint16_t major, minor;
    } *reply = eglctx__xcb_reply(xcb, sequence);
    bool has_them = reply && reply->major == 2 && reply->minor >= 1;
    free(reply);
    return has_them;
}

/* Starts or stops raw motion. Returns the extension's opcode, or 0 if the server has none. */
static uint8_t xinput_follow(xcb_connection_t *xcb, xcb_window_t root, bool is_wanted) {
    enum { ALL_MASTER_DEVICES = 1 };
    uint8_t opcode = eglctx__xcb_opcode(xcb, &xinput_extension);
    if (!opcode || (is_wanted && !has_raw_events(xcb)))
        return 0;
    struct {
        uint32_t header;
        xcb_window_t window;
        uint16_t mask_count, padding, device, mask_words;
        uint8_t mask[4];
    } request = {.window = root, .mask_count = 1, .device = ALL_MASTER_DEVICES, .mask_words = 1};
    if (is_wanted)
        request.mask[XI_RAW_MOTION / 8] = 1 << XI_RAW_MOTION % 8;
    (void)eglctx__xcb_send(xcb, &xinput_extension, XI_SELECT_EVENTS, &request, sizeof request,
                           false);
    return opcode;
}

struct xi_fixed {
    int32_t whole;
    uint32_t fraction;
};

static float read_fixed(const uint8_t *bytes) {
    struct xi_fixed value;
    memcpy(&value, bytes, sizeof value);
    return (float)(value.whole + value.fraction / 4294967296.0);
}

static size_t count_bits(const uint8_t *bytes, size_t size) {
    size_t count = 0;
    for (size_t bit = 0; bit < 8 * size; bit++)
        count += bytes[bit / 8] >> bit % 8 & 1;
    return count;
}

/* False if the event is something else. */
static bool xinput_parse(const xcb_generic_event_t *event, uint8_t opcode,
                         struct x11_raw_motion *motion) {
    const struct xi_raw_event *raw = (const struct xi_raw_event *)event;
    if (!opcode || raw->response_type != XCB_GE_GENERIC || raw->extension != opcode ||
        raw->event_type != XI_RAW_MOTION)
        return false;
    const uint8_t *mask = (const uint8_t *)(raw + 1);
    size_t size = 4 * (size_t)raw->length;
    size_t mask_size = 4 * (size_t)raw->mask_words;
    if (mask_size == 0 || mask_size > size)
        return false;
    size_t values_size = count_bits(mask, mask_size) * sizeof(struct xi_fixed);
    bool has_x = mask[0] & 1;
    bool has_y = mask[0] & 2;
    if (mask_size + 2 * values_size > size || (!has_x && !has_y))
        return false;
    const uint8_t *values = mask + mask_size + values_size;
    *motion = (struct x11_raw_motion){.source = raw->source};
    if (has_x)
        motion->x = read_fixed(values);
    if (has_y)
        motion->y = read_fixed(has_x ? values + sizeof(struct xi_fixed) : values);
    return true;
}

/* `info` is a device's header, its name, and then its classes. */
static bool first_axis_is_absolute(const uint8_t *info, size_t size) {
    enum { VALUATOR_CLASS = 2, ABSOLUTE_MODE = 1 };
    struct {
        uint16_t device, use, attachment, class_count, name_length, enabled;
    } header;
    struct xi_valuator_class axis;
    if (size < sizeof header)
        return false;
    memcpy(&header, info, sizeof header);
    size_t at = sizeof header + ((size_t)header.name_length + 3) / 4 * 4;
    for (unsigned i = 0; i < header.class_count && at + sizeof axis <= size; i++) {
        memcpy(&axis, info + at, sizeof axis);
        if (axis.type == VALUATOR_CLASS && axis.number == 0)
            return axis.mode == ABSOLUTE_MODE;
        at += 4 * (size_t)axis.words;
    }
    return false;
}

/* Whether a device gives positions, as a tablet or a virtual machine's pointer does. */
static bool xinput_is_absolute(xcb_connection_t *xcb, uint16_t device) {
    struct {
        uint32_t header;
        uint16_t device, padding;
    } request = {.device = device};
    unsigned sequence =
        eglctx__xcb_send(xcb, &xinput_extension, XI_QUERY_DEVICE, &request, sizeof request, true);
    xcb_generic_reply_t *reply = eglctx__xcb_reply(xcb, sequence);
    bool is_absolute = reply && first_axis_is_absolute((const uint8_t *)reply + X11_HEADER_SIZE,
                                                       4 * (size_t)reply->length);
    free(reply);
    return is_absolute;
}

/* ---- Measuring ---- */

static void send_motion(const struct x11_lock *lock, float dx, float dy) {
    eglctx__input_locked_motion(&lock->window->base, dx, dy);
}

static void send_held_motion(struct x11_lock *lock) {
    if (lock->has_raw && !lock->source_is_absolute && !lock->source_sends_positions)
        send_motion(lock, lock->raw.x, lock->raw.y);
    lock->has_raw = false;
}

/* A raw motion is held back until the core event that follows it shows what its values mean. */
static void hold_raw_motion(struct x11_desktop *desktop, struct x11_raw_motion raw) {
    struct x11_lock *lock = &desktop->lock;
    if (raw.source != lock->raw.source) {
        lock->source_is_absolute = xinput_is_absolute(desktop->xcb, raw.source);
        lock->source_sends_positions = false;
    }
    if (raw.x < 0 || raw.y < 0)
        lock->source_sends_positions = false;
    lock->raw = raw;
    lock->has_raw = true;
}

/* A VNC server may send positions through a device that claims to be relative. Core motion with no
 * raw event before it is a warp. */
static void follow_raw_device(struct x11_lock *lock, xcb_point_t position) {
    if (!lock->has_raw)
        return;
    float dx = (float)(position.x - lock->position.x);
    float dy = (float)(position.y - lock->position.y);
    if (lock->raw.x == dx && lock->raw.y == dy)
        lock->source_sends_positions = false;
    else if (lock->raw.x == (float)position.x && lock->raw.y == (float)position.y)
        lock->source_sends_positions = true;
    if (lock->source_is_absolute || lock->source_sends_positions)
        send_motion(lock, dx, dy);
    send_held_motion(lock);
}

/* The sequence number says whether an event was made before or after the server warped. */
static void follow_warped_pointer(struct x11_lock *lock, xcb_point_t position, uint16_t sequence) {
    if (lock->is_warping && (uint16_t)(sequence - lock->warp_sequence) < 0x8000) {
        lock->is_warping = false;
        lock->position = lock->warp_target;
    }
    int dx = position.x - lock->position.x;
    int dy = position.y - lock->position.y;
    send_motion(lock, (float)dx, (float)dy);
    lock->needs_centring |= dx || dy;
}

bool eglctx__x11_lock_handles(struct x11_desktop *desktop, const xcb_generic_event_t *event) {
    struct x11_lock *lock = &desktop->lock;
    if (!lock->window)
        return false;
    if (event->response_type == XCB_MOTION_NOTIFY) {
        const xcb_motion_notify_event_t *motion = (const xcb_motion_notify_event_t *)event;
        xcb_point_t position = {motion->root_x, motion->root_y};
        if ((int32_t)(event->full_sequence - lock->first_sequence) < 0)
            return true; /* from before the lock, or the grab's own doing */
        if (lock->xinput_opcode)
            follow_raw_device(lock, position);
        else
            follow_warped_pointer(lock, position, event->sequence);
        lock->position = position;
        return true;
    }
    send_held_motion(lock);
    struct x11_raw_motion raw;
    if (!xinput_parse(event, lock->xinput_opcode, &raw))
        return false;
    hold_raw_motion(desktop, raw);
    return true;
}

/* ---- Holding ---- */

struct x11_pointer {
    xcb_point_t on_screen, in_window;
    bool has_button_down;
    unsigned sequence;
};

static struct x11_pointer query_pointer(const struct x11_window *window) {
    xcb_connection_t *xcb = x11_desktop_of(window)->xcb;
    struct x11_pointer pointer = {.sequence = XCB.query_pointer(xcb, window->id).sequence};
    xcb_query_pointer_reply_t *reply = eglctx__xcb_reply(xcb, pointer.sequence);
    if (!reply)
        return pointer;
    pointer.on_screen = (xcb_point_t){reply->root_x, reply->root_y};
    pointer.in_window = (xcb_point_t){reply->win_x, reply->win_y};
    pointer.has_button_down =
        reply->mask & (XCB_BUTTON_MASK_1 | XCB_BUTTON_MASK_2 | XCB_BUTTON_MASK_3);
    free(reply);
    return pointer;
}

/* Of the part of the window that is on the screen, along one axis. */
static int16_t visible_middle(int start, int length, int screen_length) {
    int first = start > 0 ? start : 0;
    int last = start + length < screen_length ? start + length : screen_length;
    return (int16_t)(first < last ? (first + last) / 2 : screen_length / 2);
}

static void centre_pointer(struct x11_desktop *desktop) {
    struct x11_lock *lock = &desktop->lock;
    const xcb_screen_t *screen = desktop->screen;
    struct x11_pointer pointer = query_pointer(lock->window);
    xcb_point_t centre = {
        visible_middle(pointer.on_screen.x - pointer.in_window.x, lock->window->pixels.width,
                       screen->width_in_pixels),
        visible_middle(pointer.on_screen.y - pointer.in_window.y, lock->window->pixels.height,
                       screen->height_in_pixels),
    };
    xcb_void_cookie_t cookie =
        XCB.warp_pointer(desktop->xcb, XCB_NONE, screen->root, 0, 0, 0, 0, centre.x, centre.y);
    XCB.flush(desktop->xcb);
    lock->warp_sequence = (uint16_t)cookie.sequence;
    lock->warp_target = centre;
    lock->is_warping = true;
    lock->needs_centring = false;
}

static uint8_t send_grab(const struct x11_window *window, xcb_window_t confine_to) {
    const struct x11_desktop *desktop = x11_desktop_of(window);
    const uint16_t events = XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE |
                            XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_ENTER_WINDOW |
                            XCB_EVENT_MASK_LEAVE_WINDOW;
    xcb_grab_pointer_cookie_t cookie = XCB.grab_pointer(
        desktop->xcb, 0, window->id, events, XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_ASYNC, confine_to,
        desktop->cursors[EGLCTX_CURSOR_LOCKED], XCB_CURRENT_TIME);
    xcb_grab_pointer_reply_t *reply = eglctx__xcb_reply(desktop->xcb, cookie.sequence);
    uint8_t status = reply ? reply->status : XCB_GRAB_STATUS_FROZEN;
    free(reply);
    return status;
}

static bool grab_pointer(const struct x11_window *window) {
    uint8_t status = send_grab(window, window->id);
    if (status == XCB_GRAB_STATUS_NOT_VIEWABLE) /* it may be wholly off the screen */
        status = send_grab(window, XCB_NONE);
    return status == XCB_GRAB_STATUS_SUCCESS;
}

static bool try_to_lock(struct x11_window *window) {
    struct x11_desktop *desktop = x11_desktop_of(window);
    struct x11_pointer before = query_pointer(window);
    if (before.has_button_down && !window->buttons) /* on the title bar, or in another window */
        return false;
    if (!grab_pointer(window))
        return false;

    struct x11_lock *lock = &desktop->lock;
    *lock = (struct x11_lock){.window = window, .unlocked_position = before.on_screen};
    lock->xinput_opcode = xinput_follow(desktop->xcb, desktop->screen->root, true);
    struct x11_pointer after = query_pointer(window);
    lock->position = after.on_screen;
    lock->first_sequence = after.sequence;
    if (!lock->xinput_opcode)
        centre_pointer(desktop);
    return true;
}

void eglctx__x11_unlock(struct x11_window *window) {
    struct x11_desktop *desktop = x11_desktop_of(window);
    struct x11_lock *lock = &desktop->lock;
    xcb_window_t root = desktop->screen->root;
    if (lock->window != window)
        return;
    if (lock->xinput_opcode)
        (void)xinput_follow(desktop->xcb, root, false);
    if (window->base.model.cursor != EGLCTX_CURSOR_LOCKED) /* else it only lost the focus */
        XCB.warp_pointer(desktop->xcb, XCB_NONE, root, 0, 0, 0, 0, lock->unlocked_position.x,
                         lock->unlocked_position.y);
    window->warped_at = XCB.ungrab_pointer(desktop->xcb, XCB_CURRENT_TIME).sequence;
    window->has_stale_motion = true;
    *lock = (struct x11_lock){0};
}

void eglctx__x11_renew_lock(struct x11_window *window) {
    struct x11_lock *lock = &x11_desktop_of(window)->lock;
    if (lock->window != window)
        return;
    /* When the window moves, the server pushes a confined pointer along. Without raw motion, that
     * would look like the mouse's own movement. */
    if (!lock->xinput_opcode || !grab_pointer(window))
        eglctx__x11_unlock(window);
}

void eglctx__x11_update_lock(struct x11_window *window) {
    struct x11_desktop *desktop = x11_desktop_of(window);
    if (window->base.model.cursor_in_force != EGLCTX_CURSOR_LOCKED) {
        eglctx__x11_unlock(window);
        return;
    }
    if (desktop->lock.window == window)
        return;
    int64_t now = eglctx__os_now_ms();
    if (now >= window->next_grab_at) {
        if (!desktop->lock.window && try_to_lock(window))
            return;
        window->next_grab_at = now + GRAB_RETRY_MS;
    }
    eglctx__pump_again_at(&desktop->base, window->next_grab_at);
}

void eglctx__x11_keep_lock(struct x11_desktop *desktop) {
    struct x11_lock *lock = &desktop->lock;
    send_held_motion(lock);
    if (lock->needs_centring && !lock->is_warping)
        centre_pointer(desktop);
    for (struct eglctx__window *base = desktop->base.windows; base; base = base->next)
        eglctx__x11_update_lock((struct x11_window *)base);
}

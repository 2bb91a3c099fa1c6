#include "window/x11/xinput.h"

#include <stdlib.h>
#include <string.h>

#include "platform_x11/x11.h"
#include "window/x11/libxcb.h"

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

uint8_t eglctx__xinput_follow(xcb_connection_t *xcb, xcb_window_t root, bool is_wanted) {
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

bool eglctx__xinput_parse(const xcb_generic_event_t *event, uint8_t opcode,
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

bool eglctx__xinput_is_absolute(xcb_connection_t *xcb, uint16_t device) {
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

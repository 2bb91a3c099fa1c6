/* XInput 2's raw motion. It takes three requests, so they are written here and need no library. A
 * test checks the layouts against XCB's. */
#ifndef EGLCTX_WINDOW_X11_XINPUT_H
#define EGLCTX_WINDOW_X11_XINPUT_H

#include "window/x11/libxcb.h"

enum { XI_SELECT_EVENTS = 46, XI_QUERY_VERSION = 47, XI_QUERY_DEVICE = 48, XI_RAW_MOTION = 17 };

/* As XCB hands it out. A mask of `mask_words` follows, and then two values for each bit that it has
 * set: first all that are accelerated, then all that are raw. */
struct xi_raw_event {
    uint8_t response_type, extension;
    uint16_t sequence;
    uint32_t length;
    uint16_t event_type, device;
    uint32_t time, detail;
    uint16_t source, mask_words;
    uint32_t flags, padding, full_sequence;
};

struct xi_valuator_class {
    uint16_t type, words, source, number;
    uint32_t label, minimum[2], maximum[2], value[2], resolution;
    uint8_t mode, padding[3];
};

struct x11_raw_motion {
    uint16_t source;
    float x, y;
};

/* Starts or stops raw motion. Returns the extension's opcode, or 0 if the server has none. */
uint8_t eglctx__xinput_follow(xcb_connection_t *xcb, xcb_window_t root, bool is_wanted);

/* False if the event is something else. */
bool eglctx__xinput_parse(const xcb_generic_event_t *event, uint8_t opcode,
                          struct x11_raw_motion *motion);

/* Whether a device gives positions, as a tablet or a virtual machine's pointer does. */
bool eglctx__xinput_is_absolute(xcb_connection_t *xcb, uint16_t device);

#endif

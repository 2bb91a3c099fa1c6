/* The few requests, replies and events that eglctx uses of three X11 extensions. Declaring them
 * here saves three run-time dependencies. A test checks them against the headers of XCB. */
#ifndef EGLCTX_WINDOW_X11_EXTENSIONS_H
#define EGLCTX_WINDOW_X11_EXTENSIONS_H

#include <xcb/xcb.h>

#include "window/x11/libxcb.h"

/* ---- XInput 2 ---- */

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

/* ---- XKB ---- */

enum { XKB_USE_EXTENSION = 0, XKB_SELECT_EVENTS = 1, XKB_PER_CLIENT_FLAGS = 21 };

struct xkb_use_request {
    uint32_t header;
    uint16_t major_version, minor_version;
};

struct xkb_select_request {
    uint32_t header;
    uint16_t device, changed_events, cleared_events, whole_events, changed_map_parts, map_parts;
};

struct xkb_flags_request {
    uint32_t header;
    uint16_t device, padding;
    uint32_t changed_flags, flags, controls[3];
};

/* ---- RandR 1.5 ---- */

enum {
    RANDR_QUERY_VERSION = 0,
    RANDR_GET_OUTPUT_INFO = 9,
    RANDR_GET_CRTC_INFO = 20,
    RANDR_GET_SCREEN_RESOURCES_CURRENT = 25,
    RANDR_GET_MONITORS = 42
};

/* XCB fills in the `header` of each request. */
struct randr_version_request {
    uint32_t header;
    uint32_t major_version, minor_version;
};

struct randr_monitors_request {
    uint32_t header;
    xcb_window_t window;
    uint8_t only_active, padding[3];
};

/* For an output or a CRTC. */
struct randr_info_request {
    uint32_t header;
    uint32_t id;
    xcb_timestamp_t config_timestamp;
};

struct randr_resources_request {
    uint32_t header;
    xcb_window_t window;
};

struct randr_monitors_reply {
    xcb_generic_reply_t header;
    xcb_timestamp_t timestamp;
    uint32_t monitor_count, output_count, padding[3];
    uint32_t monitors[]; /* each is a struct randr_monitor, and then its outputs */
};

/* These two leave out the fields that follow. */
struct randr_output_reply {
    xcb_generic_reply_t header;
    xcb_timestamp_t timestamp;
    uint32_t crtc;
};

struct randr_crtc_reply {
    xcb_generic_reply_t header;
    xcb_timestamp_t timestamp;
    xcb_rectangle_t area;
    uint32_t mode;
};

struct randr_resources_reply {
    xcb_generic_reply_t header;
    xcb_timestamp_t timestamp, config_timestamp;
    uint16_t crtc_count, output_count, mode_count, padding[5];
    uint32_t ids[]; /* of the CRTCs and the outputs; a struct randr_mode for each mode follows */
};

struct randr_monitor {
    xcb_atom_t name;
    uint8_t primary, automatic;
    uint16_t output_count; /* so many ids follow */
    int16_t x, y;
    uint16_t width, height;
    uint32_t millimetres[2];
};

struct randr_mode {
    uint32_t id;
    uint16_t width, height;
    uint32_t dot_clock;
    uint16_t hsync_start, hsync_end, htotal, hskew, vsync_start, vsync_end, vtotal, name_length;
    uint32_t flags;
};

#endif

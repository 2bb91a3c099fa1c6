/* Monitors, from RandR 1.5. Without that, the screen is the only one. The few requests are written
 * here, and a test checks the layouts against XCB's. */
#ifndef EGLCTX_WINDOW_X11_OUTPUTS_H
#define EGLCTX_WINDOW_X11_OUTPUTS_H

#include "window/common/objects.h"
#include "window/common/outputs.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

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

eglctx_result eglctx__x11_read_outputs(struct eglctx__desktop *base,
                                       struct eglctx__output_list *list);

/* The monitor on which the window is to go fullscreen. False if it names none that is there. */
bool eglctx__x11_find_output(const struct x11_window *window, xcb_rectangle_t *area);

#endif

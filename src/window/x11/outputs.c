#include "window/x11/outputs.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "platform_x11/x11.h"
#include "window/common/objects.h"
#include "window/common/outputs.h"
#include "window/x11/desktop.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

enum {
    RANDR_QUERY_VERSION = 0,
    RANDR_GET_OUTPUT = 9,
    RANDR_GET_CRTC = 20,
    RANDR_GET_RESOURCES = 25,
    RANDR_GET_MONITORS = 42
};

static xcb_extension_t randr_extension = {.name = "RANDR"};

struct x11_monitor {
    char name[EGLCTX_OUTPUT_NAME_SIZE];
    xcb_rectangle_t area;
    uint32_t output; /* its first, or 0 */
};

struct randr_reply {
    xcb_generic_reply_t header;
    uint32_t words[6];
    uint32_t rest[];
};

/* Each of these requests has two words, but that for the resources. NULL if it fails. */
static struct randr_reply *ask_randr(xcb_connection_t *xcb, uint8_t opcode, uint32_t first,
                                     uint32_t second) {
    uint32_t request[] = {0, first, second};
    size_t size = opcode == RANDR_GET_RESOURCES ? 2 * sizeof request[0] : sizeof request;
    return eglctx__xcb_reply(xcb,
                             eglctx__xcb_send(xcb, &randr_extension, opcode, request, size, true));
}

static void name_monitor(xcb_connection_t *xcb, xcb_atom_t atom, struct x11_monitor *monitor) {
    xcb_get_atom_name_reply_t *reply =
        eglctx__xcb_reply(xcb, XCB.get_atom_name(xcb, atom).sequence);
    if (reply)
        eglctx__append(monitor->name, sizeof monitor->name, "%.*s", reply->name_len,
                       (const char *)(reply + 1));
    free(reply);
}

/* The server puts the primary one first. */
static size_t read_monitors(const struct x11_desktop *desktop,
                            struct x11_monitor monitors[EGLCTX_MOST_OUTPUTS]) {
    const uint32_t only_active = 0x01010101; /* a byte, wherever the byte order puts it */
    xcb_connection_t *xcb = desktop->xcb;
    if (!eglctx__xcb_opcode(xcb, &randr_extension))
        return 0;
    free(ask_randr(xcb, RANDR_QUERY_VERSION, 1, 5));
    struct randr_reply *reply =
        ask_randr(xcb, RANDR_GET_MONITORS, desktop->screen->root, only_active);
    if (!reply)
        return 0;
    size_t count = 0;
    const uint32_t *at = reply->rest;
    for (; count < reply->words[1] && count < EGLCTX_MOST_OUTPUTS; count++) {
        const struct randr_monitor *monitor = (const struct randr_monitor *)at;
        const uint32_t *outputs = (const uint32_t *)(monitor + 1);
        if (!eglctx__xcb_holds(reply, outputs) ||
            !eglctx__xcb_holds(reply, outputs + monitor->output_count))
            break;
        monitors[count] =
            (struct x11_monitor){.area = {monitor->x, monitor->y, monitor->width, monitor->height},
                                 .output = monitor->output_count ? outputs[0] : 0};
        name_monitor(xcb, monitor->name, &monitors[count]);
        at = outputs + monitor->output_count;
    }
    free(reply);
    return count;
}

/* 0 if there is no such thing. */
static uint32_t read_randr_word(xcb_connection_t *xcb, uint8_t opcode, uint32_t id, size_t index) {
    struct randr_reply *reply = id ? ask_randr(xcb, opcode, id, XCB_CURRENT_TIME) : NULL;
    uint32_t word = reply ? reply->words[index] : 0;
    free(reply);
    return word;
}

static float refresh_of_mode(const struct randr_mode *mode) {
    enum { INTERLACED = 0x10, DOUBLE_SCAN = 0x20 };
    double dots = (double)mode->htotal * mode->vtotal;
    if (mode->flags & INTERLACED)
        dots /= 2;
    if (mode->flags & DOUBLE_SCAN)
        dots *= 2;
    return dots > 0 ? (float)(mode->dot_clock / dots) : 0;
}

static float refresh_of_output(const struct x11_desktop *desktop, uint32_t output) {
    enum { CRTC_OF_OUTPUT = 1, MODE_OF_CRTC = 3 };
    xcb_connection_t *xcb = desktop->xcb;
    uint32_t crtc = read_randr_word(xcb, RANDR_GET_OUTPUT, output, CRTC_OF_OUTPUT);
    uint32_t mode_id = read_randr_word(xcb, RANDR_GET_CRTC, crtc, MODE_OF_CRTC);
    struct randr_reply *reply =
        mode_id ? ask_randr(xcb, RANDR_GET_RESOURCES, desktop->screen->root, 0) : NULL;
    if (!reply)
        return 0;
    struct {
        uint16_t crtcs, outputs, modes;
    } counts;
    memcpy(&counts, &reply->words[2], sizeof counts);
    const struct randr_mode *modes =
        (const struct randr_mode *)(reply->rest + counts.crtcs + counts.outputs);
    float refresh = 0;
    for (size_t i = 0; i < counts.modes && eglctx__xcb_holds(reply, &modes[i + 1]); i++) {
        if (modes[i].id == mode_id)
            refresh = refresh_of_mode(&modes[i]);
    }
    free(reply);
    return refresh;
}

eglctx_result eglctx__x11_read_outputs(struct eglctx__desktop *base,
                                       struct eglctx__output_list *list) {
    const struct x11_desktop *desktop = (struct x11_desktop *)base;
    const xcb_screen_t *screen = desktop->screen;
    struct x11_monitor monitors[EGLCTX_MOST_OUTPUTS];
    size_t count = read_monitors(desktop, monitors);
    if (count == 0) {
        monitors[0] = (struct x11_monitor){
            .name = "screen", .area = {0, 0, screen->width_in_pixels, screen->height_in_pixels}};
        count = 1;
    }
    float scale = eglctx__x11_read_scale(desktop);
    for (size_t i = 0; i < count; i++) {
        eglctx_output output = {.name = monitors[i].name,
                                .pixel_width = monitors[i].area.width,
                                .pixel_height = monitors[i].area.height,
                                .scale = scale,
                                .refresh_hz = refresh_of_output(desktop, monitors[i].output)};
        eglctx__add_output(list, output);
    }
    return eglctx__xcb_status(desktop->xcb);
}

bool eglctx__x11_find_output(const struct x11_window *window, xcb_rectangle_t *area) {
    struct x11_monitor monitors[EGLCTX_MOST_OUTPUTS];
    size_t count = *window->base.output ? read_monitors(x11_desktop_of(window), monitors) : 0;
    for (size_t i = 0; i < count; i++) {
        if (eglctx__wants_output(&window->base, monitors[i].name)) {
            *area = monitors[i].area;
            return true;
        }
    }
    return false;
}

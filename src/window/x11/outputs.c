/* Monitors, from RandR 1.5. Without that, the screen is the only monitor. */
#include <stdlib.h>

#include "base/text.h"
#include "platform_x11/x11.h"
#include "window/x11/backend.h"
#include "window/x11/extensions.h"

static xcb_extension_t randr_extension = {.name = "RANDR"};

/* Returns the reply, for the caller to free, or NULL if the request fails. */
static void *ask_randr(xcb_connection_t *xcb, uint8_t opcode, void *request, size_t size) {
    unsigned sequence = eglctx__xcb_send(xcb, &randr_extension, opcode, request, size, true);
    return eglctx__xcb_reply(xcb, sequence);
}

static void name_monitor(xcb_connection_t *xcb, xcb_atom_t atom, struct x11_monitor *monitor) {
    xcb_get_atom_name_reply_t *reply =
        eglctx__xcb_reply(xcb, XCB.get_atom_name(xcb, atom).sequence);
    if (reply)
        eglctx__append(monitor->name, sizeof monitor->name, "%.*s", reply->name_len,
                       (const char *)(reply + 1));
    free(reply);
}

/* These two return 0 if there is none. */
static uint32_t crtc_of_output(xcb_connection_t *xcb, uint32_t output) {
    struct randr_info_request request = {.id = output, .config_timestamp = XCB_CURRENT_TIME};
    struct randr_output_reply *reply =
        ask_randr(xcb, RANDR_GET_OUTPUT_INFO, &request, sizeof request);
    uint32_t crtc = reply ? reply->crtc : 0;
    free(reply);
    return crtc;
}

static uint32_t mode_of_crtc(xcb_connection_t *xcb, uint32_t crtc) {
    struct randr_info_request request = {.id = crtc, .config_timestamp = XCB_CURRENT_TIME};
    struct randr_crtc_reply *reply = ask_randr(xcb, RANDR_GET_CRTC_INFO, &request, sizeof request);
    uint32_t mode = reply ? reply->mode : 0;
    free(reply);
    return mode;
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
    xcb_connection_t *xcb = desktop->xcb;
    uint32_t crtc = crtc_of_output(xcb, output);
    uint32_t mode_id = crtc ? mode_of_crtc(xcb, crtc) : 0;
    if (!mode_id)
        return 0;

    struct randr_resources_request request = {.window = desktop->screen->root};
    struct randr_resources_reply *reply =
        ask_randr(xcb, RANDR_GET_SCREEN_RESOURCES_CURRENT, &request, sizeof request);
    if (!reply)
        return 0;
    const struct randr_mode *modes =
        (const struct randr_mode *)(reply->ids + reply->crtc_count + reply->output_count);
    float refresh = 0;
    for (size_t i = 0; i < reply->mode_count && eglctx__xcb_holds(reply, &modes[i + 1]); i++) {
        if (modes[i].id == mode_id)
            refresh = refresh_of_mode(&modes[i]);
    }
    free(reply);
    return refresh;
}

/* The server puts the primary one first. */
static size_t read_randr_monitors(const struct x11_desktop *desktop,
                                  struct x11_monitor monitors[EGLCTX_MOST_OUTPUTS]) {
    xcb_connection_t *xcb = desktop->xcb;
    if (!eglctx__xcb_opcode(xcb, &randr_extension))
        return 0;
    struct randr_version_request version = {.major_version = 1, .minor_version = 5};
    free(ask_randr(xcb, RANDR_QUERY_VERSION, &version, sizeof version));
    struct randr_monitors_request request = {.window = desktop->screen->root, .only_active = true};
    struct randr_monitors_reply *reply =
        ask_randr(xcb, RANDR_GET_MONITORS, &request, sizeof request);
    if (!reply)
        return 0;
    size_t count = 0;
    const uint32_t *at = reply->monitors;
    for (; count < reply->monitor_count && count < EGLCTX_MOST_OUTPUTS; count++) {
        const struct randr_monitor *monitor = (const struct randr_monitor *)at;
        const uint32_t *outputs = (const uint32_t *)(monitor + 1);
        if (!eglctx__xcb_holds(reply, outputs) ||
            !eglctx__xcb_holds(reply, outputs + monitor->output_count))
            break;
        monitors[count] = (struct x11_monitor){
            .area = {monitor->x, monitor->y, monitor->width, monitor->height},
            .refresh_hz = monitor->output_count ? refresh_of_output(desktop, outputs[0]) : 0};
        name_monitor(xcb, monitor->name, &monitors[count]);
        at = outputs + monitor->output_count;
    }
    free(reply);
    return count;
}

void eglctx__x11_read_monitors(struct x11_desktop *desktop) {
    const xcb_screen_t *screen = desktop->screen;
    desktop->monitor_count = read_randr_monitors(desktop, desktop->monitors);
    if (desktop->monitor_count > 0)
        return;
    desktop->monitors[0] = (struct x11_monitor){
        .name = "screen", .area = {0, 0, screen->width_in_pixels, screen->height_in_pixels}};
    desktop->monitor_count = 1;
}

eglctx_result eglctx__x11_read_outputs(struct eglctx__desktop *base,
                                       struct eglctx__output_list *list) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    eglctx__x11_learn_desktop(desktop);
    eglctx__x11_read_monitors(desktop);
    for (size_t i = 0; i < desktop->monitor_count; i++) {
        const struct x11_monitor *monitor = &desktop->monitors[i];
        eglctx_output output = {.name = monitor->name,
                                .pixel_width = monitor->area.width,
                                .pixel_height = monitor->area.height,
                                .scale = desktop->scale,
                                .refresh_hz = monitor->refresh_hz};
        eglctx__add_output(list, output);
    }
    return eglctx__xcb_status(desktop->xcb);
}

bool eglctx__x11_find_output(const struct x11_window *window, xcb_rectangle_t *area) {
    const struct x11_desktop *desktop = x11_desktop_of(window);
    for (size_t i = 0; i < desktop->monitor_count; i++) {
        if (eglctx__wants_output(&window->base, desktop->monitors[i].name)) {
            *area = desktop->monitors[i].area;
            return true;
        }
    }
    return false;
}

static int64_t shared_length(int start, int length, int other_start, int other_length) {
    int first = start > other_start ? start : other_start;
    int end =
        start + length < other_start + other_length ? start + length : other_start + other_length;
    return end > first ? end - first : 0;
}

/* A window that is on no monitor counts as on the primary one. */
void eglctx__x11_locate(struct x11_window *window) {
    const struct x11_desktop *desktop = x11_desktop_of(window);
    const struct x11_monitor *best = &desktop->monitors[0];
    xcb_point_t origin = {0, 0};
    if (desktop->monitor_count > 1)
        origin = eglctx__xcb_origin(desktop->xcb, window->id, desktop->screen->root);
    int64_t most_pixels = 0;
    for (size_t i = 0; i < desktop->monitor_count; i++) {
        xcb_rectangle_t area = desktop->monitors[i].area;
        int64_t pixels = shared_length(origin.x, window->pixels.width, area.x, area.width) *
                         shared_length(origin.y, window->pixels.height, area.y, area.height);
        if (pixels > most_pixels) {
            most_pixels = pixels;
            best = &desktop->monitors[i];
        }
    }
    eglctx__note_output(&window->base, best->name, best->refresh_hz);
}

/* The pointer: its cursors, its buttons and its motion. */
#include <stdlib.h>

#include "platform_x11/x11.h"
#include "window/x11/backend.h"
#include "window/x11/libxcursor.h"

/* ---- Cursors ---- */

enum {
    RENDER_QUERY_FORMATS = 1,
    RENDER_CREATE_PICTURE = 4,
    RENDER_FREE_PICTURE = 7,
    RENDER_CREATE_CURSOR = 27
};

#define LARGEST_CURSOR_IMAGE 512U

static xcb_extension_t render_extension = {.name = "RENDER"};
static struct { EGLCTX_XCURSOR(EGLCTX_DECLARED_POINTER) } libxcursor;

static xcb_cursor_t make_blank_cursor(const struct x11_desktop *desktop) {
    xcb_connection_t *xcb = desktop->xcb;
    const xcb_point_t origin = {0, 0};
    xcb_pixmap_t bitmap = XCB.generate_id(xcb);
    xcb_gcontext_t zeros = XCB.generate_id(xcb);
    xcb_cursor_t cursor = XCB.generate_id(xcb);
    XCB.create_pixmap(xcb, 1, bitmap, desktop->screen->root, 1, 1);
    XCB.create_gc(xcb, zeros, bitmap, 0, NULL);
    XCB.poly_point(xcb, XCB_COORD_MODE_ORIGIN, bitmap, zeros, 1, &origin);
    XCB.create_cursor(xcb, cursor, bitmap, bitmap, 0, 0, 0, 0, 0, 0, 0, 0);
    XCB.free_gc(xcb, zeros);
    XCB.free_pixmap(xcb, bitmap);
    return cursor;
}

/* Every server has this font, in which each shape is followed by its mask. */
static xcb_cursor_t make_font_cursor(const struct x11_desktop *desktop, eglctx_cursor shape) {
    static const char name[] = "cursor";
    static const uint16_t glyphs[] = {
        [EGLCTX_CURSOR_TEXT] = 152,      [EGLCTX_CURSOR_HAND] = 60,
        [EGLCTX_CURSOR_CROSSHAIR] = 34,  [EGLCTX_CURSOR_MOVE] = 52,
        [EGLCTX_CURSOR_NOT_ALLOWED] = 0, [EGLCTX_CURSOR_RESIZE_EW] = 108,
        [EGLCTX_CURSOR_RESIZE_NS] = 116, [EGLCTX_CURSOR_RESIZE_NWSE] = 14,
        [EGLCTX_CURSOR_RESIZE_NESW] = 12};
    xcb_connection_t *xcb = desktop->xcb;
    xcb_font_t font = XCB.generate_id(xcb);
    xcb_cursor_t cursor = XCB.generate_id(xcb);
    XCB.open_font(xcb, font, sizeof name - 1, name);
    XCB.create_glyph_cursor(xcb, cursor, font, font, glyphs[shape], (uint16_t)(glyphs[shape] + 1),
                            0, 0, 0, UINT16_MAX, UINT16_MAX, UINT16_MAX);
    XCB.close_font(xcb, font);
    return cursor;
}

/* 0 if the server has no RENDER. */
static uint32_t find_argb_format(xcb_connection_t *xcb) {
    struct render_format {
        uint32_t id;
        uint8_t type, depth, padding[2];
        uint16_t red_shift, red_mask, green_shift, green_mask, blue_shift, blue_mask;
        uint16_t alpha_shift, alpha_mask;
        uint32_t colormap;
    };
    if (!eglctx__xcb_opcode(xcb, &render_extension))
        return 0;
    uint32_t request = 0;
    unsigned sequence = eglctx__xcb_send(xcb, &render_extension, RENDER_QUERY_FORMATS, &request,
                                         sizeof request, true);
    struct {
        xcb_generic_reply_t header;
        uint32_t count, others[5];
        struct render_format formats[];
    } *reply = eglctx__xcb_reply(xcb, sequence);
    uint32_t found = 0;
    for (size_t i = 0;
         reply && i < reply->count && eglctx__xcb_holds(reply, &reply->formats[i + 1]); i++) {
        const struct render_format *format = &reply->formats[i];
        if (format->depth == 32 && format->alpha_mask == 0xff && format->alpha_shift == 24 &&
            format->red_shift == 16)
            found = format->id;
    }
    free(reply);
    return found;
}

static xcb_cursor_t make_image_cursor(const struct x11_desktop *desktop,
                                      const struct xcursor_image *image, uint32_t format) {
    xcb_connection_t *xcb = desktop->xcb;
    uint16_t width = (uint16_t)image->width;
    xcb_pixmap_t pixmap = XCB.generate_id(xcb);
    xcb_gcontext_t context = XCB.generate_id(xcb);
    uint32_t picture = XCB.generate_id(xcb);
    xcb_cursor_t cursor = XCB.generate_id(xcb);
    XCB.create_pixmap(xcb, 32, pixmap, desktop->screen->root, width, (uint16_t)image->height);
    XCB.create_gc(xcb, context, pixmap, 0, NULL);
    for (size_t row = 0; row < image->height; row++) /* so that each request is a short one */
        XCB.put_image(xcb, XCB_IMAGE_FORMAT_Z_PIXMAP, pixmap, context, width, 1, 0, (int16_t)row, 0,
                      32, 4U * width, (const uint8_t *)(image->pixels + row * width));

    uint32_t create_picture[] = {0, picture, pixmap, format, 0};
    struct {
        uint32_t header, cursor, picture;
        uint16_t x, y;
    } create_cursor = {0, cursor, picture, (uint16_t)image->xhot, (uint16_t)image->yhot};
    uint32_t free_picture[] = {0, picture};
    (void)eglctx__xcb_send(xcb, &render_extension, RENDER_CREATE_PICTURE, create_picture,
                           sizeof create_picture, false);
    (void)eglctx__xcb_send(xcb, &render_extension, RENDER_CREATE_CURSOR, &create_cursor,
                           sizeof create_cursor, false);
    (void)eglctx__xcb_send(xcb, &render_extension, RENDER_FREE_PICTURE, free_picture,
                           sizeof free_picture, false);
    XCB.free_gc(xcb, context);
    XCB.free_pixmap(xcb, pixmap);
    return cursor;
}

/* As with libXcursor itself, the two settings are in pixels. */
static int cursor_size(const struct x11_desktop *desktop) {
    int size = eglctx__user_cursor_size();
    if (!size)
        size = eglctx__x11_read_number(desktop, "Xcursor.size:");
    if (size > 0 && size <= EGLCTX_LARGEST_CURSOR_SIZE)
        return size;
    return eglctx__round_size(EGLCTX_DEFAULT_CURSOR_SIZE * desktop->scale);
}

static struct xcursor_image *load_cursor_image(const struct x11_desktop *desktop,
                                               eglctx_cursor shape) {
    static const char *const functions[] = {EGLCTX_XCURSOR(EGLCTX_DECLARED_NAME) NULL};
    if (eglctx__import("libXcursor.so.1", functions, &libxcursor))
        return NULL;
    char theme[256];
    if (!eglctx__os_getenv("XCURSOR_THEME", theme, sizeof theme))
        eglctx__x11_read_resource(desktop, "Xcursor.theme:", theme, sizeof theme);
    int size = cursor_size(desktop);
    for (const char *const *name = eglctx__cursor_names(shape); *name; name++) {
        struct xcursor_image *image =
            libxcursor.XcursorLibraryLoadImage(*name, *theme ? theme : NULL, size);
        if (image)
            return image;
    }
    return NULL;
}

static xcb_cursor_t make_cursor(const struct x11_desktop *desktop, eglctx_cursor shape) {
    if (shape == EGLCTX_CURSOR_HIDDEN || shape == EGLCTX_CURSOR_LOCKED)
        return make_blank_cursor(desktop);
    struct xcursor_image *image = load_cursor_image(desktop, shape);
    if (!image)
        return make_font_cursor(desktop, shape);
    uint32_t format = find_argb_format(desktop->xcb);
    bool fits = image->width <= LARGEST_CURSOR_IMAGE && image->height <= LARGEST_CURSOR_IMAGE;
    xcb_cursor_t cursor = format && fits ? make_image_cursor(desktop, image, format)
                                         : make_font_cursor(desktop, shape);
    libxcursor.XcursorImageDestroy(image);
    return cursor;
}

/* Made when it is first needed. XCB_NONE, the desktop's own, for EGLCTX_CURSOR_SHOWN. */
static xcb_cursor_t x11_cursor(struct x11_desktop *desktop, eglctx_cursor cursor) {
    if (cursor != EGLCTX_CURSOR_SHOWN && !desktop->cursors[cursor])
        desktop->cursors[cursor] = make_cursor(desktop, cursor);
    return desktop->cursors[cursor];
}

void eglctx__x11_forget_cursors(struct x11_desktop *desktop) {
    for (size_t i = 0; i < EGLCTX_COUNT(desktop->cursors); i++) {
        if (desktop->cursors[i])
            XCB.free_cursor(desktop->xcb, desktop->cursors[i]);
        desktop->cursors[i] = XCB_NONE;
    }
    for (struct eglctx__window *base = desktop->base.windows; base; base = base->next) {
        if (base->model.cursor != EGLCTX_CURSOR_SHOWN)
            eglctx__model_want_cursor(&base->model, base->model.cursor);
    }
}

/* ---- Events ---- */

void eglctx__x11_warp_pointer(struct eglctx__window *base, int x, int y) {
    struct x11_window *window = (struct x11_window *)base;
    const struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_void_cookie_t cookie =
        XCB.warp_pointer(desktop->xcb, XCB_NONE, window->id, 0, 0, 0, 0, (int16_t)x, (int16_t)y);
    XCB.flush(desktop->xcb);
    window->warped_at = cookie.sequence;
    window->has_stale_motion = true;
    eglctx__input_position(base, (float)x / x11_scale_of(window), (float)y / x11_scale_of(window),
                           false);
}

void eglctx__x11_apply_cursor(struct x11_window *window) {
    struct x11_desktop *desktop = x11_desktop_of(window);
    xcb_cursor_t cursor = x11_cursor(desktop, window->base.model.cursor_in_force);
    XCB.change_window_attributes(desktop->xcb, window->id, XCB_CW_CURSOR, &cursor);
    eglctx__x11_update_lock(window);
}

static void handle_x11_button(struct x11_window *window, unsigned button, bool down) {
    /* To X11, a notch of the wheel is a click of one of four buttons. */
    static const struct {
        eglctx_button button;
        float dx, dy;
    } meanings[] = {
        [1] = {.button = EGLCTX_BUTTON_LEFT},
        [2] = {.button = EGLCTX_BUTTON_MIDDLE},
        [3] = {.button = EGLCTX_BUTTON_RIGHT},
        [4] = {.dy = 1},
        [5] = {.dy = -1},
        [6] = {.dx = -1},
        [7] = {.dx = 1},
        [8] = {.button = EGLCTX_BUTTON_BACK},
        [9] = {.button = EGLCTX_BUTTON_FORWARD},
    };
    if (button >= EGLCTX_COUNT(meanings))
        return;
    if (down)
        window->buttons |= 1U << button;
    else
        window->buttons &= ~(1U << button);
    if (meanings[button].button)
        eglctx__input_button(&window->base, meanings[button].button, down);
    else if (down)
        eglctx__input_wheel(&window->base, meanings[button].dx, meanings[button].dy);
}

/* No release will come for a button once a grab has taken the pointer elsewhere. A window manager
 * also grabs it for a moment at each click, to give the focus. */
static void handle_x11_leave(struct x11_window *window, const xcb_generic_event_t *event) {
    const xcb_leave_notify_event_t *leave = (const xcb_leave_notify_event_t *)event;
    const unsigned any_button = XCB_BUTTON_MASK_1 | XCB_BUTTON_MASK_2 | XCB_BUTTON_MASK_3 |
                                XCB_BUTTON_MASK_4 | XCB_BUTTON_MASK_5;
    if (leave->detail == XCB_NOTIFY_DETAIL_INFERIOR)
        return;
    for (unsigned button = 0; window->buttons && leave->mode != XCB_NOTIFY_MODE_NORMAL; button++)
        handle_x11_button(window, button, false);
    if (leave->mode != XCB_NOTIFY_MODE_GRAB || !(leave->state & any_button))
        eglctx__input_leave(&window->base);
}

static void handle_x11_enter(struct x11_window *window, const xcb_generic_event_t *event) {
    const xcb_enter_notify_event_t *enter = (const xcb_enter_notify_event_t *)event;
    float scale = x11_scale_of(window);
    eglctx__input_enter(&window->base, (float)enter->event_x / scale,
                        (float)enter->event_y / scale);
}

static void take_position(struct x11_window *window, const xcb_generic_event_t *event) {
    const xcb_motion_notify_event_t *motion = (const xcb_motion_notify_event_t *)event;
    if (window->has_stale_motion && (int32_t)(event->full_sequence - window->warped_at) < 0)
        return;
    window->has_stale_motion = false;
    float scale = x11_scale_of(window);
    bool moved = motion->response_type == XCB_MOTION_NOTIFY;
    eglctx__input_position(&window->base, (float)motion->event_x / scale,
                           (float)motion->event_y / scale, moved);
}

void eglctx__x11_handle_pointer(struct x11_window *window, int type,
                                const xcb_generic_event_t *event) {
    if (type == XCB_LEAVE_NOTIFY) {
        handle_x11_leave(window, event);
        return;
    }
    if (type == XCB_ENTER_NOTIFY)
        handle_x11_enter(window, event);
    take_position(window, event); /* of a click too: the window may have moved under the pointer */
    if (type == XCB_BUTTON_PRESS || type == XCB_BUTTON_RELEASE)
        handle_x11_button(window, ((const xcb_button_press_event_t *)event)->detail,
                          type == XCB_BUTTON_PRESS);
}

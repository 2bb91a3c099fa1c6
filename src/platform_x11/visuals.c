#include "platform_x11/visuals.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "platform_x11/xlib.h"

#define ALPHA_DEPTH 32

struct x11_visual {
    xcb_visualid_t id; /* 0 if there is none */
    uint8_t depth;
    bool is_true_color;
};

/* By its id, or with id 0 the first TrueColor one of a depth. SDL makes DirectColor windows, whose
 * pixels are laid out as TrueColor ones are, so an id may name one of those too. */
static struct x11_visual find_visual(const struct x11_connection *connection, xcb_visualid_t id,
                                     uint8_t depth) {
    xcb_depth_iterator_t depths = XCB.screen_allowed_depths_iterator(connection->screen);
    for (; depths.rem; XCB.depth_next(&depths)) {
        const xcb_visualtype_t *visuals = XCB.depth_visuals(depths.data);
        for (int i = 0; i < depths.data->visuals_len; i++) {
            bool is_true_color = visuals[i]._class == XCB_VISUAL_CLASS_TRUE_COLOR;
            bool is_direct_color = visuals[i]._class == XCB_VISUAL_CLASS_DIRECT_COLOR;
            bool has_id = visuals[i].visual_id == id && (is_true_color || is_direct_color);
            bool has_depth = !id && depths.data->depth == depth && is_true_color;
            if (has_id || has_depth)
                return (struct x11_visual){visuals[i].visual_id, depths.data->depth, is_true_color};
        }
    }
    return (struct x11_visual){0};
}

uint8_t eglctx__x11_depth_of(const struct x11_connection *connection, xcb_visualid_t visual) {
    return find_visual(connection, visual, 0).depth;
}

void eglctx__x11_describe_config(struct eglctx__connection *base, struct eglctx__config *config) {
    const struct x11_connection *connection = (struct x11_connection *)base;
    struct x11_visual visual = find_visual(connection, config->visual, 0);
    /* Without alpha, Mesa leaves zeros in the visual's alpha bits, and the window is see-through.
     */
    bool lacks_alpha =
        config->format.color == EGLCTX_COLOR_RGB8 || config->format.color == EGLCTX_COLOR_RGB565;
    if (!visual.is_true_color || (visual.depth == ALPHA_DEPTH && lacks_alpha)) {
        config->surface_types &= ~EGL_WINDOW_BIT;
        return;
    }
    config->opaque_layout = visual.depth == ALPHA_DEPTH ? 0 : visual.depth;
    if (config->format.color != EGLCTX_COLOR_RGBA8)
        return;
    /* Mesa before 24.1 names no 32-bit visual in any config, but draws RGBA8 into one. */
    if (visual.depth != ALPHA_DEPTH)
        visual = find_visual(connection, 0, ALPHA_DEPTH);
    config->blended_layout = visual.depth;
    config->blended_visual = visual.id;
}

/* A compositing manager owns this selection of its screen (EWMH). */
bool eglctx__x11_has_compositor(struct eglctx__connection *base) {
    xcb_connection_t *xcb = ((struct x11_connection *)base)->xcb;
    char name[32] = "";
    eglctx__append(name, sizeof name, "_NET_WM_CM_S%d", eglctx__xlib_default_screen(base->native));
    xcb_intern_atom_cookie_t atom_cookie = XCB.intern_atom(xcb, 0, (uint16_t)strlen(name), name);
    xcb_intern_atom_reply_t *atom = eglctx__xcb_reply(xcb, atom_cookie.sequence);
    if (!atom)
        return false;
    xcb_get_selection_owner_cookie_t cookie = XCB.get_selection_owner(xcb, atom->atom);
    free(atom);
    xcb_get_selection_owner_reply_t *selection = eglctx__xcb_reply(xcb, cookie.sequence);
    bool is_owned = selection && selection->owner != XCB_NONE;
    free(selection);
    return is_owned;
}

/* What a window of ours must know about the desktop: atoms, the scale, and the window manager. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "platform_x11/x11.h"
#include "window/x11/backend.h"

#define PLAIN_DPI 96

void eglctx__x11_request_atoms(struct x11_desktop *desktop) {
    static const char *const names[ATOM_COUNT] = {
        [ATOM_WM_PROTOCOLS] = "WM_PROTOCOLS",
        [ATOM_WM_DELETE_WINDOW] = "WM_DELETE_WINDOW",
        [ATOM_UTF8_STRING] = "UTF8_STRING",
        [ATOM_WM_STATE] = "WM_STATE",
        [ATOM_NET_ACTIVE_WINDOW] = "_NET_ACTIVE_WINDOW",
        [ATOM_NET_FRAME_EXTENTS] = "_NET_FRAME_EXTENTS",
        [ATOM_NET_WM_PID] = "_NET_WM_PID",
        [ATOM_NET_WM_PING] = "_NET_WM_PING",
        [ATOM_NET_WM_NAME] = "_NET_WM_NAME",
        [ATOM_NET_WM_STATE] = "_NET_WM_STATE",
        [ATOM_NET_WM_STATE_FULLSCREEN] = "_NET_WM_STATE_FULLSCREEN",
        [ATOM_NET_WM_STATE_MAXIMIZED_VERT] = "_NET_WM_STATE_MAXIMIZED_VERT",
        [ATOM_NET_WM_STATE_MAXIMIZED_HORZ] = "_NET_WM_STATE_MAXIMIZED_HORZ",
        [ATOM_NET_WM_STATE_HIDDEN] = "_NET_WM_STATE_HIDDEN",
        [ATOM_CLIPBOARD] = "CLIPBOARD",
        [ATOM_TARGETS] = "TARGETS",
        [ATOM_INCR] = "INCR",
        [ATOM_TEXT] = "TEXT",
        [ATOM_PLAIN_TEXT] = "text/plain;charset=utf-8",
        [ATOM_URI_LIST] = "text/uri-list",
        [ATOM_XDND_AWARE] = "XdndAware",
        [ATOM_XDND_ENTER] = "XdndEnter",
        [ATOM_XDND_POSITION] = "XdndPosition",
        [ATOM_XDND_STATUS] = "XdndStatus",
        [ATOM_XDND_DROP] = "XdndDrop",
        [ATOM_XDND_FINISHED] = "XdndFinished",
        [ATOM_XDND_SELECTION] = "XdndSelection",
        [ATOM_XDND_TYPE_LIST] = "XdndTypeList",
        [ATOM_XDND_ACTION_COPY] = "XdndActionCopy",
        [ATOM_WM_CHANGE_STATE] = "WM_CHANGE_STATE",
        [ATOM_MUTTER_NEEDS_FRAME] = "_MUTTER_NEEDS_FRAME",
    };
    for (int i = 0; i < ATOM_COUNT; i++)
        desktop->atom_cookies[i] =
            XCB.intern_atom(desktop->xcb, 0, (uint16_t)strlen(names[i]), names[i]);
}

/* The last such line counts. They need not end with a NUL. */
static void find_resource(const char *resources, size_t length, const char *key, char *value,
                          size_t size) {
    size_t key_length = strlen(key);
    const char *end = resources + length;
    for (const char *line = resources; line < end;) {
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        if (!line_end)
            line_end = end;
        if ((size_t)(line_end - line) > key_length && memcmp(line, key, key_length) == 0) {
            value[0] = '\0';
            eglctx__append(value, size, "%.*s", (int)(line_end - line - (ptrdiff_t)key_length),
                           line + key_length);
        }
        line = line_end + (line_end < end);
    }
}

void eglctx__x11_read_resource(const struct x11_desktop *desktop, const char *key, char *value,
                               size_t size) {
    xcb_get_property_cookie_t cookie =
        XCB.get_property(desktop->xcb, 0, desktop->screen->root, XCB_ATOM_RESOURCE_MANAGER,
                         XCB_ATOM_STRING, 0, 1 << 16);
    xcb_get_property_reply_t *reply = eglctx__xcb_reply(desktop->xcb, cookie.sequence);
    value[0] = '\0';
    if (reply)
        find_resource((const char *)(reply + 1), reply->value_len, key, value, size);
    free(reply);
    const char *trimmed = eglctx__trim(value);
    memmove(value, trimmed, strlen(trimmed) + 1);
}

int eglctx__x11_read_number(const struct x11_desktop *desktop, const char *key) {
    char value[32];
    const char *digits = value;
    eglctx__x11_read_resource(desktop, key, value, sizeof value);
    return eglctx__read_number(&digits, 10);
}

/* Xft.dpi is what desktops set, and toolkits read, for their scale. */
float eglctx__x11_read_scale(const struct x11_desktop *desktop) {
    int dpi = eglctx__x11_read_number(desktop, "Xft.dpi:");
    return dpi >= PLAIN_DPI / 4 && dpi <= PLAIN_DPI * 10 ? (float)dpi / PLAIN_DPI : 1;
}

void eglctx__x11_learn_desktop(struct x11_desktop *desktop) {
    if (desktop->scale > 0)
        return;
    const uint32_t events = XCB_EVENT_MASK_PROPERTY_CHANGE;
    XCB.change_window_attributes(desktop->xcb, desktop->screen->root, XCB_CW_EVENT_MASK, &events);
    desktop->scale = eglctx__x11_read_scale(desktop);
    for (int i = 0; i < ATOM_COUNT; i++) {
        xcb_intern_atom_reply_t *reply =
            eglctx__xcb_reply(desktop->xcb, desktop->atom_cookies[i].sequence);
        desktop->atoms[i] = reply ? reply->atom : XCB_NONE;
        free(reply);
    }
}

bool eglctx__x11_has_window_manager(const struct x11_desktop *desktop) {
    xcb_get_window_attributes_cookie_t cookie =
        XCB.get_window_attributes(desktop->xcb, desktop->screen->root);
    xcb_get_window_attributes_reply_t *root = eglctx__xcb_reply(desktop->xcb, cookie.sequence);
    bool is_redirected = root && root->all_event_masks & XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT;
    free(root);
    return is_redirected;
}

/* ---- No screen saver over a fullscreen window ---- */

#define IDLE_RESET_MS 20000

static bool any_is_fullscreen(const struct x11_desktop *desktop) {
    for (const struct eglctx__window *base = desktop->base.windows; base; base = base->next) {
        const struct eglctx__window_model *model = &base->model;
        if (model->is_shown && model->fullscreen.reported && !model->minimized.reported)
            return true;
    }
    return false;
}

void eglctx__x11_update_screen_saver(struct x11_desktop *desktop) {
    enum { SCREEN_SAVER_SUSPEND = 5 };
    static xcb_extension_t extension = {.name = "MIT-SCREEN-SAVER"};
    bool is_wanted = any_is_fullscreen(desktop);
    if (is_wanted == desktop->keeps_awake)
        return;
    desktop->keeps_awake = is_wanted;
    if (!eglctx__xcb_opcode(desktop->xcb, &extension))
        return;
    uint32_t request[] = {0, is_wanted};
    (void)eglctx__xcb_send(desktop->xcb, &extension, SCREEN_SAVER_SUSPEND, request, sizeof request,
                           false);
    XCB.flush(desktop->xcb);
}

void eglctx__x11_reset_idle_time(struct eglctx__desktop *base) {
    struct x11_desktop *desktop = (struct x11_desktop *)base;
    if (!desktop->keeps_awake)
        return;
    int64_t now = eglctx__os_now_ms();
    if (now - desktop->idle_reset_at < IDLE_RESET_MS)
        return;
    desktop->idle_reset_at = now;
    XCB.force_screen_saver(desktop->xcb, XCB_SCREEN_SAVER_RESET);
}

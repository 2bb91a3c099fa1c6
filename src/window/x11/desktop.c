/* What a window of ours must know about the desktop: atoms, the scale, and the window manager. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "platform_x11/x11.h"
#include "window/x11/backend.h"
#include "window/x11/settings.h"

#define PLAIN_DPI 96

static const char *const atom_names[ATOM_FIRST_TEXT_TYPE] = {
    [ATOM_WM_PROTOCOLS] = "WM_PROTOCOLS",
    [ATOM_WM_DELETE_WINDOW] = "WM_DELETE_WINDOW",
    [ATOM_UTF8_STRING] = "UTF8_STRING",
    [ATOM_WM_STATE] = "WM_STATE",
    [ATOM_NET_ACTIVE_WINDOW] = "_NET_ACTIVE_WINDOW",
    [ATOM_NET_FRAME_EXTENTS] = "_NET_FRAME_EXTENTS",
    [ATOM_NET_WM_PID] = "_NET_WM_PID",
    [ATOM_NET_WM_PING] = "_NET_WM_PING",
    [ATOM_NET_WM_NAME] = "_NET_WM_NAME",
    [ATOM_NET_WM_ICON] = "_NET_WM_ICON",
    [ATOM_NET_WM_STATE] = "_NET_WM_STATE",
    [ATOM_NET_WM_STATE_FULLSCREEN] = "_NET_WM_STATE_FULLSCREEN",
    [ATOM_NET_WM_STATE_MAXIMIZED_VERT] = "_NET_WM_STATE_MAXIMIZED_VERT",
    [ATOM_NET_WM_STATE_MAXIMIZED_HORZ] = "_NET_WM_STATE_MAXIMIZED_HORZ",
    [ATOM_NET_WM_STATE_HIDDEN] = "_NET_WM_STATE_HIDDEN",
    [ATOM_CLIPBOARD] = "CLIPBOARD",
    [ATOM_TARGETS] = "TARGETS",
    [ATOM_INCR] = "INCR",
    [ATOM_NULL] = "NULL",
    [ATOM_TIMESTAMP] = "TIMESTAMP",
    [ATOM_MULTIPLE] = "MULTIPLE",
    [ATOM_SAVE_TARGETS] = "SAVE_TARGETS",
    [ATOM_CLIPBOARD_MANAGER] = "CLIPBOARD_MANAGER",
    [ATOM_NET_SUPPORTED] = "_NET_SUPPORTED",
    [ATOM_MANAGER] = "MANAGER",
    [ATOM_XSETTINGS_SETTINGS] = "_XSETTINGS_SETTINGS",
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

void eglctx__x11_request_atoms(struct x11_desktop *desktop) {
    char settings_name[32] = "";
    eglctx__append(settings_name, sizeof settings_name, "_XSETTINGS_S%d",
                   eglctx__xlib_default_screen(desktop->base.connection->native));
    for (int i = 0; i < ATOM_COUNT; i++) {
        const char *name = settings_name;
        if (i >= ATOM_FIRST_TEXT_TYPE)
            name = eglctx__text_types[i - ATOM_FIRST_TEXT_TYPE].name;
        else if (i != ATOM_XSETTINGS_OF_SCREEN)
            name = atom_names[i];
        desktop->atom_cookies[i] = XCB.intern_atom(desktop->xcb, 0, (uint16_t)strlen(name), name);
    }
}

const struct eglctx__text_type *eglctx__x11_text_type(const struct x11_desktop *desktop,
                                                      xcb_atom_t atom) {
    for (size_t i = 0; i < EGLCTX_TEXT_TYPE_COUNT; i++) {
        if (atom == desktop->atoms[ATOM_FIRST_TEXT_TYPE + i])
            return &eglctx__text_types[i];
    }
    return NULL;
}

void eglctx__x11_read_resource(const struct x11_desktop *desktop, const char *key, char *value,
                               size_t size) {
    xcb_get_property_cookie_t cookie =
        XCB.get_property(desktop->xcb, 0, desktop->screen->root, XCB_ATOM_RESOURCE_MANAGER,
                         XCB_ATOM_STRING, 0, 1 << 16);
    xcb_get_property_reply_t *reply = eglctx__xcb_reply(desktop->xcb, cookie.sequence);
    value[0] = '\0';
    if (reply)
        eglctx__find_resource((const char *)(reply + 1), reply->value_len, key, value, size);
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

void eglctx__x11_watch_settings(struct x11_desktop *desktop) {
    const uint32_t events = XCB_EVENT_MASK_PROPERTY_CHANGE;
    desktop->settings_owner =
        eglctx__xcb_owner(desktop->xcb, desktop->atoms[ATOM_XSETTINGS_OF_SCREEN]);
    if (desktop->settings_owner)
        XCB.change_window_attributes(desktop->xcb, desktop->settings_owner, XCB_CW_EVENT_MASK,
                                     &events);
}

static bool is_sane_dpi(int64_t dpi) {
    return dpi >= PLAIN_DPI / 4 && dpi <= (int64_t)PLAIN_DPI * 10;
}

/* Xfce gives its scale only as a factor, and leaves the DPI as it was. It returns 0 for none. */
static int64_t read_dpi_from_xsettings(const struct x11_desktop *desktop) {
    enum { PARTS_OF_A_DOT = 1024 };
    if (!desktop->settings_owner)
        return 0;
    xcb_get_property_cookie_t cookie =
        XCB.get_property(desktop->xcb, 0, desktop->settings_owner,
                         desktop->atoms[ATOM_XSETTINGS_SETTINGS], XCB_ATOM_ANY, 0, 1 << 16);
    xcb_get_property_reply_t *reply = eglctx__xcb_reply(desktop->xcb, cookie.sequence);
    if (!reply)
        return 0;
    const uint8_t *bytes = (const uint8_t *)(reply + 1);
    int64_t dpi = eglctx__find_xsetting(bytes, reply->value_len, "Xft/DPI") / PARTS_OF_A_DOT;
    int64_t factor = eglctx__find_xsetting(bytes, reply->value_len, "Gdk/WindowScalingFactor");
    free(reply);
    return factor * PLAIN_DPI > dpi ? factor * PLAIN_DPI : dpi;
}

/* Desktops set Xft.dpi, XSETTINGS or both. The one that they leave alone says 96. */
float eglctx__x11_read_scale(const struct x11_desktop *desktop) {
    int64_t dpi = eglctx__x11_read_number(desktop, "Xft.dpi:");
    if (!is_sane_dpi(dpi))
        dpi = PLAIN_DPI;
    int64_t other_dpi = read_dpi_from_xsettings(desktop);
    if (is_sane_dpi(other_dpi) && other_dpi > PLAIN_DPI && other_dpi > dpi)
        dpi = other_dpi;
    return (float)dpi / PLAIN_DPI;
}

void eglctx__x11_read_supported_states(struct x11_desktop *desktop) {
    enum { MOST_HINTS = 1024 };
    const xcb_atom_t *atoms = desktop->atoms;
    xcb_get_property_reply_t *hints = eglctx__xcb_read_words(desktop->xcb, desktop->screen->root,
                                                             atoms[ATOM_NET_SUPPORTED], MOST_HINTS);
    desktop->manager_has_fullscreen =
        eglctx__xcb_has_word(hints, atoms[ATOM_NET_WM_STATE_FULLSCREEN]);
    desktop->manager_has_maximized =
        eglctx__xcb_has_word(hints, atoms[ATOM_NET_WM_STATE_MAXIMIZED_VERT]) &&
        eglctx__xcb_has_word(hints, atoms[ATOM_NET_WM_STATE_MAXIMIZED_HORZ]);
    desktop->manager_has_hidden = eglctx__xcb_has_word(hints, atoms[ATOM_NET_WM_STATE_HIDDEN]);
    free(hints);
}

void eglctx__x11_learn_desktop(struct x11_desktop *desktop) {

    /* A new owner of XSETTINGS announces itself to those who watch the root's structure. */
    const uint32_t events = XCB_EVENT_MASK_PROPERTY_CHANGE | XCB_EVENT_MASK_STRUCTURE_NOTIFY;
    XCB.change_window_attributes(desktop->xcb, desktop->screen->root, XCB_CW_EVENT_MASK, &events);
    for (int i = 0; i < ATOM_COUNT; i++) {
        xcb_intern_atom_reply_t *reply =
            eglctx__xcb_reply(desktop->xcb, desktop->atom_cookies[i].sequence);
        desktop->atoms[i] = reply ? reply->atom : XCB_NONE;
        free(reply);
    }
    eglctx__x11_watch_settings(desktop);
    desktop->scale = eglctx__x11_read_scale(desktop);
    eglctx__x11_read_supported_states(desktop);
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

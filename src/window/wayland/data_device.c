#include "window/wayland/data_device.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "platform_wayland/libwayland.h"
#include "window/common/input.h"
#include "window/common/transfer.h"
#include "window/common/uri_list.h"
#include "window/wayland/objects.h"
#include "window/wayland/pipes.h"

#define URI_LIST_TYPE "text/uri-list"

const char *const eglctx__wayland_text_types[] = {"text/plain;charset=utf-8", "UTF8_STRING",
                                                  "text/plain", NULL};

static void drop_offer(struct wayland_offer *offer) {
    if (offer->proxy)
        wl_data_offer_destroy(offer->proxy);
    *offer = (struct wayland_offer){0};
}

static void move_offer(struct wayland_offer *to, struct wayland_offer *from) {
    drop_offer(to);
    *to = *from;
    *from = (struct wayland_offer){0};
}

static bool has_actions(struct wl_data_offer *offer) {
    return wl_data_offer_get_version(offer) >= WL_DATA_OFFER_SET_ACTIONS_SINCE_VERSION;
}

static void on_offered_type(void *data, struct wl_data_offer *proxy, const char *type) {
    struct wayland_offer *offer = &((struct wayland_seat *)data)->data.newest;
    if (proxy != offer->proxy)
        return;
    const char *token = eglctx__skip_prefix(type, WAYLAND_TOKEN_TYPE);
    if (token)
        offer->token = strtoull(token, NULL, 16);
    if (strcmp(type, URI_LIST_TYPE) == 0)
        offer->has_files = true;
    for (const char *const *known = eglctx__wayland_text_types; *known; known++) {
        if (strcmp(type, *known) == 0 && (!offer->text_type || known < offer->text_type))
            offer->text_type = known;
    }
}

static void on_source_actions(void *data EGLCTX_UNUSED, struct wl_data_offer *proxy EGLCTX_UNUSED,
                              uint32_t actions EGLCTX_UNUSED) {}

static void on_chosen_action(void *data, struct wl_data_offer *proxy, uint32_t action) {
    struct wayland_offer *drag = &((struct wayland_seat *)data)->data.drag;
    if (proxy == drag->proxy)
        drag->is_copy = action == WL_DATA_DEVICE_MANAGER_DND_ACTION_COPY;
}

/* Its types follow, and then the event that says what it is for. */
static void on_data_offer(void *data, struct wl_data_device *device EGLCTX_UNUSED,
                          struct wl_data_offer *proxy) {
    static const struct wl_data_offer_listener listener = {on_offered_type, on_source_actions,
                                                           on_chosen_action};
    struct wayland_seat *seat = data;
    drop_offer(&seat->data.newest);
    seat->data.newest.proxy = proxy;
    wl_data_offer_add_listener(proxy, &listener, seat);
}

static void on_selection(void *data, struct wl_data_device *device EGLCTX_UNUSED,
                         struct wl_data_offer *proxy) {
    struct wayland_data_device *own = &((struct wayland_seat *)data)->data;
    if (proxy && proxy == own->newest.proxy)
        move_offer(&own->selection, &own->newest);
    else if (proxy != own->selection.proxy)
        drop_offer(&own->selection);
}

static void on_drag_motion(void *data, struct wl_data_device *device EGLCTX_UNUSED,
                           uint32_t time EGLCTX_UNUSED, wl_fixed_t x, wl_fixed_t y) {
    struct wayland_offer *drag = &((struct wayland_seat *)data)->data.drag;
    drag->x = wayland_from_fixed(x);
    drag->y = wayland_from_fixed(y);
}

static void on_drag_enter(void *data, struct wl_data_device *device, uint32_t serial,
                          struct wl_surface *surface, wl_fixed_t x, wl_fixed_t y,
                          struct wl_data_offer *proxy) {
    const uint32_t copy = WL_DATA_DEVICE_MANAGER_DND_ACTION_COPY;
    struct wayland_seat *seat = data;
    struct wayland_offer *drag = &seat->data.drag;
    if (!proxy || proxy != seat->data.newest.proxy)
        return;
    move_offer(drag, &seat->data.newest);
    drag->window = drag->has_files ? wayland_find_window(seat->desktop, surface) : NULL;
    on_drag_motion(data, device, 0, x, y);
    wl_data_offer_accept(proxy, serial, drag->window ? URI_LIST_TYPE : NULL);
    if (drag->window && has_actions(proxy))
        wl_data_offer_set_actions(proxy, copy, copy);
}

static void on_drag_leave(void *data, struct wl_data_device *device EGLCTX_UNUSED) {
    drop_offer(&((struct wayland_seat *)data)->data.drag);
}

static void on_drop(void *data, struct wl_data_device *device EGLCTX_UNUSED) {
    struct wayland_seat *seat = data;
    struct wayland_data_device *own = &seat->data;
    if (!own->drag.window || own->receiver.transfer) {
        drop_offer(&own->drag);
        return;
    }
    move_offer(&own->dropped, &own->drag);
    eglctx__transfer_begin(&own->transfer);
    own->receiver.transfer = &own->transfer;
    eglctx__wayland_receive(seat->desktop, &own->receiver, own->dropped.proxy, URI_LIST_TYPE);
}

static void end_drop(struct wayland_data_device *own) {
    eglctx__wayland_stop_receiving(&own->receiver);
    eglctx__transfer_clear(&own->transfer);
    drop_offer(&own->dropped);
}

void eglctx__wayland_feed_drop(struct wayland_seat *seat) {
    struct wayland_data_device *own = &seat->data;
    const struct wayland_offer *dropped = &own->dropped;
    if (!own->receiver.transfer)
        return;
    eglctx__wayland_feed_receiver(seat->desktop, &own->receiver);
    if (own->transfer.is_running)
        return;
    if (!own->transfer.result && own->transfer.bytes && dropped->window) {
        eglctx__paths_from_uri_list(own->transfer.bytes);
        eglctx__input_drop(&dropped->window->base, dropped->x, dropped->y, own->transfer.bytes);
        if (dropped->is_copy) /* with no action, this would end the connection */
            wl_data_offer_finish(dropped->proxy);
    }
    end_drop(own);
    WL.display_flush(seat->desktop->display);
}

void eglctx__wayland_add_data_device(struct wayland_seat *seat) {
    static const struct wl_data_device_listener listener = {.data_offer = on_data_offer,
                                                            .enter = on_drag_enter,
                                                            .leave = on_drag_leave,
                                                            .motion = on_drag_motion,
                                                            .drop = on_drop,
                                                            .selection = on_selection};
    if (!seat->proxy || seat->data.proxy || !seat->desktop->data_manager)
        return;
    seat->data.proxy =
        wl_data_device_manager_get_data_device(seat->desktop->data_manager, seat->proxy);
    if (seat->data.proxy)
        wl_data_device_add_listener(seat->data.proxy, &listener, seat);
}

void eglctx__wayland_remove_data_device(struct wayland_seat *seat) {
    struct wayland_data_device *own = &seat->data;
    if (!own->proxy)
        return;
    end_drop(own);
    drop_offer(&own->newest);
    drop_offer(&own->selection);
    drop_offer(&own->drag);
    if (seat->desktop->is_closing &&
        wl_data_device_get_version(own->proxy) >= WL_DATA_DEVICE_RELEASE_SINCE_VERSION)
        wl_data_device_release(own->proxy);
    else
        wl_data_device_destroy(own->proxy);
}

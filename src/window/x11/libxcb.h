/* The part of XCB that windows need, loaded at run time. */
#ifndef EGLCTX_WINDOW_X11_LIBXCB_H
#define EGLCTX_WINDOW_X11_LIBXCB_H

#include <xcb/xcb.h>
#include <xcb/xcbext.h>

#include "base/loader.h"

/* clang-format off */
#define EGLCTX_XCB(X) \
    X(xcb_, connection_has_error) X(xcb_, get_file_descriptor) X(xcb_, flush) X(xcb_, generate_id) \
    X(xcb_, request_check) X(xcb_, poll_for_event) X(xcb_, send_event) X(xcb_, intern_atom) \
    X(xcb_, get_property) X(xcb_, change_property) X(xcb_, get_window_attributes) \
    X(xcb_, change_window_attributes) X(xcb_, create_colormap) X(xcb_, free_colormap) \
    X(xcb_, create_window_checked) X(xcb_, destroy_window) X(xcb_, configure_window) \
    X(xcb_, map_window) X(xcb_, unmap_window) X(xcb_, set_input_focus) X(xcb_, create_pixmap) \
    X(xcb_, free_pixmap) X(xcb_, create_gc) X(xcb_, free_gc) X(xcb_, poly_point) \
    X(xcb_, create_cursor) X(xcb_, grab_pointer) X(xcb_, ungrab_pointer) X(xcb_, warp_pointer) \
    X(xcb_, get_selection_owner) X(xcb_, query_pointer) X(xcb_, get_extension_data) \
    X(xcb_, send_request) X(xcb_, force_screen_saver) X(xcb_, create_window) \
    X(xcb_, convert_selection) X(xcb_, set_selection_owner) X(xcb_, get_maximum_request_length) \
    X(xcb_, get_atom_name) X(xcb_, translate_coordinates) X(xcb_, open_font) X(xcb_, close_font) \
    X(xcb_, put_image) X(xcb_, create_glyph_cursor) X(xcb_, free_cursor) \
    X(xcb_, get_keyboard_mapping) X(xcb_, get_setup) X(xcb_, discard_reply) \
    X(xcb_, poll_for_queued_event)
/* clang-format on */

struct eglctx__libxcb {
    EGLCTX_XCB(EGLCTX_IMPORT_POINTER)
};
extern struct eglctx__libxcb eglctx__libxcb;
#define XCB eglctx__libxcb

eglctx_result eglctx__xcb_load(void);

/* Whether a reply is long enough to reach `end`. */
bool eglctx__xcb_holds(const void *reply, const void *end);

/* A property of 32-bit values, or NULL. Free it with free. */
xcb_get_property_reply_t *eglctx__xcb_read_words(xcb_connection_t *xcb, xcb_window_t window,
                                                 xcb_atom_t name, uint32_t most);
bool eglctx__xcb_has_word(const xcb_get_property_reply_t *reply, uint32_t word); /* takes NULL */

/* The window that owns a selection, or XCB_NONE. */
xcb_window_t eglctx__xcb_owner(xcb_connection_t *xcb, xcb_atom_t selection);

/* Where a window's top left is on the screen. */
xcb_point_t eglctx__xcb_origin(xcb_connection_t *xcb, xcb_window_t window, xcb_window_t root);

void eglctx__xcb_send_event(xcb_connection_t *xcb, xcb_window_t window, uint32_t mask,
                            const void *event, size_t size);

/* 0 if the server does not have the extension. */
uint8_t eglctx__xcb_opcode(xcb_connection_t *xcb, xcb_extension_t *extension);

/* Sends a request of an extension that the server has, and returns its sequence. `size` is a
 * multiple of four, and XCB fills in the first four bytes. */
unsigned eglctx__xcb_send(xcb_connection_t *xcb, xcb_extension_t *extension, uint8_t opcode,
                          void *request, size_t size, bool has_reply);

#endif

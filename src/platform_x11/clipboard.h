/* The CLIPBOARD selection. The first three are the platform's functions of the same names. */
#ifndef EGLCTX_PLATFORM_X11_CLIPBOARD_H
#define EGLCTX_PLATFORM_X11_CLIPBOARD_H

#include "platform_x11/objects.h"

eglctx_result eglctx__x11_copy(struct eglctx__connection *base, struct eglctx__clip *clip);
void eglctx__x11_start_paste(struct eglctx__connection *base, struct eglctx__transfer *transfer);
void eglctx__x11_end_paste(struct eglctx__connection *base,
                           const struct eglctx__transfer *transfer);

/* Sees every event. */
void eglctx__x11_serve_clipboard(struct x11_connection *connection,
                                 const xcb_generic_event_t *event);
void eglctx__x11_finish_clipboard(struct x11_connection *connection);

#endif

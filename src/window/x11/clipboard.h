/* The CLIPBOARD selection. The first three are the back end's functions of the same names. */
#ifndef EGLCTX_WINDOW_X11_CLIPBOARD_H
#define EGLCTX_WINDOW_X11_CLIPBOARD_H

#include "window/common/clip.h"
#include "window/common/objects.h"
#include "window/common/transfer.h"
#include "window/x11/libxcb.h"
#include "window/x11/objects.h"

eglctx_result eglctx__x11_copy(struct eglctx__desktop *base, struct eglctx__clip *clip);
void eglctx__x11_start_paste(struct eglctx__desktop *base, struct eglctx__transfer *transfer);
void eglctx__x11_end_paste(struct eglctx__desktop *base, const struct eglctx__transfer *transfer);

/* Sees every event. */
void eglctx__x11_serve_clipboard(struct x11_desktop *desktop, const xcb_generic_event_t *event);
void eglctx__x11_finish_clipboard(struct x11_desktop *desktop);

#endif

/* The clipboard. The first three are the back end's functions of the same names. */
#ifndef EGLCTX_WINDOW_WAYLAND_CLIPBOARD_H
#define EGLCTX_WINDOW_WAYLAND_CLIPBOARD_H

#include "window/common/clip.h"
#include "window/common/objects.h"
#include "window/common/transfer.h"
#include "window/wayland/objects.h"

eglctx_result eglctx__wayland_copy(struct eglctx__desktop *base, struct eglctx__clip *clip);
void eglctx__wayland_start_paste(struct eglctx__desktop *base, struct eglctx__transfer *transfer);
void eglctx__wayland_end_paste(struct eglctx__desktop *base,
                               const struct eglctx__transfer *transfer);

void eglctx__wayland_finish_clipboard(struct wayland_desktop *desktop);

#endif

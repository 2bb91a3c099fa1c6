/* The clipboard. The first three are the platform's functions of the same names. */
#ifndef EGLCTX_PLATFORM_WAYLAND_CLIPBOARD_H
#define EGLCTX_PLATFORM_WAYLAND_CLIPBOARD_H

#include "platform_wayland/objects.h"

eglctx_result eglctx__wayland_copy(struct eglctx__connection *base, struct eglctx__clip *clip);
void eglctx__wayland_start_paste(struct eglctx__connection *base,
                                 struct eglctx__transfer *transfer);
void eglctx__wayland_end_paste(struct eglctx__connection *base,
                               const struct eglctx__transfer *transfer);

void eglctx__wayland_finish_clipboard(struct wayland_connection *connection);

#endif

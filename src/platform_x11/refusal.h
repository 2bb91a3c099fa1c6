/* Why XOpenDisplay failed, which Xlib does not say. */
#ifndef EGLCTX_X11_REFUSAL_H
#define EGLCTX_X11_REFUSAL_H

#include "eglctx.h"

/* EGLCTX_ERROR_NO_PLATFORM, with a message that tells no server from one that refused us. */
eglctx_result eglctx__x11_fail_to_connect(void);

#endif

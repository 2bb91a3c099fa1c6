/* Keys, text and the pointer, as platforms report them. Each function takes a NULL window. */
#ifndef EGLCTX_WINDOW_INPUT_H
#define EGLCTX_WINDOW_INPUT_H

#include "window/platform.h"

/* Sets the modifiers that the next events carry. */
void eglctx__input_modifiers(struct eglctx__window *window, uint32_t modifiers);
/* A second down with no up between is a repeat. */
void eglctx__input_key(struct eglctx__window *window, unsigned key, bool down);
/* One event for each character that is not a control character. */
void eglctx__input_text(struct eglctx__window *window, const char *text);
/* `moved` is false where the pointer has only just come in. */
void eglctx__input_position(struct eglctx__window *window, float x, float y, bool moved);
void eglctx__input_button(struct eglctx__window *window, eglctx_button button, bool down);
/* EGLCTX_EVENT_WHEEL, or EGLCTX_EVENT_MOTION for a locked pointer. */
void eglctx__input_delta(struct eglctx__window *window, eglctx_event_type type, float dx, float dy);

#endif

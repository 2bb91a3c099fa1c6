/* Keys, text and the pointer, as back ends report them. Each function takes a NULL window. */
#ifndef EGLCTX_WINDOW_COMMON_INPUT_H
#define EGLCTX_WINDOW_COMMON_INPUT_H

#include "window/common/objects.h"

/* Sets the modifiers that the next events carry. */
void eglctx__input_modifiers(struct eglctx__window *window, uint32_t modifiers);
/* A second down with no up between is a repeat. */
void eglctx__input_key(struct eglctx__window *window, unsigned key, bool down);
/* One event for each character that is not a control character. */
void eglctx__input_text(struct eglctx__window *window, const char *text);
/* `moved` is false where the pointer has only just come in. Dropped while a lock is wanted. */
void eglctx__input_position(struct eglctx__window *window, float x, float y, bool moved);
void eglctx__input_enter(struct eglctx__window *window, float x, float y);
void eglctx__input_leave(struct eglctx__window *window);
void eglctx__input_button(struct eglctx__window *window, eglctx_button button, bool down);
/* The mouse's own movement. Dropped unless the lock is in force. */
void eglctx__input_locked_motion(struct eglctx__window *window, float dx, float dy);
void eglctx__input_wheel(struct eglctx__window *window, float dx, float dy);

/* Each of `paths` ends with a NUL, and one more follows the last. Bad UTF-8 is mended. */
void eglctx__input_drop(struct eglctx__window *window, float x, float y, const char *paths);

#endif

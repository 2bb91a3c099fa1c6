/* A list of outputs, as a back end fills it in. */
#ifndef EGLCTX_WINDOW_COMMON_OUTPUTS_H
#define EGLCTX_WINDOW_COMMON_OUTPUTS_H

#include "window/common/objects.h"

#define EGLCTX_MOST_OUTPUTS 32

struct eglctx__output_list {
    eglctx_output outputs[EGLCTX_MOST_OUTPUTS]; /* first: the program frees the list by these */
    char names[EGLCTX_MOST_OUTPUTS][EGLCTX_OUTPUT_NAME_SIZE];
    size_t count;
};

/* Copies the name. One too many is left out. */
void eglctx__add_output(struct eglctx__output_list *list, eglctx_output output);

/* Whether the window is to go fullscreen on the output of this name. */
bool eglctx__wants_output(const struct eglctx__window *window, const char *name);

#endif

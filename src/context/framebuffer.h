/* Reaching the default framebuffer, whatever the program has bound. The context must be bound. */
#ifndef EGLCTX_CONTEXT_FRAMEBUFFER_H
#define EGLCTX_CONTEXT_FRAMEBUFFER_H

#include "base/khronos.h"
#include "context/surface.h"

struct eglctx__framebuffer_bindings {
    GLint draw, read;
};

/* Returns the program's bindings, for eglctx__restore_framebuffers. It also fills in what
 * context->framebuffer says of GL. */
struct eglctx__framebuffer_bindings eglctx__bind_default_framebuffer(eglctx_context *context);
void eglctx__restore_framebuffers(const eglctx_context *context,
                                  struct eglctx__framebuffer_bindings saved);

/* Returns the draw buffer that it replaced. */
GLenum eglctx__replace_draw_buffer(const eglctx_context *context, GLenum buffer);

/* Points the draw and read buffers at the one that the bound surface shows. */
void eglctx__point_at_color_buffer(const eglctx_context *context);

/* The same for a program's frames: it points them at the one that this surface shows, unless the
 * program has made a choice of its own. */
void eglctx__select_color_buffer(eglctx_context *context, const struct eglctx__surface *surface);

#endif

#include "context/framebuffer.h"

#include "context/gl.h"

static bool has_read_framebuffer(const eglctx_context *context) {
    if (eglctx__has_gl(context, 3, 0) || eglctx__has_gles(context, 3, 0))
        return true;
    if (!eglctx__is_gles(context))
        return eglctx__has_gl_extension(context, "GL_ARB_framebuffer_object");
    return eglctx__has_gl_extension(context, "GL_ANGLE_framebuffer_blit") ||
           eglctx__has_gl_extension(context, "GL_NV_framebuffer_blit");
}

static bool probe_framebuffer_objects(eglctx_context *context) {
    if (context->framebuffer.has_read_binding || eglctx__has_gles(context, 2, 0))
        return true;
    bool gles = eglctx__is_gles(context);
    const char *extension = gles ? "GL_OES_framebuffer_object" : "GL_EXT_framebuffer_object";
    const char *function = gles ? "glBindFramebufferOES" : "glBindFramebufferEXT";
    if (!eglctx__has_gl_extension(context, extension))
        return false;
    context->gl.glBindFramebuffer =
        (void(EGLCTX_CALL *)(GLenum, GLuint))eglctx__find_function(context, function);
    return true;
}

static bool probe_indexed_masks(eglctx_context *context) {
    typedef void(EGLCTX_CALL * mask_function)(GLuint, GLboolean, GLboolean, GLboolean, GLboolean);
    if (eglctx__has_gl(context, 3, 0) || eglctx__has_gles(context, 3, 2))
        return true;
    if (!eglctx__is_gles(context) ||
        !eglctx__has_gl_extension(context, "GL_OES_draw_buffers_indexed"))
        return false;
    context->gl.glColorMaski = (mask_function)eglctx__find_function(context, "glColorMaskiOES");
    return true;
}

static void probe_framebuffers(eglctx_context *context) {
    struct eglctx__framebuffer_state *state = &context->framebuffer;
    if (state->is_probed)
        return;
    state->is_probed = true;
    state->has_read_binding = has_read_framebuffer(context);
    state->has_objects = probe_framebuffer_objects(context);
    state->has_indexed_masks = probe_indexed_masks(context);
}

struct eglctx__framebuffer_bindings eglctx__bind_default_framebuffer(eglctx_context *context) {
    struct eglctx__framebuffer_bindings saved = {0};
    probe_framebuffers(context);
    if (!context->framebuffer.has_objects)
        return saved;
    saved.draw = eglctx__gl_integer(context, GL_DRAW_FRAMEBUFFER_BINDING);
    saved.read = saved.draw;
    if (context->framebuffer.has_read_binding)
        saved.read = eglctx__gl_integer(context, GL_READ_FRAMEBUFFER_BINDING);
    if (saved.draw || saved.read)
        context->gl.glBindFramebuffer(GL_FRAMEBUFFER, 0);
    return saved;
}

void eglctx__restore_framebuffers(const eglctx_context *context,
                                  struct eglctx__framebuffer_bindings saved) {
    if (saved.draw)
        context->gl.glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)saved.draw);
    if (saved.read != saved.draw)
        context->gl.glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)saved.read);
}

static bool can_choose_buffers(const eglctx_context *context) {
    return !eglctx__is_gles(context) || eglctx__has_gles(context, 3, 0);
}

GLenum eglctx__replace_draw_buffer(const eglctx_context *context, GLenum buffer) {
    if (!can_choose_buffers(context))
        return buffer;
    if (!eglctx__is_gles(context)) {
        GLenum old = (GLenum)eglctx__gl_integer(context, GL_DRAW_BUFFER);
        if (old != buffer)
            context->gl.glDrawBuffer(buffer);
        return old;
    }
    GLenum old = (GLenum)eglctx__gl_integer(context, GL_DRAW_BUFFER0);
    if (old != buffer)
        context->gl.glDrawBuffers(1, &buffer);
    return old == GL_NONE ? GL_NONE : GL_BACK; /* Mesa may say GL_FRONT, which GLES cannot set */
}

/* After a surfaceless first bind NVIDIA leaves both buffers at GL_NONE, and Mesa at GL_FRONT, which
 * a window never shows. A Mesa pbuffer has only a front, and glClearBuffer misses it as GL_BACK. */
void eglctx__select_color_buffer(eglctx_context *context, const struct eglctx__surface *surface) {
    struct eglctx__framebuffer_state *state = &context->framebuffer;
    bool is_pbuffer = !surface->window;
    if (state->has_had_surface && state->is_pbuffer == is_pbuffer)
        return;
    struct eglctx__framebuffer_bindings saved = eglctx__bind_default_framebuffer(context);
    bool has_back = eglctx__is_gles(context) || eglctx__gl_integer(context, GL_DOUBLEBUFFER);
    GLenum buffer = has_back ? GL_BACK : GL_FRONT;
    GLenum old = eglctx__replace_draw_buffer(context, buffer);
    bool program_chose = state->has_had_surface && old != state->color_buffer;
    if (program_chose)
        (void)eglctx__replace_draw_buffer(context, old);
    else if (can_choose_buffers(context))
        context->gl.glReadBuffer(buffer);
    eglctx__restore_framebuffers(context, saved);
    state->color_buffer = buffer;
    state->is_pbuffer = is_pbuffer;
    state->has_had_surface = true;
}

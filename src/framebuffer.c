/* What we do to a default framebuffer. All of it leaves the program's GL state alone. */
#include "context.h"

struct framebuffer_bindings {
    GLint draw, read;
};

static void probe_framebuffers(eglctx_context *context) {
    if (context->has_probed_framebuffers)
        return;
    context->has_probed_framebuffers = true;
    bool gles = context->info.version.api == EGLCTX_GLES;
    context->has_read_framebuffer =
        eglctx__has_version(context, 30, 30) ||
        (gles ? eglctx__has_gl_extension(context, "GL_ANGLE_framebuffer_blit") ||
                    eglctx__has_gl_extension(context, "GL_NV_framebuffer_blit")
              : eglctx__has_gl_extension(context, "GL_ARB_framebuffer_object"));
    context->has_framebuffers =
        context->has_read_framebuffer || eglctx__has_version(context, 0, 20);
    if (!context->has_framebuffers &&
        eglctx__has_gl_extension(context, gles ? "GL_OES_framebuffer_object"
                                               : "GL_EXT_framebuffer_object")) {
        context->has_framebuffers = true;
        context->gl.glBindFramebuffer = (void(EGLCTX_CALL *)(GLenum, GLuint))eglctx__find_function(
            context, gles ? "glBindFramebufferOES" : "glBindFramebufferEXT");
    }
    context->has_indexed_masks = eglctx__has_version(context, 30, 32);
    if (gles && !context->has_indexed_masks &&
        eglctx__has_gl_extension(context, "GL_OES_draw_buffers_indexed")) {
        context->has_indexed_masks = true;
        context->gl.glColorMaski =
            (void(EGLCTX_CALL *)(GLuint, GLboolean, GLboolean, GLboolean,
                                 GLboolean))eglctx__find_function(context, "glColorMaskiOES");
    }
}

static struct framebuffer_bindings bind_default_framebuffer(eglctx_context *context) {
    struct framebuffer_bindings saved = {0};
    probe_framebuffers(context);
    if (context->has_framebuffers)
        saved.draw = saved.read = eglctx__gl_integer(context, GL_DRAW_FRAMEBUFFER_BINDING);
    if (context->has_read_framebuffer)
        saved.read = eglctx__gl_integer(context, GL_READ_FRAMEBUFFER_BINDING);
    if (saved.draw || saved.read)
        context->gl.glBindFramebuffer(GL_FRAMEBUFFER, 0);
    return saved;
}

static void rebind_framebuffers(const eglctx_context *context, struct framebuffer_bindings saved) {
    if (saved.draw)
        context->gl.glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)saved.draw);
    if (saved.read != saved.draw)
        context->gl.glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)saved.read);
}

/* Returns the draw buffer that it replaced. */
static GLenum swap_draw_buffer(const eglctx_context *context, GLenum buffer) {
    if (!eglctx__has_version(context, 10, 30))
        return buffer;
    bool gles = context->info.version.api == EGLCTX_GLES;
    GLenum old = (GLenum)eglctx__gl_integer(context, gles ? GL_DRAW_BUFFER0 : GL_DRAW_BUFFER);
    if (old != buffer && gles)
        context->gl.glDrawBuffers(1, &buffer);
    else if (old != buffer)
        context->gl.glDrawBuffer(buffer);
    return gles && old ? GL_BACK : old; /* Mesa may say GL_FRONT, which GLES cannot set */
}

/* After a surfaceless first bind NVIDIA leaves both buffers at GL_NONE, and Mesa at GL_FRONT, which
 * a window never shows. A Mesa pbuffer has only a front, and glClearBuffer misses it as GL_BACK. */
void eglctx__aim_color_buffers(eglctx_context *context, const eglctx_surface *surface) {
    if (context->met_surface && context->aimed_at_pbuffer == !surface->window)
        return;
    bool gles = context->info.version.api == EGLCTX_GLES;
    struct framebuffer_bindings saved = bind_default_framebuffer(context);
    GLenum buffer = gles || eglctx__gl_integer(context, GL_DOUBLEBUFFER) ? GL_BACK : GL_FRONT;
    GLenum old = swap_draw_buffer(context, buffer);
    if (context->met_surface && old != context->color_buffer)
        (void)swap_draw_buffer(context, old); /* the program's own choice */
    else if (eglctx__has_version(context, 10, 30))
        context->gl.glReadBuffer(buffer);
    rebind_framebuffers(context, saved);
    context->color_buffer = buffer;
    context->aimed_at_pbuffer = !surface->window;
}

eglctx_result eglctx__ready_framebuffer(eglctx_context *context, eglctx_surface *surface,
                                        GLint boxes[2][4]) {
    eglctx_result result = surface ? eglctx__surface_settle(surface) : EGLCTX_OK;
    if (result)
        return result;
    for (int i = 0; i < 2; i++) {
        GLint *box = boxes[i];
        if (surface && !(box[0] | box[1] | box[2] | box[3])) {
            box[2] = surface->info.pixel_width;
            box[3] = surface->info.pixel_height;
        }
        (i ? context->gl.glScissor : context->gl.glViewport)(box[0], box[1], box[2], box[3]);
    }
    if (!surface)
        return EGLCTX_OK;
    eglctx__aim_color_buffers(context, surface);
    context->met_surface = true;
    return eglctx__surface_settle(surface); /* zeroing had to wait for the draw buffer */
}

/* All that decides what glClear writes. */
struct clear_state {
    float color[4], depth;
    GLint stencil, color_mask[4], depth_mask, stencil_mask;
    bool scissor, discard;
};

/* The plain calls would flatten the masks of other draw buffers, viewports and faces. */
static void set_clear_state(const eglctx_context *context, const struct clear_state *state) {
    const struct eglctx__gl *gl = &context->gl;
    GLboolean mask[4];
    for (int i = 0; i < 4; i++)
        mask[i] = state->color_mask[i] != 0;
    gl->glClearColor(state->color[0], state->color[1], state->color[2], state->color[3]);
    if (context->info.version.api == EGLCTX_GLES)
        gl->glClearDepthf(state->depth);
    else
        gl->glClearDepth(state->depth);
    gl->glClearStencil(state->stencil);
    if (context->has_indexed_masks)
        gl->glColorMaski(0, mask[0], mask[1], mask[2], mask[3]);
    else
        gl->glColorMask(mask[0], mask[1], mask[2], mask[3]);
    gl->glDepthMask(state->depth_mask != 0);
    if (eglctx__has_version(context, 20, 20))
        gl->glStencilMaskSeparate(GL_FRONT, (GLuint)state->stencil_mask);
    else
        gl->glStencilMask((GLuint)state->stencil_mask);
    if (eglctx__has_version(context, 41, 0))
        (state->scissor ? gl->glEnablei : gl->glDisablei)(GL_SCISSOR_TEST, 0);
    else
        (state->scissor ? gl->glEnable : gl->glDisable)(GL_SCISSOR_TEST);
    if (eglctx__has_version(context, 30, 30))
        (state->discard ? gl->glEnable : gl->glDisable)(GL_RASTERIZER_DISCARD);
}

static void clear_framebuffer(eglctx_context *context, const struct clear_state *wanted) {
    const struct eglctx__gl *gl = &context->gl;
    struct framebuffer_bindings bindings = bind_default_framebuffer(context);
    struct clear_state program = {.stencil = eglctx__gl_integer(context, GL_STENCIL_CLEAR_VALUE),
                                  .depth_mask = eglctx__gl_integer(context, GL_DEPTH_WRITEMASK),
                                  .stencil_mask = eglctx__gl_integer(context, GL_STENCIL_WRITEMASK),
                                  .scissor = gl->glIsEnabled(GL_SCISSOR_TEST),
                                  .discard = eglctx__has_version(context, 30, 30) &&
                                             gl->glIsEnabled(GL_RASTERIZER_DISCARD)};
    gl->glGetFloatv(GL_COLOR_CLEAR_VALUE, program.color);
    gl->glGetFloatv(GL_DEPTH_CLEAR_VALUE, &program.depth);
    gl->glGetIntegerv(GL_COLOR_WRITEMASK, program.color_mask);

    set_clear_state(context, wanted);
    GLenum draw_buffer = swap_draw_buffer(context, context->color_buffer);
    gl->glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    (void)swap_draw_buffer(context, draw_buffer);
    set_clear_state(context, &program);
    rebind_framebuffers(context, bindings);
}

void eglctx__zero_framebuffer(eglctx_context *context, float depth) {
    clear_framebuffer(context, &(struct clear_state){.depth = depth,
                                                     .color_mask = {1, 1, 1, 1},
                                                     .depth_mask = 1,
                                                     .stencil_mask = -1});
}

void eglctx__fill_alpha(eglctx_context *context) {
    clear_framebuffer(context, &(struct clear_state){.color[3] = 1, .color_mask[3] = 1});
}

#include "context/clear.h"

#include "base/khronos.h"
#include "context/context.h"
#include "context/framebuffer.h"
#include "context/gl.h"

/* All that decides what glClear writes. */
struct clear_state {
    float color[4];
    float depth;
    GLint stencil;
    GLint color_mask[4];
    GLint depth_mask;
    GLint stencil_mask;
    bool scissor;
    bool discard;
};

/* And so glClearBuffer, which needs no clear values, and rasterizer discard. */
static bool is_version_3(const eglctx_context *context) {
    return eglctx__has_gl(context, 3, 0) || eglctx__has_gles(context, 3, 0);
}

static struct clear_state get_clear_state(const eglctx_context *context) {
    const struct eglctx__gl *gl = &context->gl;
    struct clear_state state = {0};
    if (!is_version_3(context)) {
        gl->glGetFloatv(GL_COLOR_CLEAR_VALUE, state.color);
        gl->glGetFloatv(GL_DEPTH_CLEAR_VALUE, &state.depth);
        gl->glGetIntegerv(GL_STENCIL_CLEAR_VALUE, &state.stencil);
    }
    gl->glGetIntegerv(GL_COLOR_WRITEMASK, state.color_mask);
    gl->glGetIntegerv(GL_DEPTH_WRITEMASK, &state.depth_mask);
    gl->glGetIntegerv(GL_STENCIL_WRITEMASK, &state.stencil_mask);
    state.scissor = gl->glIsEnabled(GL_SCISSOR_TEST);
    state.discard = is_version_3(context) && gl->glIsEnabled(GL_RASTERIZER_DISCARD);
    return state;
}

static void set_enabled(const struct eglctx__gl *gl, GLenum capability, bool enabled) {
    if (enabled)
        gl->glEnable(capability);
    else
        gl->glDisable(capability);
}

/* The plain calls would flatten the settings of other draw buffers, faces and viewports. */
static void set_write_masks(const eglctx_context *context, const struct clear_state *state) {
    const struct eglctx__gl *gl = &context->gl;
    GLboolean mask[4];
    for (int i = 0; i < 4; i++)
        mask[i] = state->color_mask[i] != 0;
    if (context->framebuffer.has_indexed_masks)
        gl->glColorMaski(0, mask[0], mask[1], mask[2], mask[3]);
    else
        gl->glColorMask(mask[0], mask[1], mask[2], mask[3]);
    gl->glDepthMask(state->depth_mask != 0);
    if (eglctx__has_gl(context, 2, 0) || eglctx__has_gles(context, 2, 0))
        gl->glStencilMaskSeparate(GL_FRONT, (GLuint)state->stencil_mask);
    else
        gl->glStencilMask((GLuint)state->stencil_mask);
}

static void set_scissor_test(const eglctx_context *context, bool enabled) {
    if (!context->framebuffer.has_indexed_scissor)
        set_enabled(&context->gl, GL_SCISSOR_TEST, enabled);
    else if (enabled)
        context->gl.glEnablei(GL_SCISSOR_TEST, 0);
    else
        context->gl.glDisablei(GL_SCISSOR_TEST, 0);
}

static void set_clear_values(const eglctx_context *context, const struct clear_state *state) {
    const struct eglctx__gl *gl = &context->gl;
    gl->glClearColor(state->color[0], state->color[1], state->color[2], state->color[3]);
    if (eglctx__is_gles(context))
        gl->glClearDepthf(state->depth);
    else
        gl->glClearDepth(state->depth);
    gl->glClearStencil(state->stencil);
}

static void set_clear_state(const eglctx_context *context, const struct clear_state *state) {
    set_write_masks(context, state);
    set_scissor_test(context, state->scissor);
    if (is_version_3(context))
        set_enabled(&context->gl, GL_RASTERIZER_DISCARD, state->discard);
    else
        set_clear_values(context, state);
}

static void clear_with(const eglctx_context *context, const struct clear_state *state) {
    const struct eglctx__gl *gl = &context->gl;
    set_clear_state(context, state);
    GLenum draw_buffer = eglctx__replace_draw_buffer(context, context->framebuffer.color_buffer);
    if (is_version_3(context)) {
        gl->glClearBufferfv(GL_COLOR, 0, state->color);
        gl->glClearBufferfv(GL_DEPTH, 0, &state->depth);
        gl->glClearBufferiv(GL_STENCIL, 0, &state->stencil);
    } else {
        gl->glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    }
    (void)eglctx__replace_draw_buffer(context, draw_buffer);
}

/* Old desktop GL clamps the clear colour that it reports, and has indexed state only through
 * extensions. Its attribute stack keeps all of that exactly. */
static bool can_push_attributes(const eglctx_context *context) {
    if (eglctx__is_gles(context) || is_version_3(context))
        return false;
    return eglctx__gl_integer(context, GL_ATTRIB_STACK_DEPTH) <
           eglctx__gl_integer(context, GL_MAX_ATTRIB_STACK_DEPTH);
}

static void clear_framebuffer(eglctx_context *context, const struct clear_state *wanted) {
    struct eglctx__framebuffer_bindings bindings = eglctx__bind_default_framebuffer(context);
    if (can_push_attributes(context)) {
        context->gl.glPushAttrib(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                                 GL_SCISSOR_BIT);
        clear_with(context, wanted);
        context->gl.glPopAttrib();
    } else {
        struct clear_state saved = get_clear_state(context);
        clear_with(context, wanted);
        set_clear_state(context, &saved);
    }
    eglctx__restore_framebuffers(context, bindings);
}

void eglctx__zero_framebuffer(eglctx_context *context, float depth) {
    struct clear_state state = {
        .depth = depth, .color_mask = {1, 1, 1, 1}, .depth_mask = 1, .stencil_mask = -1};
    clear_framebuffer(context, &state);
}

void eglctx__fill_alpha(eglctx_context *context) {
    struct clear_state state = {.color = {0, 0, 0, 1}, .color_mask = {0, 0, 0, 1}};
    clear_framebuffer(context, &state);
}

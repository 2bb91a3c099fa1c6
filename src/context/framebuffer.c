/* Reaching and clearing the default framebuffer, without disturbing the program's GL state. */

#include "base/text.h"
#include "context/context.h"
#include "context/surface.h"

/* ---- Binding it, and choosing its colour buffer ---- */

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

/* The vendor's suffix with which GLES has this extension, or NULL. */
static const char *find_gles_suffix(const eglctx_context *context, const char *extension) {
    static const char *const suffixes[] = {"OES", "EXT", "NV"};
    for (size_t i = 0; i < EGLCTX_COUNT(suffixes); i++) {
        char name[64] = "";
        eglctx__append(name, sizeof name, "GL_%s_%s", suffixes[i], extension);
        if (eglctx__has_gl_extension(context, name))
            return suffixes[i];
    }
    return NULL;
}

static eglctx_proc find_suffixed(const eglctx_context *context, const char *function,
                                 const char *suffix) {
    char name[64] = "";
    eglctx__append(name, sizeof name, "%s%s", function, suffix);
    return eglctx__find_function(context, name);
}

static bool probe_indexed_masks(eglctx_context *context) {
    typedef void(EGLCTX_CALL * mask_function)(GLuint, GLboolean, GLboolean, GLboolean, GLboolean);
    if (!eglctx__is_gles(context) || eglctx__has_gles(context, 3, 2))
        return eglctx__has_gl(context, 3, 0) || eglctx__is_gles(context);
    const char *suffix = find_gles_suffix(context, "draw_buffers_indexed");
    if (suffix)
        context->gl.glColorMaski = (mask_function)find_suffixed(context, "glColorMaski", suffix);
    return suffix && context->gl.glColorMaski;
}

static bool probe_indexed_scissor(eglctx_context *context) {
    typedef void(EGLCTX_CALL * switch_function)(GLenum, GLuint);
    if (!eglctx__is_gles(context))
        return eglctx__has_gl(context, 4, 1) ||
               (eglctx__has_gl(context, 3, 0) &&
                eglctx__has_gl_extension(context, "GL_ARB_viewport_array"));
    const char *suffix = find_gles_suffix(context, "viewport_array");
    if (!suffix)
        return false;
    context->gl.glEnablei = (switch_function)find_suffixed(context, "glEnablei", suffix);
    context->gl.glDisablei = (switch_function)find_suffixed(context, "glDisablei", suffix);
    return context->gl.glEnablei && context->gl.glDisablei;
}

static void probe_framebuffers(eglctx_context *context) {
    struct eglctx__framebuffer_state *state = &context->framebuffer;
    if (state->is_probed)
        return;
    state->is_probed = true;
    state->has_read_binding = has_read_framebuffer(context);
    state->has_objects = probe_framebuffer_objects(context);
    state->has_indexed_masks = probe_indexed_masks(context);
    state->has_indexed_scissor = probe_indexed_scissor(context);
}

/* Returns the program's bindings, for restore_framebuffers. It also fills in what
 * context->framebuffer says of GL. */
static struct eglctx__framebuffer_bindings bind_default_framebuffer(eglctx_context *context) {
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

static void restore_framebuffers(const eglctx_context *context,
                                 struct eglctx__framebuffer_bindings saved) {
    if (saved.draw)
        context->gl.glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)saved.draw);
    if (saved.read != saved.draw)
        context->gl.glBindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)saved.read);
}

static bool can_choose_buffers(const eglctx_context *context) {
    return !eglctx__is_gles(context) || eglctx__has_gles(context, 3, 0);
}

/* Returns the draw buffer that it replaced. */
static GLenum replace_draw_buffer(const eglctx_context *context, GLenum buffer) {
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

static GLenum shown_color_buffer(const eglctx_context *context) {
    bool has_back = eglctx__is_gles(context) || eglctx__gl_integer(context, GL_DOUBLEBUFFER);
    return has_back ? GL_BACK : GL_FRONT;
}

void eglctx__point_at_color_buffer(const eglctx_context *context) {
    GLenum buffer = shown_color_buffer(context);
    (void)replace_draw_buffer(context, buffer);
    if (can_choose_buffers(context))
        context->gl.glReadBuffer(buffer);
}

/* What a mix-up leaves behind is the buffer that another context's surface shows. */
static bool is_programs_choice(const struct eglctx__framebuffer_state *state, GLenum draw_buffer) {
    if (!state->has_had_surface || draw_buffer == state->color_buffer)
        return false;
    if (state->may_be_mixed_up)
        return draw_buffer != GL_FRONT && draw_buffer != GL_BACK;
    return true;
}

/* After a surfaceless first bind NVIDIA leaves both buffers at GL_NONE, and Mesa at GL_FRONT, which
 * a window never shows. A Mesa pbuffer has only a front, and glClearBuffer misses it as GL_BACK. */
void eglctx__select_color_buffer(eglctx_context *context, const struct eglctx__surface *surface) {
    struct eglctx__framebuffer_state *state = &context->framebuffer;
    bool is_pbuffer = !surface->drawable;
    bool is_new_kind = !state->has_had_surface || state->is_pbuffer != is_pbuffer;
    if (!is_new_kind && !state->may_be_mixed_up)
        return;
    struct eglctx__framebuffer_bindings saved = bind_default_framebuffer(context);
    GLenum buffer = shown_color_buffer(context);
    GLenum old = replace_draw_buffer(context, buffer);
    if (is_programs_choice(state, old))
        (void)replace_draw_buffer(context, old);
    else if (is_new_kind && can_choose_buffers(context))
        context->gl.glReadBuffer(buffer);
    restore_framebuffers(context, saved);
    state->color_buffer = buffer;
    state->is_pbuffer = is_pbuffer;
    state->has_had_surface = true;
    state->may_be_mixed_up = false;
}

/* ---- Clearing it ---- */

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

/* Version 3 brought rasterizer discard, and glClearBuffer, which needs no clear values. */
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

/* The calls without an index would overwrite the settings of other draw buffers, faces and
 * viewports. */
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

static void set_clear_state(const eglctx_context *context, const struct clear_state *state) {
    const struct eglctx__gl *gl = &context->gl;
    set_write_masks(context, state);
    if (!context->framebuffer.has_indexed_scissor)
        set_enabled(gl, GL_SCISSOR_TEST, state->scissor);
    else if (state->scissor)
        gl->glEnablei(GL_SCISSOR_TEST, 0);
    else
        gl->glDisablei(GL_SCISSOR_TEST, 0);
    if (is_version_3(context)) {
        set_enabled(gl, GL_RASTERIZER_DISCARD, state->discard);
        return;
    }

    gl->glClearColor(state->color[0], state->color[1], state->color[2], state->color[3]);
    if (eglctx__is_gles(context))
        gl->glClearDepthf(state->depth);
    else
        gl->glClearDepth(state->depth);
    gl->glClearStencil(state->stencil);
}

/* A driver need not initialise a surface whose first use is a glClear of everything. Other drivers
 * are spared this clear: under Wine, Direct3D sometimes keeps its colour through the next one. */
void eglctx__start_robust_surface(const eglctx_context *context) {
    bool may_crash = context->display->quirks & EGLCTX_QUIRK_ROBUST_INIT_CRASHES;
    if (may_crash && (context->request.flags & EGLCTX_ROBUST_INIT))
        context->gl.glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

static void clear_with(const eglctx_context *context, const struct clear_state *state) {
    const struct eglctx__gl *gl = &context->gl;
    set_clear_state(context, state);
    GLenum draw_buffer = replace_draw_buffer(context, context->framebuffer.color_buffer);
    if (is_version_3(context)) {
        if (state->depth_mask) /* all is about to be overwritten */
            eglctx__start_robust_surface(context);
        gl->glClearBufferfv(GL_COLOR, 0, state->color);
        gl->glClearBufferfv(GL_DEPTH, 0, &state->depth);
        gl->glClearBufferiv(GL_STENCIL, 0, &state->stencil);
    } else {
        gl->glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    }
    (void)replace_draw_buffer(context, draw_buffer);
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
    struct eglctx__framebuffer_bindings bindings = bind_default_framebuffer(context);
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
    restore_framebuffers(context, bindings);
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

#include "context/framebuffer.h"

#include "base/compiler.h"
#include "base/khronos.h"
#include "base/text.h"
#include "context/context.h"
#include "context/gl.h"
#include "context/surface.h"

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

static GLenum shown_color_buffer(const eglctx_context *context) {
    bool has_back = eglctx__is_gles(context) || eglctx__gl_integer(context, GL_DOUBLEBUFFER);
    return has_back ? GL_BACK : GL_FRONT;
}

void eglctx__point_at_color_buffer(const eglctx_context *context) {
    GLenum buffer = shown_color_buffer(context);
    (void)eglctx__replace_draw_buffer(context, buffer);
    if (can_choose_buffers(context))
        context->gl.glReadBuffer(buffer);
}

/* After a surfaceless first bind NVIDIA leaves both buffers at GL_NONE, and Mesa at GL_FRONT, which
 * a window never shows. A Mesa pbuffer has only a front, and glClearBuffer misses it as GL_BACK. */
void eglctx__select_color_buffer(eglctx_context *context, const struct eglctx__surface *surface) {
    struct eglctx__framebuffer_state *state = &context->framebuffer;
    bool is_pbuffer = !surface->drawable;
    if (state->has_had_surface && state->is_pbuffer == is_pbuffer)
        return;
    struct eglctx__framebuffer_bindings saved = eglctx__bind_default_framebuffer(context);
    GLenum buffer = shown_color_buffer(context);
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

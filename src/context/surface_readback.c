#include "context/surface_readback.h"

#include "base/error.h"
#include "base/khronos.h"
#include "context/context.h"
#include "context/framebuffer.h"
#include "context/gl.h"
#include "context/surface.h"
#include "rules/config.h"
#include "rules/flags.h"

static GLint attachment_value(const eglctx_context *context, GLenum attachment, GLenum name) {
    GLint type = GL_NONE;
    context->gl.glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment,
                                                      GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    if (type == GL_NONE)
        return 0;
    GLint value = 0;
    context->gl.glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachment, name, &value);
    return value;
}

static GLenum color_attachment(const eglctx_context *context) {
    if (eglctx__is_gles(context))
        return GL_BACK;
    return eglctx__gl_integer(context, GL_DOUBLEBUFFER) ? GL_BACK_LEFT : GL_FRONT_LEFT;
}

/* Core profiles have only the first of the two queries, and old contexts only the second. */
static int read_bits(const eglctx_context *context, GLenum attachment, GLenum attachment_query,
                     GLenum plain_query) {
    if (eglctx__has_gl(context, 3, 0))
        return attachment_value(context, attachment, attachment_query);
    return eglctx__gl_integer(context, plain_query);
}

static int read_samples(const eglctx_context *context, int config_samples) {
    GLint samples = config_samples;
    /* Asked for these with glGetIntegerv, Mesa first builds shaders, which takes milliseconds. */
    if (eglctx__has_gl(context, 4, 5))
        context->gl.glGetFramebufferParameteriv(GL_FRAMEBUFFER, GL_SAMPLES, &samples);
    else if (eglctx__has_gl(context, 1, 3) || eglctx__is_gles(context))
        samples = eglctx__gl_integer(context, GL_SAMPLES);
    return samples > 1 ? samples : 0;
}

static eglctx_format read_format(const eglctx_context *context, GLenum color,
                                 eglctx_format of_config) {
    struct eglctx__color_bits bits;
    bits.red = read_bits(context, color, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE, GL_RED_BITS);
    bits.green = read_bits(context, color, GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE, GL_GREEN_BITS);
    bits.blue = read_bits(context, color, GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE, GL_BLUE_BITS);
    bits.alpha = read_bits(context, color, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE, GL_ALPHA_BITS);
    eglctx_format format;
    format.color = eglctx__color_of(bits, of_config.color == EGLCTX_COLOR_RGBA16F);
    if (!format.color)
        format.color = of_config.color;
    format.depth_bits =
        read_bits(context, GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, GL_DEPTH_BITS);
    format.stencil_bits =
        read_bits(context, GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, GL_STENCIL_BITS);
    format.samples = read_samples(context, of_config.samples);
    return format;
}

/* GL is not asked about sRGB: Mesa says that every 8-bit buffer has it, and NVIDIA that none has.
 */
eglctx_result eglctx__read_surface(struct eglctx__surface *surface) {
    const eglctx_context *context = surface->context;
    eglctx_surface_info *info = &surface->info;
    bool has_status = eglctx__has_gl(context, 3, 0) || eglctx__has_gles(context, 2, 0);
    if (has_status &&
        context->gl.glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "the driver cannot back a %dx%d surface",
                            info->pixel_width, info->pixel_height);
    GLenum color = color_attachment(context);
    info->format = read_format(context, color, info->format);
    if (!eglctx__format_is_exact(context->format, info->format))
        info->flags = eglctx__without(info->flags, EGLCTX_EXACT_FORMAT);
    return EGLCTX_OK;
}

static bool first_pixel_reads_as_white(const eglctx_context *context, eglctx_color color) {
    float floats[4] = {1, 1, 1, 1};
    GLubyte bytes[4] = {255, 255, 255, 255};
    if (color == EGLCTX_COLOR_RGBA16F)
        context->gl.glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, floats);
    else
        context->gl.glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    return !context->gl.glGetError() && floats[0] > 0.5F && bytes[0] > 127;
}

/* On the surfaceless platform of Mesa 25 such a surface passes every query, and cannot be read. */
eglctx_result eglctx__check_samples(const struct eglctx__surface *surface) {
    const eglctx_surface_info *info = &surface->info;
    const struct eglctx__gl *gl = &surface->context->gl;
    if (info->format.samples == 0 || info->kind != EGLCTX_SURFACE_OFFSCREEN)
        return EGLCTX_OK;
    eglctx__point_at_color_buffer(surface->context);
    /* On X11 with DRI3, Mesa loses what is drawn before a new pbuffer is first read. */
    (void)first_pixel_reads_as_white(surface->context, info->format.color);
    gl->glClearColor(1, 1, 1, 1);
    gl->glClear(GL_COLOR_BUFFER_BIT);
    bool holds_picture = first_pixel_reads_as_white(surface->context, info->format.color);
    gl->glClearColor(0, 0, 0, 0);
    gl->glClear(GL_COLOR_BUFFER_BIT);
    if (holds_picture)
        return EGLCTX_OK;
    return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                        "an offscreen surface with %d samples cannot be read back here",
                        info->format.samples);
}

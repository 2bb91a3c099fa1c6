#include "context/surface_readback.h"

#include "base/error.h"
#include "context/gl.h"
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

/* Desktop Mesa calls every 8-bit buffer sRGB, so GL can only deny what EGL claims. */
static bool gl_denies_srgb(const eglctx_context *context, GLenum color) {
    if (!eglctx__has_gl(context, 3, 0) && !eglctx__has_gles(context, 3, 0))
        return false;
    return attachment_value(context, color, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) != GL_SRGB;
}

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
    if (!eglctx__format_is_exact(context->request.format, info->format))
        info->flags = eglctx__without(info->flags, EGLCTX_EXACT_FORMAT);
    if (info->flags & EGLCTX_SRGB && gl_denies_srgb(context, color))
        info->flags = eglctx__without(info->flags, EGLCTX_SRGB);
    return EGLCTX_OK;
}

#include "claims.h"

#include <stdio.h>
#include <string.h>

#include "gl.h"

const eglctx_format trial_formats[TRIAL_FORMAT_COUNT] = {
    {.color = EGLCTX_COLOR_RGBA8},
    {.color = EGLCTX_COLOR_RGB8, .stencil_bits = EGLCTX_NONE},
    {.color = EGLCTX_COLOR_RGB565},
    {.color = EGLCTX_COLOR_RGB10_A2},
    {.color = EGLCTX_COLOR_RGBA16F},
    {.samples = 4},
    {.depth_bits = EGLCTX_NONE, .stencil_bits = EGLCTX_NONE}};

/* ---- Trials ---- */

bool expect_true(struct trial *trial, bool holds, const char *failure) {
    if (!holds && !*trial->failure)
        (void)snprintf(trial->failure, sizeof trial->failure, "%s", failure);
    return !*trial->failure;
}

bool expect_ok(struct trial *trial, eglctx_result result, const char *call) {
    const char *message = eglctx_error_message();
    if (result && !*trial->failure)
        (void)snprintf(trial->failure, sizeof trial->failure, "%s: %.*s", call,
                       (int)strcspn(message, "\n"), message);
    return !*trial->failure;
}

bool judge(struct trial *trial, const char *claim, bool is_claimed, bool happens) {
    if (is_claimed != happens && !*trial->failure)
        (void)snprintf(trial->failure, sizeof trial->failure,
                       is_claimed ? "eglctx reports %s, but the driver behaves as without it"
                                  : "eglctx does not report %s, but the driver behaves as with it",
                       claim);
    return !*trial->failure;
}

static bool expect_no_gl_error(struct trial *trial) {
    return expect_true(trial, GL(GetError)() == 0, "a GL error is pending");
}

bool begin_trial(struct trial *trial, const eglctx_desc *desc) {
    const eglctx_surface_desc added = {
        .kind = EGLCTX_SURFACE_OFFSCREEN, .width = TRIAL_SIZE, .height = TRIAL_SIZE};
    *trial = (struct trial){0};
    if (!expect_ok(trial, eglctx_create(desc, &trial->context), "eglctx_create"))
        return false;
    trial->surface = eglctx_get_surface(trial->context);
    if (trial->surface)
        return expect_no_gl_error(trial);
    eglctx_result result = eglctx_surface_create(trial->context, &added, &trial->surface);
    if (!expect_ok(trial, result, "eglctx_surface_create"))
        return false;
    return expect_ok(trial, eglctx_make_current(trial->context, trial->surface),
                     "eglctx_make_current");
}

void end_trial(struct trial *trial) {
    eglctx_destroy(trial->context);
    trial->context = NULL;
    trial->surface = NULL;
}

static eglctx_flags trial_flags(const struct trial *trial) {
    return eglctx_get_info(trial->context)->flags;
}

static eglctx_version trial_version(const struct trial *trial) {
    return eglctx_get_info(trial->context)->version;
}

static bool is_gles(const struct trial *trial) {
    return trial_version(trial).api == EGLCTX_GLES;
}

static bool has_shaders(const struct trial *trial) {
    return trial_version(trial).major >= 2;
}

static bool judge_flag(struct trial *trial, eglctx_flags flag, bool happens) {
    return judge(trial, eglctx_flag_name(flag), trial_flags(trial) & flag, happens);
}

/* The last pixel, which a surface that kept its old size would not have. */
static void read_corner(const struct trial *trial, float rgba[4]) {
    const eglctx_surface_info *info = eglctx_surface_get_info(trial->surface);
    int right = info->pixel_width - 1;
    int top = info->pixel_height - 1;
    if (info->format.color == EGLCTX_COLOR_RGBA16F) {
        GL(ReadPixels)(right, top, 1, 1, GL_RGBA, GL_FLOAT, rgba);
        return;
    }
    GLubyte bytes[4] = {1, 2, 3, 4};
    GL(ReadPixels)(right, top, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    for (int i = 0; i < 4; i++)
        rgba[i] = (float)bytes[i] / 255;
}

static void clear_to(float red, float green, float blue, float alpha) {
    GL(ClearColor)(red, green, blue, alpha);
    GL(Clear)(GL_COLOR_BUFFER_BIT);
}

unsigned bind_texture_framebuffer(unsigned texture, int size, const void *pixels) {
    GLuint framebuffer = 0;
    if (!texture) {
        GL(GenTextures)(1, &texture);
        GL(BindTexture)(GL_TEXTURE_2D, texture);
        GL(TexImage2D)(GL_TEXTURE_2D, 0, GL_RGBA, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    }
    GL(GenFramebuffers)(1, &framebuffer);
    GL(BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    GL(FramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    return texture;
}

/* ---- Flags and colour ---- */

static bool refuses_line_width(float width) {
    GL(LineWidth)(width);
    bool has_error = GL(GetError)() != 0;
    GL(LineWidth)(1);
    return has_error;
}

static bool logs_debug_messages(const struct trial *trial) {
    gl_DebugMessageInsert *insert =
        is_gles(trial) ? GL(DebugMessageInsertKHR) : GL(DebugMessageInsert);
    GLint count = 0;
    insert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_ERROR, 1, GL_DEBUG_SEVERITY_HIGH, -1, "test");
    GL(GetIntegerv)(GL_DEBUG_LOGGED_MESSAGES, &count);
    return count > 0;
}

static bool new_texture_is_zero(void) {
    static const GLubyte zeros[4 * TRIAL_SIZE * TRIAL_SIZE];
    GLubyte pixels[sizeof zeros];
    memset(pixels, 0xee, sizeof pixels);
    (void)bind_texture_framebuffer(0, TRIAL_SIZE, NULL);
    GL(ReadPixels)(0, 0, TRIAL_SIZE, TRIAL_SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    GL(BindFramebuffer)(GL_FRAMEBUFFER, 0);
    return memcmp(pixels, zeros, sizeof zeros) == 0;
}

static void judge_context_flags(struct trial *trial) {
    eglctx_flags flags = trial_flags(trial);
    judge_flag(trial, EGLCTX_NO_ERROR, !refuses_line_width(-1));
    if (!(flags & EGLCTX_NO_ERROR))
        judge_flag(trial, EGLCTX_FORWARD_COMPATIBLE, refuses_line_width(2));
    if (eglctx_has_extension(trial->context, "GL_KHR_debug"))
        judge_flag(trial, EGLCTX_DEBUG, logs_debug_messages(trial));
    /* Without the flag, fresh memory is often zero too. */
    if (flags & EGLCTX_ROBUST_INIT && has_shaders(trial))
        judge_flag(trial, EGLCTX_ROBUST_INIT, new_texture_is_zero());
}

static void judge_color(struct trial *trial) {
    const float dim = 3.4F / 255; /* between two steps of 8 bits, and below the first of 5 */
    eglctx_color color = eglctx_surface_get_info(trial->surface)->format.color;
    /* A program turns encoding on only where it is told that there is any. */
    bool enables_srgb = !is_gles(trial) && trial_flags(trial) & EGLCTX_SRGB;
    if (enables_srgb)
        GL(Enable)(GL_FRAMEBUFFER_SRGB);
    GL(Disable)(GL_DITHER);
    clear_to(0.5F, 1, dim, 0);
    if (enables_srgb)
        GL(Disable)(GL_FRAMEBUFFER_SRGB);

    float rgba[4] = {0};
    read_corner(trial, rgba);
    expect_true(trial, rgba[1] >= 1, "a cleared surface does not read back with its colour");
    judge_flag(trial, EGLCTX_SRGB, rgba[0] > 0.7F);
    judge(trial, "a float format", color == EGLCTX_COLOR_RGBA16F,
          rgba[2] > 0.99F * dim && rgba[2] < 1.01F * dim);
    if (color != EGLCTX_COLOR_RGB565) /* which ANGLE may keep in 8 bits a channel */
        judge(trial, "8 or more bits a channel", true, rgba[2] > 0);
    judge(trial, "alpha", color != EGLCTX_COLOR_RGB8 && color != EGLCTX_COLOR_RGB565, rgba[3] < 1);
}

static void judge_zeroing(struct trial *trial) {
    bool is_wiped = trial_flags(trial) & (EGLCTX_ZERO_SURFACE | EGLCTX_ROBUST_INIT);
    clear_to(0, 1, 0, 1);
    if (!expect_ok(trial, eglctx_swap(trial->surface), "eglctx_swap"))
        return;
    bool is_window = eglctx_surface_get_info(trial->surface)->kind == EGLCTX_SURFACE_WINDOW;
    if (is_window && !is_wiped) /* its next buffer could hold anything */
        return;
    float rgba[4] = {0};
    read_corner(trial, rgba);
    judge(trial, "wiping after a swap", is_wiped, rgba[1] == 0);
}

bool judge_flags_and_color(struct trial *trial) {
    const eglctx_flags of_both = EGLCTX_ZERO_SURFACE | EGLCTX_SRGB;
    eglctx_flags of_surface = eglctx_surface_get_info(trial->surface)->flags;
    expect_true(trial, (trial_flags(trial) & of_both) == (of_surface & of_both),
                "the context and its surface report different flags");
    expect_no_gl_error(trial);
    judge_context_flags(trial);
    judge_color(trial);
    judge_zeroing(trial);
    return expect_no_gl_error(trial);
}

/* ---- Drawing ---- */

/* The newest shading language that the version must have. */
static int language_of(eglctx_version version) {
    int number = 10 * version.major + version.minor;
    if (version.api == EGLCTX_GLES)
        return number == 20 ? 100 : 10 * number;
    if (number >= 33)
        return 10 * number;
    return number >= 30 ? 130 + 10 * version.minor : 110 + 10 * version.minor;
}

static void attach_shader(GLuint program, GLenum type, const char *head, const char *body) {
    const char *const sources[] = {head, body};
    GLuint shader = GL(CreateShader)(type);
    GL(ShaderSource)(shader, 2, sources, NULL);
    GL(CompileShader)(shader);
    GL(AttachShader)(program, shader);
}

static bool use_white_program(const struct trial *trial) {
    int language = language_of(trial_version(trial));
    bool is_modern = language >= 130;
    char head[32];
    (void)snprintf(head, sizeof head, "#version %d%s\n", language,
                   is_gles(trial) && is_modern ? " es" : "");
    GLuint program = GL(CreateProgram)();
    attach_shader(program, GL_VERTEX_SHADER, head,
                  is_modern ? "in vec4 at; void main() { gl_Position = at; }"
                            : "attribute vec4 at; void main() { gl_Position = at; }");
    attach_shader(program, GL_FRAGMENT_SHADER, head,
                  is_modern ? "out mediump vec4 color; void main() { color = vec4(1.0); }"
                            : "void main() { gl_FragColor = vec4(1.0); }");
    GL(BindAttribLocation)(program, 0, "at");
    GL(LinkProgram)(program);
    GLint is_linked = 0;
    GL(GetProgramiv)(program, GL_LINK_STATUS, &is_linked);
    if (is_linked)
        GL(UseProgram)(program);
    return is_linked;
}

/* It faces us, and covers the whole surface. */
static void prepare_triangle(const struct trial *trial) {
    static const float corners[] = {-1, -1, 4, -1, -1, 4};
    const eglctx_surface_info *info = eglctx_surface_get_info(trial->surface);
    GLuint object = 0;
    if (trial_version(trial).api == EGLCTX_GL_CORE) {
        GL(GenVertexArrays)(1, &object);
        GL(BindVertexArray)(object);
    }
    GL(GenBuffers)(1, &object);
    GL(BindBuffer)(GL_ARRAY_BUFFER, object);
    GL(BufferData)(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    GL(VertexAttribPointer)(0, 2, GL_FLOAT, 0, 0, NULL);
    GL(EnableVertexAttribArray)(0);
    GL(Viewport)(0, 0, info->pixel_width, info->pixel_height);
}

/* A test that can never pass stops the triangle only if its buffer is there. */
static bool is_stopped_by(const struct trial *trial, GLenum test) {
    float rgba[4] = {0};
    clear_to(0, 0, 0, 1);
    GL(DepthFunc)(GL_NEVER);
    GL(StencilFunc)(GL_NEVER, 0, 0xff);
    GL(SampleCoverage)(0, 0);
    GL(Enable)(test);
    GL(DrawArrays)(GL_TRIANGLES, 0, 3);
    GL(Disable)(test);
    read_corner(trial, rgba);
    return rgba[0] < 0.5F;
}

static bool has_deprecated_functions(void) {
    GL(Disable)(GL_LIGHTING);
    return GL(GetError)() == 0;
}

bool judge_drawing(struct trial *trial) {
    if (!has_shaders(trial))
        return !*trial->failure;
    if (!is_gles(trial) && !(trial_flags(trial) & EGLCTX_NO_ERROR))
        judge(trial, "the compatibility profile", trial_version(trial).api == EGLCTX_GL_COMPAT,
              has_deprecated_functions());
    if (!expect_true(trial, use_white_program(trial),
                     "a shader in this version's own language does not compile"))
        return false;

    eglctx_format format = eglctx_surface_get_info(trial->surface)->format;
    prepare_triangle(trial);
    expect_true(trial, !is_stopped_by(trial, GL_CULL_FACE), "a triangle is not drawn");
    judge(trial, "a depth buffer", format.depth_bits > 0, is_stopped_by(trial, GL_DEPTH_TEST));
    judge(trial, "a stencil buffer", format.stencil_bits > 0,
          is_stopped_by(trial, GL_STENCIL_TEST));
    judge(trial, "samples", format.samples > 0, is_stopped_by(trial, GL_SAMPLE_COVERAGE));
    return expect_no_gl_error(trial);
}

/* ---- Resets and resizes ---- */

/* Only ANGLE can be made to reset. Elsewhere the flag decides whether there is an answer at all. */
bool judge_reset(struct trial *trial) {
    bool can_reset = eglctx_has_extension(trial->context, "GL_CHROMIUM_lose_context");
    judge_flag(trial, EGLCTX_LOSE_ON_RESET, eglctx_check_reset(trial->context, NULL) == EGLCTX_OK);
    if (!expect_no_gl_error(trial) || !can_reset || !(trial_flags(trial) & EGLCTX_LOSE_ON_RESET))
        return !*trial->failure;
    GL(LoseContextCHROMIUM)(GL_GUILTY_CONTEXT_RESET, GL_INNOCENT_CONTEXT_RESET);
    return judge_flag(trial, EGLCTX_LOSE_ON_RESET,
                      eglctx_check_reset(trial->context, NULL) == EGLCTX_ERROR_CONTEXT_LOST);
}

bool resize_trial(struct trial *trial, int size, int patience_ms) {
    /* A size holds from the next frame that is begun. */
    if (!expect_ok(trial, eglctx_swap(trial->surface), "eglctx_swap"))
        return false;
    eglctx_result result = eglctx_surface_set_size(trial->surface, size, size);
    if (!expect_ok(trial, result, "eglctx_surface_set_size"))
        return false;

    const eglctx_surface_info *info = eglctx_surface_get_info(trial->surface);
    eglctx_event event;
    while (info->width != size) {
        if (!eglctx_poll_event(trial->context, &event, patience_ms))
            return false;
    }
    return true;
}

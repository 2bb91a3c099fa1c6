/* Whatever eglctx_info claims or denies is judged by what then happens: for each API, kind of
 * surface, flag and format, and again after eglctx_recreate and after a resize. */
#include "screen.h"

enum { SIZE = 64, LARGER_SIZE = 96, GREEN = 0x00ff00ff };

struct subject {
    eglctx_context *context;
    eglctx_surface *surface;
    const eglctx_info *info;
    const eglctx_surface_info *surface_info;
    eglctx_flags flags; /* of the context, and of this surface */
    bool is_gles, is_window;
    char name[160];
};

#define judge(subject, claimed, happens)                                                           \
    do {                                                                                           \
        bool is_claimed = (claimed), does_happen = (happens);                                      \
        if (is_claimed != does_happen)                                                             \
            fail_msg("%s: %s is %d, but %s is %d", (subject)->name, #claimed, is_claimed,          \
                     #happens, does_happen);                                                       \
    } while (0)

static bool raises_error_at_line_width(float width) {
    GL(LineWidth)(width);
    bool has_error = GL(GetError)() != GL_NO_ERROR;
    GL(LineWidth)(1);
    return has_error;
}

static bool logs_debug_messages(const struct subject *subject) {
    PFNGLDEBUGMESSAGEINSERTPROC insert = (PFNGLDEBUGMESSAGEINSERTPROC)eglctx_get_proc_address(
        subject->is_gles ? "glDebugMessageInsertKHR" : "glDebugMessageInsert");
    insert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_ERROR, 1, GL_DEBUG_SEVERITY_HIGH, -1, "test");
    return gl_integer(GL_DEBUG_LOGGED_MESSAGES) > 0;
}

static void judge_context_flags(const struct subject *subject) {
    eglctx_flags flags = subject->flags;
    judge(subject, flags & EGLCTX_NO_ERROR, !raises_error_at_line_width(-1));
    if (!(flags & EGLCTX_NO_ERROR))
        judge(subject, flags & EGLCTX_FORWARD_COMPATIBLE, raises_error_at_line_width(2));
    if (eglctx_has_extension(subject->context, "GL_KHR_debug"))
        judge(subject, flags & EGLCTX_DEBUG, logs_debug_messages(subject));
    if (flags & EGLCTX_ROBUST_INIT) {
        bind_new_framebuffer(SIZE, SIZE, NULL);
        assert_all_zero(SIZE, SIZE);
        GL(BindFramebuffer)(GL_FRAMEBUFFER, 0);
    }
}

/* The last pixel, which a surface that kept its old size would not have. */
static void read_corner(const struct subject *subject, float rgba[4]) {
    int last = subject->surface_info->pixel_width - 1;
    int top = subject->surface_info->pixel_height - 1;
    if (subject->surface_info->format.color == EGLCTX_COLOR_RGBA16F) {
        GL(ReadPixels)(last, top, 1, 1, GL_RGBA, GL_FLOAT, rgba);
        assert_int_equal(GL(GetError)(), GL_NO_ERROR);
        return;
    }
    uint32_t pixel = pixel_at(last, top);
    for (int i = 0; i < 4; i++)
        rgba[i] = (float)(pixel >> (24 - 8 * i) & 0xff) / 255;
}

static void judge_color(const struct subject *subject) {
    eglctx_color color = subject->surface_info->format.color;
    /* A program turns encoding on only where it is told that there is any. */
    bool enables_srgb = !subject->is_gles && subject->flags & EGLCTX_SRGB;
    const float dim = 3.4F / 255; /* between two steps of 8 bits, and below the first of 5 */
    float rgba[4] = {0};
    if (enables_srgb)
        GL(Enable)(GL_FRAMEBUFFER_SRGB);
    GL(ClearColor)(0.5F, 1, dim, 0);
    GL(Clear)(GL_COLOR_BUFFER_BIT);
    if (enables_srgb)
        GL(Disable)(GL_FRAMEBUFFER_SRGB);
    read_corner(subject, rgba);
    judge(subject, true, rgba[1] >= 1);
    judge(subject, subject->flags & EGLCTX_SRGB, rgba[0] > 0.7F);
    judge(subject, color == EGLCTX_COLOR_RGBA16F, rgba[2] > 0.99F * dim && rgba[2] < 1.01F * dim);
    judge(subject, color == EGLCTX_COLOR_RGB565, rgba[2] == 0);
    judge(subject, color == EGLCTX_COLOR_RGB8 || color == EGLCTX_COLOR_RGB565, rgba[3] == 1);
}

static void attach_shader(GLuint program, GLenum type, const char *head, const char *body) {
    GLuint shader = GL(CreateShader)(type);
    GL(ShaderSource)(shader, 2, (const char *[]){head, body}, NULL);
    GL(CompileShader)(shader);
    GL(AttachShader)(program, shader);
}

/* White, facing us, and over the whole surface. */
static void prepare_triangle(const struct subject *subject) {
    static const float corners[] = {-1, -1, 4, -1, -1, 4};
    bool is_core = subject->info->version.api == EGLCTX_GL_CORE;
    const char *head = subject->is_gles ? "#version 100\n" : "#version 110\n";
    GLuint program = GL(CreateProgram)(), object;
    attach_shader(program, GL_VERTEX_SHADER,
                  is_core ? "#version 150\n#define attribute in\n" : head,
                  "attribute vec4 at; void main() { gl_Position = at; }");
    attach_shader(program, GL_FRAGMENT_SHADER, is_core ? "#version 150\n" : head,
                  is_core ? "out vec4 color; void main() { color = vec4(1.0); }"
                          : "void main() { gl_FragColor = vec4(1.0); }");
    GL(BindAttribLocation)(program, 0, "at");
    GL(LinkProgram)(program);
    GL(UseProgram)(program);
    if (is_core) {
        GL(GenVertexArrays)(1, &object);
        GL(BindVertexArray)(object);
    }
    GL(GenBuffers)(1, &object);
    GL(BindBuffer)(GL_ARRAY_BUFFER, object);
    GL(BufferData)(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    GL(VertexAttribPointer)(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    GL(EnableVertexAttribArray)(0);
    GL(Viewport)(0, 0, subject->surface_info->pixel_width, subject->surface_info->pixel_height);
}

/* A test that can never pass stops the triangle only if its buffer is there. */
static bool is_stopped_by(const struct subject *subject, GLenum test) {
    float rgba[4] = {0};
    fill(0x000000ff);
    GL(DepthFunc)(GL_NEVER);
    GL(StencilFunc)(GL_NEVER, 0, 0xff);
    GL(SampleCoverage)(0, GL_FALSE);
    GL(Enable)(test);
    GL(DrawArrays)(GL_TRIANGLES, 0, 3);
    GL(Disable)(test);
    read_corner(subject, rgba);
    return rgba[0] < 0.5F;
}

static void judge_buffers(const struct subject *subject) {
    eglctx_format format = subject->surface_info->format;
    prepare_triangle(subject);
    judge(subject, format.depth_bits > 0, is_stopped_by(subject, GL_DEPTH_TEST));
    judge(subject, format.stencil_bits > 0, is_stopped_by(subject, GL_STENCIL_TEST));
    judge(subject, format.samples > 0, is_stopped_by(subject, GL_SAMPLE_COVERAGE));
    judge(subject, false, is_stopped_by(subject, GL_CULL_FACE));
}

static void judge_zeroing(const struct subject *subject) {
    bool is_wiped = subject->flags & (EGLCTX_ZERO_SURFACE | EGLCTX_ROBUST_INIT);
    float rgba[4] = {0};
    draw_frame(subject->surface, GREEN);
    read_corner(subject, rgba);
    if (is_wiped || !subject->is_window) /* a window's next buffer could hold anything */
        judge(subject, is_wiped, rgba[1] == 0);
}

/* Every desktop here is grey, so only an opaque window adds black to the screen. */
static bool shows_desktop_through(const struct subject *subject) {
    struct box box = show_part(subject->context, subject->surface, GREEN, SIZE * SIZE / 2);
    int black_before = find_color(0x000000ff).pixels;
    for (int64_t deadline = now_ms() + 20000; find_color(GREEN).pixels > 0;) {
        assert_true(now_ms() < deadline);
        draw_frame(subject->surface, 0x00000000);
    }
    return find_color(0x000000ff).pixels - black_before < box.pixels / 2;
}

static void judge_all(struct subject *subject, const eglctx_desc *desc, const char *moment) {
    subject->surface_info = eglctx_surface_get_info(subject->surface);
    subject->flags = subject->info->flags;
    const eglctx_flags of_surface = EGLCTX_ZERO_SURFACE | EGLCTX_SRGB | EGLCTX_TRANSPARENT;
    (void)snprintf(subject->name, sizeof subject->name,
                   "%s, kind %d, prefer %#x, colour %d, samples %d, %s", subject->info->gl_version,
                   desc->surface.kind, desc->prefer, desc->format.color, desc->format.samples,
                   moment);
    if (desc->surface.kind == EGLCTX_SURFACE_NONE && !subject->is_window)
        subject->flags &= ~EGLCTX_TRANSPARENT;
    judge(subject, true,
          (subject->flags & of_surface) == (subject->surface_info->flags & of_surface));
    judge_context_flags(subject);
    judge_color(subject);
    bool asks_format = desc->format.color || desc->format.samples || desc->format.depth_bits;
    if (asks_format || !desc->prefer)
        judge_buffers(subject);
    judge_zeroing(subject);
    bool may_blend = desc->prefer == EGLCTX_TRANSPARENT || desc->format.color == EGLCTX_COLOR_RGBA8;
    if (subject->is_window && may_blend)
        judge(subject, subject->flags & EGLCTX_TRANSPARENT, shows_desktop_through(subject));
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
}

/* Only ANGLE can be made to reset. Elsewhere the flag decides whether there is an answer at all. */
static void judge_reset(const struct subject *subject) {
    bool has_flag = subject->flags & EGLCTX_LOSE_ON_RESET;
    bool can_reset = eglctx_has_extension(subject->context, "GL_CHROMIUM_lose_context");
    eglctx_result before = eglctx_check_reset(subject->context, NULL);
    judge(subject, has_flag, before == EGLCTX_OK);
    if (!has_flag || !can_reset)
        return;
    ((void (*)(GLenum, GLenum))eglctx_get_proc_address("glLoseContextCHROMIUM"))(
        GL_GUILTY_CONTEXT_RESET, GL_INNOCENT_CONTEXT_RESET);
    assert_int_equal(eglctx_check_reset(subject->context, NULL), EGLCTX_ERROR_CONTEXT_LOST);
}

static void resize(const struct subject *subject) {
    assert_ok(eglctx_swap(subject->surface)); /* a size holds from the next frame that is begun */
    assert_ok(eglctx_surface_set_size(subject->surface, LARGER_SIZE, LARGER_SIZE));
    while (subject->surface_info->width != LARGER_SIZE)
        await_event(subject->context, EGLCTX_EVENT_RESIZE);
}

static void put_on_trial(eglctx_desc desc) {
    struct subject subject = {.context = make(desc)};
    subject.info = eglctx_get_info(subject.context);
    subject.is_gles = subject.info->version.api == EGLCTX_GLES;
    subject.is_window = desc.surface.kind == EGLCTX_SURFACE_WINDOW;
    subject.surface = eglctx_get_surface(subject.context);
    if (!subject.surface) {
        eglctx_surface_desc added = OFFSCREEN(SIZE, SIZE);
        assert_ok(eglctx_surface_create(subject.context, &added, &subject.surface));
        assert_ok(eglctx_make_current(subject.context, subject.surface));
    }
    judge_all(&subject, &desc, "new");
    judge_reset(&subject);
    assert_ok(eglctx_recreate(subject.context, NULL));
    judge_all(&subject, &desc, "recreated");
    if (!subject.is_window || subject.info->platform != EGLCTX_PLATFORM_GBM) {
        resize(&subject);
        judge_all(&subject, &desc, "resized");
    }
    eglctx_surface_destroy(subject.surface);
    drop(subject.context);
}

static eglctx_platform window_platform(void) {
    if (getenv("WAYLAND_DISPLAY"))
        return EGLCTX_PLATFORM_WAYLAND;
    if (getenv("DISPLAY"))
        return EGLCTX_PLATFORM_X11;
    return on("kms") ? EGLCTX_PLATFORM_GBM : EGLCTX_PLATFORM_AUTO;
}

static void try_every_claim(eglctx_surface_desc surface) {
    static const eglctx_format formats[] = {
        {.color = EGLCTX_COLOR_RGBA8},
        {.color = EGLCTX_COLOR_RGB8, .stencil_bits = EGLCTX_NONE},
        {.color = EGLCTX_COLOR_RGB565},
        {.color = EGLCTX_COLOR_RGB10_A2},
        {.color = EGLCTX_COLOR_RGBA16F},
        {.samples = 4},
        {.depth_bits = EGLCTX_NONE, .stencil_bits = EGLCTX_NONE}};
    int apis = 0;
    for (eglctx_api api = EGLCTX_GL_CORE; api <= EGLCTX_GLES; api++) {
        eglctx_desc desc = {.versions = {{api}}, .surface = surface};
        eglctx_context *keeps_display = NULL; /* which saves starting the driver for each trial */
        eglctx_desc plain = {.versions = {{api}}, .platform = window_platform()};
        if (eglctx_create(&plain, &keeps_display) != EGLCTX_OK)
            continue;
        apis++;
        put_on_trial(desc);
        eglctx_context *parent = plain.platform ? keeps_display : NULL;
        const eglctx_flags of_parent = EGLCTX_LOSE_ON_RESET | EGLCTX_NO_ERROR | EGLCTX_ROBUST_INIT;
        for (desc.prefer = 1; eglctx_flag_name(desc.prefer); desc.prefer <<= 1) {
            desc.share = desc.prefer & of_parent ? NULL : parent;
            put_on_trial(desc);
        }
        desc.prefer = 0;
        for (size_t i = 0; i < COUNT(formats); i++) {
            desc.format = formats[i];
            bool reads_floats = api != EGLCTX_GLES || version_of(keeps_display) >= 30;
            if (reads_floats || desc.format.color != EGLCTX_COLOR_RGBA16F)
                put_on_trial(desc);
        }
        eglctx_destroy(keeps_display);
    }
    assert_true(apis > 0);
}

TEST(claims_hold_for_a_surface_added_later) {
    try_every_claim((eglctx_surface_desc){0});
}

TEST(claims_hold_offscreen) {
    try_every_claim((eglctx_surface_desc)OFFSCREEN(SIZE, SIZE));
}

TEST(claims_hold_in_a_window) {
    try_every_claim((eglctx_surface_desc)WINDOW(SIZE, SIZE));
}

int main(void) {
    const struct CMUnitTest headless[] = {
        RUN(claims_hold_for_a_surface_added_later),
        RUN(claims_hold_offscreen),
    };
    const struct CMUnitTest on_screen[] = {RUN(claims_hold_in_a_window)};
    if (window_platform())
        return cmocka_run_group_tests(on_screen, NULL, NULL);
    return cmocka_run_group_tests(headless, NULL, NULL);
}

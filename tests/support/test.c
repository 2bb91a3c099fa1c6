#include "test.h"

#include <dirent.h>
#include <sys/time.h>

static eglctx_context *contexts[64];

void expect_part(const char *text, const char *part, const char *file, int line) {
    if (strstr(text, part))
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, text);
    _fail(file, line);
}

void expect_result(eglctx_result got, eglctx_result wanted, const char *text, const char *file,
                   int line) {
    char headline[1024];
    const char *message = eglctx_error_message();
    if (got != wanted) {
        print_error("%s instead of %s: %s\n", eglctx_result_name(got), eglctx_result_name(wanted),
                    message);
        _fail(file, line);
    }
    (void)snprintf(headline, sizeof headline, "%.*s", (int)strcspn(message, "\n"), message);
    expect_part(headline, text, file, line);
}

bool on(const char *bed) {
    char word[32];
    const char *beds = getenv("TEST_BED");
    (void)snprintf(word, sizeof word, "+%s+", bed);
    return beds && strstr(beds, word);
}

bool has_desktop(void) {
    return OWN_WINDOWS && (getenv("DISPLAY") || getenv("WAYLAND_DISPLAY"));
}

eglctx_context *make(eglctx_desc desc) {
    size_t at = 0;
    while (contexts[at])
        at++;
    assert_ok(eglctx_create(&desc, &contexts[at]));
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
    return contexts[at];
}

void drop(eglctx_context *context) {
    for (size_t at = 0; at < COUNT(contexts); at++)
        if (contexts[at] == context)
            contexts[at] = NULL;
    eglctx_destroy(context);
}

eglctx_result attempt(eglctx_desc desc) {
    eglctx_context *context = (eglctx_context *)&desc;
    eglctx_result result = eglctx_create(&desc, &context);
    assert_int_equal(context == NULL, result != EGLCTX_OK);
    eglctx_destroy(context);
    return result;
}

int clean_up(void **state) {
    (void)state;
    for (size_t at = 0; at < COUNT(contexts); at++)
        drop(contexts[at]);
    return 0;
}

int version_of(const eglctx_context *context) {
    eglctx_version version = eglctx_get_info(context)->version;
    return version.major * 10 + version.minor;
}

eglctx_flags flags_of(const eglctx_context *context) {
    return eglctx_get_info(context)->flags;
}

GLint gl_integer(GLenum name) {
    GLint values[4] = {-1};
    GL(GetIntegerv)(name, values);
    return values[0];
}

void assert_box(GLenum name, int x, int y, int width, int height) {
    GLint box[4] = {-1, -1, -1, -1};
    GL(GetIntegerv)(name, box);
    assert_int_equal(box[0], x);
    assert_int_equal(box[1], y);
    assert_int_equal(box[2], width);
    assert_int_equal(box[3], height);
}

static float channel(uint32_t color, int shift) {
    return (float)(color >> shift & 0xff) / 255;
}

void fill(uint32_t color) {
    GL(ClearColor)(channel(color, 24), channel(color, 16), channel(color, 8), channel(color, 0));
    GL(Clear)(GL_COLOR_BUFFER_BIT);
}

uint32_t pixel_at(int x, int y) {
    uint8_t rgba[4] = {1, 2, 3, 4};
    GL(ReadPixels)(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    assert_int_equal(GL(GetError)(), GL_NO_ERROR);
    return (uint32_t)rgba[0] << 24 | (uint32_t)rgba[1] << 16 | (uint32_t)rgba[2] << 8 | rgba[3];
}

bool bed_draws(void) {
    static _Atomic bool has_said_so;
    if (on("shim") && !has_said_so) {
        has_said_so = true;
        left_out("this bed draws nothing, so no pixel is compared");
    }
    return !on("shim");
}

void expect_pixel(int x, int y, uint32_t color, const char *file, int line) {
    uint32_t found = pixel_at(x, y);
    if (found == color || !bed_draws())
        return;
    print_error("the pixel at %d,%d is %08x, not %08x\n", x, y, found, color);
    _fail(file, line);
}

void assert_all_zero(int width, int height) {
    size_t size = (size_t)width * (size_t)height * 4, dirty = 0;
    uint8_t *pixels = memset(malloc(size), 0xee, size);
    GL(ReadPixels)(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    for (size_t i = 0; i < size; i++)
        dirty +=
            pixels[i] != (i % 4 == 3 && pixels[3] == 0xff ? 0xff : 0); /* no alpha reads as 1 */
    free(pixels);
    if (bed_draws())
        assert_int_equal(dirty, 0);
}

void bind_new_framebuffer(int width, int height, const void *pixels) {
    GLuint texture, framebuffer;
    GL(GenTextures)(1, &texture);
    GL(BindTexture)(GL_TEXTURE_2D, texture);
    GL(TexImage2D)(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    GL(GenFramebuffers)(1, &framebuffer);
    GL(BindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    GL(FramebufferTexture2D)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    assert_int_equal(GL(CheckFramebufferStatus)(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
}

bool has_usable_device(const eglctx_device *first) {
    for (const eglctx_device *device = first; device; device = device->next) {
        if (!*device->problem)
            return true;
    }
    return false;
}

int count_open_files(void) {
    int count = 0;
    DIR *folder = opendir("/proc/self/fd");
    assert_non_null(folder);
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

int64_t now_ms(void) {
    struct timeval now;
    gettimeofday(&now, NULL);
    return (int64_t)now.tv_sec * 1000 + now.tv_usec / 1000;
}

#include "screen.h"

#include <unistd.h>

/* Only so that a failure ends; nothing passes by being quick. */
#define PATIENCE_MS 20000

void await_shell(eglctx_context *context, const char *command) {
    for (int64_t deadline = now_ms() + PATIENCE_MS; !shell("%s", command); usleep(20000)) {
        if (now_ms() > deadline)
            fail_msg("never succeeded: %s", command);
        if (context)
            drain_events(context);
    }
}

static int read_ppm_number(FILE *file) {
    int number = 0;
    for (int c; (c = fgetc(file)) > ' ';)
        number = 10 * number + c - '0';
    return number;
}

struct box find_color(uint32_t color) {
    char path[512];
    (void)snprintf(path, sizeof path, "%s/screen.ppm", getenv("TEST_SCRATCH"));
    assert_true(shell("eval \"$TEST_SCREENSHOT\" >%s", path));
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    (void)read_ppm_number(file);
    int width = read_ppm_number(file), height = read_ppm_number(file), right = -1, bottom = -1;
    assert_int_equal(read_ppm_number(file), 255);
    struct box box = {.x = width, .y = height};
    uint8_t *pixels = calloc((size_t)width * (size_t)height + 1, 3);
    assert_int_equal(fread(pixels, 3, (size_t)width * (size_t)height, file), width * height);
    (void)fclose(file);
    for (int i = 0; i < width * height; i++) {
        const uint8_t *rgb = pixels + 3 * i;
        if (((uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2]) != color >> 8)
            continue;
        box.x = i % width < box.x ? i % width : box.x;
        box.y = box.pixels++ ? box.y : i / width;
        right = i % width > right ? i % width : right;
        bottom = i / width;
    }
    free(pixels);
    box.width = box.pixels ? right - box.x + 1 : 0;
    box.height = box.pixels ? bottom - box.y + 1 : 0;
    return box;
}

/* A cursor may cover a little. */
static bool is_filled(struct box box, int width, int height) {
    return box.width == width && box.height == height && box.pixels >= width * height - 2500;
}

struct box await_box(uint32_t color, int width, int height) {
    struct box box;
    for (int64_t deadline = now_ms() + PATIENCE_MS;
         !is_filled(box = find_color(color), width, height);)
        if (now_ms() > deadline)
            fail_msg("%08x covers %dx%d (%d pixels), not %dx%d", color, box.width, box.height,
                     box.pixels, width, height);
    return box;
}

void draw_frame(eglctx_surface *surface, uint32_t color) {
    fill(color);
    assert_ok(eglctx_swap(surface));
}

struct box show(eglctx_context *context, eglctx_surface *surface, uint32_t color) {
    const eglctx_surface_info *info = eglctx_surface_get_info(surface);
    assert_ok(eglctx_make_current(context, surface));
    for (int64_t deadline = now_ms() + PATIENCE_MS;;) {
        drain_events(context);
        draw_frame(surface, color);
        struct box box = find_color(color);
        if (is_filled(box, info->pixel_width, info->pixel_height))
            return box;
        if (now_ms() > deadline)
            fail_msg("%08x covers %dx%d (%d pixels), not %dx%d", color, box.width, box.height,
                     box.pixels, info->pixel_width, info->pixel_height);
    }
}

struct box show_part(eglctx_context *context, eglctx_surface *surface, uint32_t color, int pixels) {
    for (int64_t deadline = now_ms() + PATIENCE_MS;;) {
        drain_events(context);
        draw_frame(surface, color);
        struct box box = find_color(color);
        if (box.pixels >= pixels)
            return box;
        if (now_ms() > deadline)
            fail_msg("%08x covers %d pixels, not %d", color, box.pixels, pixels);
    }
}

eglctx_event await_event(eglctx_context *context, eglctx_event_type type) {
    eglctx_event event = {0};
    while (event.type != type)
        if (!eglctx_poll_event(context, &event, PATIENCE_MS))
            fail_msg("no event of type %d came", type);
    return event;
}

void await_size(eglctx_context *context, int pixel_width, int pixel_height) {
    eglctx_event event;
    do
        event = await_event(context, EGLCTX_EVENT_RESIZE);
    while (event.pixel_width != pixel_width || event.pixel_height != pixel_height);
    assert_int_equal(eglctx_surface_get_info(event.surface)->pixel_width, pixel_width);
    assert_int_equal(eglctx_surface_get_info(event.surface)->height, event.height);
}

void drain_events(eglctx_context *context) {
    for (eglctx_event event; eglctx_poll_event(context, &event, 0);)
        continue;
}

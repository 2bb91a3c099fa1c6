/* Draws a pixel, and prints what it found. With any argument it asks for a window. */
#include <eglctx.h>
#include <stdio.h>

/* The sizes of release 1.0.0, on 64 bits, on i386, and on 32 bits that align as ARM. */
struct padded {
    char first;
    uint64_t second;
};
#define ALIGNS_64_BITS (offsetof(struct padded, second) == 8)
#define BY_PROCESSOR(wide, x86, arm) (sizeof(void *) == 8 ? (wide) : ALIGNS_64_BITS ? (arm) : (x86))

static int has_the_released_layout(void) {
    return sizeof(eglctx_desc) == BY_PROCESSOR(576, 500, 504) &&
           sizeof(eglctx_surface_desc) == BY_PROCESSOR(136, 108, 112) &&
           sizeof(eglctx_event) == BY_PROCESSOR(96, 92, 96);
}

int main(int argc, char **argv) {
    enum { COLOR_BUFFER = 0x4000, RGBA = 0x1908, UNSIGNED_BYTE = 0x1401 };
    typedef void(EGLCTX_CALL * clear_color)(float, float, float, float);
    typedef void(EGLCTX_CALL * clear)(unsigned);
    typedef void(EGLCTX_CALL * read_pixels)(int, int, int, int, unsigned, unsigned, void *);
    eglctx_desc desc = {.prefer = EGLCTX_DEBUG, .surface.kind = EGLCTX_SURFACE_OFFSCREEN};
    eglctx_context *context;
    unsigned char pixel[4] = {0};
    (void)argv;
    if (argc > 1)
        desc.surface.kind = EGLCTX_SURFACE_WINDOW;
    if (eglctx_create(&desc, &context) != EGLCTX_OK) {
        puts(eglctx_error_message());
        return 1;
    }
    ((clear_color)eglctx_get_proc_address("glClearColor"))(0.2F, 0.4F, 0.6F, 1);
    ((clear)eglctx_get_proc_address("glClear"))(COLOR_BUFFER);
    ((read_pixels)eglctx_get_proc_address("glReadPixels"))(639, 479, 1, 1, RGBA, UNSIGNED_BYTE,
                                                           pixel);
    const eglctx_info *info = eglctx_get_info(context);
    printf("%s through %s: pixel %d,%d,%d\n", eglctx_platform_name(info->platform),
           info->egl_library, pixel[0], pixel[1], pixel[2]);
    eglctx_destroy(context);
    eglctx_shutdown();
    return !has_the_released_layout();
}

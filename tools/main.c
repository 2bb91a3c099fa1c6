/* eglctx-info: makes one request, and prints what was granted and each attempt. */
#include <stdio.h>
#ifdef _WIN32
#include <windows.h>
#endif

#include "base/text.h"
#include "options.h"
#include "output.h"
#include "self_test/self_test.h"
#include "verdict.h"

static const char usage[] =
    "Usage: eglctx-info [OPTION]...\n"
    "Asks for an OpenGL or OpenGL ES context, and prints what was granted and each attempt.\n"
    "\n"
    "  --try LIST        versions in order, as in core:4.6,compat:2.1,gles:3.0;\n"
    "                    an API alone means its highest version\n"
    "  --require FLAGS   flags that must be granted, comma-separated\n"
    "  --prefer FLAGS    flags to keep if the driver takes them\n"
    "  --platform NAME   auto, surfaceless, device, wayland, x11, gbm, win32 or generic\n"
    "  --device NAME     an index, a node path, pci:ADDRESS, uuid:UUID, cuda:N, software,\n"
    "                    or angle:d3d11|vulkan|opengl|metal|warp|swiftshader\n"
    "  --egl PATH        an EGL library; up to four, in order; \"\" is the system's\n"
    "  --surface KIND    none, offscreen or window\n"
    "  --list-devices    list the devices instead\n"
    "  --list-outputs    list the monitors instead\n"
    "  --self-test       check eglctx on each device and on the desktop instead\n"
    "  --json            print JSON\n"
    "  --help, --version\n"
    "\n"
    "Exit status: 0 for a context, 1 for none, 2 for bad usage.\n"
    "The self-test exits with 1 if a part has failed, or if nothing could be tested.\n"
    "Flags:";

static void print_help(void) {
    printf("%s", usage);
    for (unsigned bit = 0; eglctx_flag_name(1U << bit); bit++)
        printf("%s%s", bit % 5 ? " " : "\n  ", eglctx_flag_name(1U << bit));
    putchar('\n');
}

static void put_version(struct output *out, eglctx_version version) {
    char text[32] = "";
    if (version.api)
        eglctx__append(text, sizeof text, version.major ? "%s:%d.%d" : "%s", api_name(version.api),
                       version.major, version.minor);
    put_string(out, "version", text);
}

static void put_flags(struct output *out, eglctx_flags flags) {
    char text[256] = "";
    if (out->json)
        open_group(out, "flags", '[');
    for (eglctx_flags flag = 1; eglctx_flag_name(flag); flag <<= 1) {
        if (flags & flag && out->json)
            put_string(out, NULL, eglctx_flag_name(flag));
        else if (flags & flag)
            eglctx__append(text, sizeof text, "%s%s", *text ? "," : "", eglctx_flag_name(flag));
    }
    if (out->json)
        close_group(out, ']');
    else
        put_string(out, "flags", text);
}

static void put_surface(struct output *out, const eglctx_surface_info *info) {
    static const char *const colors[] = {"none", "rgba8", "rgb8", "rgb565", "rgb10_a2", "rgba16f"};
    open_group(out, "surface", '{');
    put_number(out, "pixel_width", info->pixel_width);
    put_number(out, "pixel_height", info->pixel_height);
    put_string(out, "color", colors[info->format.color]);
    put_number(out, "depth_bits", info->format.depth_bits);
    put_number(out, "stencil_bits", info->format.stencil_bits);
    put_number(out, "samples", info->format.samples);
    close_group(out, '}');
}

static void put_context(struct output *out, const eglctx_context *context) {
    const eglctx_info *info = eglctx_get_info(context);
    open_group(out, "context", '{');
    put_version(out, info->version);
    put_flags(out, info->flags);
    put_string(out, "platform", eglctx_platform_name(info->platform));
    put_string(out, "device", info->device);
    put_string(out, "gl_version", info->gl_version);
    put_string(out, "gl_vendor", info->gl_vendor);
    put_string(out, "gl_renderer", info->gl_renderer);
    put_string(out, "egl_library", info->egl_library);
    put_string(out, "egl_version", info->egl_version);
    put_string(out, "egl_vendor", info->egl_vendor);
    if (out->json || info->stand_in_surface)
        put_bool(out, "stand_in_surface", info->stand_in_surface);
    if (eglctx_get_surface(context))
        put_surface(out, eglctx_surface_get_info(eglctx_get_surface(context)));
    close_group(out, '}');
}

static void put_attempts(struct output *out) {
    open_group(out, "attempts", '[');
    for (const eglctx_attempt *attempt = eglctx_get_attempts(); attempt; attempt = attempt->next) {
        open_group(out, NULL, '{');
        put_string(out, "result", eglctx_result_name(attempt->result));
        put_string(out, "egl_library", attempt->egl_library);
        put_string(out, "platform", eglctx_platform_name(attempt->platform));
        put_string(out, "device", attempt->device);
        put_version(out, attempt->version);
        put_flags(out, attempt->flags);
        put_number(out, "egl_error", attempt->egl_error);
        put_string(out, "detail", attempt->detail);
        close_group(out, '}');
    }
    close_group(out, ']');
}

static void put_devices(struct output *out, const eglctx_device *device) {
    open_group(out, "devices", '[');
    for (; device; device = device->next) {
        open_group(out, NULL, '{');
        put_number(out, "index", device->index);
        put_string(out, "name", device->name);
        put_string(out, "vendor", device->vendor);
        put_string(out, "driver", device->driver);
        put_string(out, "card_node", device->card_node);
        put_string(out, "render_node", device->render_node);
        put_string(out, "pci_address", device->pci_address);
        put_string(out, "uuid", device->uuid);
        if (out->json || device->cuda_ordinal >= 0)
            put_number(out, "cuda_ordinal", device->cuda_ordinal);
        put_bool(out, "software", device->software);
        put_string(out, "problem", device->problem);
        close_group(out, '}');
    }
    close_group(out, ']');
}

static void put_outputs(struct output *out, const eglctx_output *output) {
    open_group(out, "outputs", '[');
    for (; output; output = output->next) {
        open_group(out, NULL, '{');
        put_string(out, "name", output->name);
        put_number(out, "pixel_width", output->pixel_width);
        put_number(out, "pixel_height", output->pixel_height);
        put_fraction(out, "scale", output->scale);
        put_fraction(out, "refresh_hz", output->refresh_hz);
        close_group(out, '}');
    }
    close_group(out, ']');
}

static eglctx_result report(struct options *options) {
    struct output out = {.json = options->json};
    eglctx_context *context = NULL;
    const eglctx_device *devices = NULL;
    const eglctx_output *outputs = NULL;
    eglctx_result result = EGLCTX_OK;
    if (options->list_devices)
        result = eglctx_list_devices(&options->desc, &devices);
    else if (options->list_outputs)
        result = eglctx_list_outputs(&options->desc, &outputs);
    else
        result = eglctx_create(&options->desc, &context);
    open_group(&out, NULL, '{');
    if (out.json) {
        put_string(&out, "result", eglctx_result_name(result));
        put_string(&out, "message", result ? eglctx_error_message() : "");
    } else if (result) {
        print_failure(!options->list_devices && !options->list_outputs);
    } else if (context) {
        print_success(eglctx_get_info(context));
    } else if (!devices && !outputs) {
        puts("there are none");
    }
    if (context)
        put_context(&out, context);
    if (options->list_devices && !result)
        put_devices(&out, devices);
    else if (options->list_outputs && !result)
        put_outputs(&out, outputs);
    else if (out.json)
        put_attempts(&out);
    else if (context)
        print_attempts(stdout, "");
    close_group(&out, '}');
    eglctx_free_devices(devices);
    eglctx_free_outputs(outputs);
    eglctx_destroy(context);
    return result;
}

static int run(int argc, char **argv) {
    struct options options;
    if (!parse_options(argc, argv, &options)) {
        (void)fprintf(stderr, "eglctx-info: %s\nTry eglctx-info --help.\n", options.error);
        return 2;
    }
    eglctx_result result = EGLCTX_OK;
    if (options.help)
        print_help();
    else if (options.version)
        printf("eglctx-info %s\n", eglctx_library_version());
    else if (options.self_test)
        return !run_self_test(&options.desc, options.json) || fflush(stdout) != 0;
    else
        result = report(&options);
    return result == EGLCTX_ERROR_INVALID ? 2 : result || fflush(stdout) != 0;
}

#ifdef _WIN32
/* main would get its arguments in the local code page. */
int wmain(int argc, wchar_t **wide);
int wmain(int argc, wchar_t **wide) {
    static char text[3 * 32768], *argv[16384]; /* the most that a command line can hold */
    int used = 0;
    for (int i = 0; i < argc; i++) {
        argv[i] = text + used;
        used += WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, argv[i], (int)sizeof text - used, NULL,
                                    NULL);
    }
    return run(argc, argv);
}
#else
int main(int argc, char **argv) {
    return run(argc, argv);
}
#endif

/* The EGL calls on one display. display.c decides when to make them, and lets only one thread at a
 * time start or end a display. */
#include <errno.h>
#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "display/display.h"

/* ---- Asking a library for an EGLDisplay ---- */

#define DISPLAY_ATTRIBS_SIZE (2 * (5 + EGLCTX_MAX_EXTRA_PAIRS) + 1)

struct display_attribs {
    size_t count;
    bool needs_wide; /* EGL 1.5 takes pointer-sized values, and EGL_EXT_platform_base 32 bits */
    EGLAttrib list[DISPLAY_ATTRIBS_SIZE];
};

static bool has_platform_base(const struct eglctx__library *library) {
    return eglctx__has_word(library->extensions, "EGL_EXT_platform_base") &&
           library->egl.eglGetPlatformDisplayEXT;
}

/* An old library knows one platform, and gives its display through eglGetDisplay. */
static bool is_legacy_library(const struct eglctx__library *library) {
    if (!library->extensions || !strstr(library->extensions, "_platform_"))
        return true;
    return !has_platform_base(library) && !library->egl.eglGetPlatformDisplay;
}

bool eglctx__offers_platform(const struct eglctx__library *library,
                             const struct eglctx__platform *platform) {
    if (!platform->egl_platform)
        return true;
    for (size_t i = 0; i < EGLCTX_COUNT(platform->extensions); i++) {
        const char *extension = platform->extensions[i];
        if (extension && eglctx__has_word(library->extensions, extension))
            return true;
    }
    /* ANGLE reaches these through its own platform, which takes the native one as an attribute. */
    if (library->is_angle)
        return eglctx__platform_picks_device(platform->id);
    return is_legacy_library(library) && platform->id != EGLCTX_PLATFORM_DEVICE;
}

bool eglctx__offers_no_platform(const struct eglctx__library *library) {
    static const char *const known[] = {"_platform_surfaceless", "_platform_device",
                                        "_platform_gbm", "_platform_wayland", "_platform_x11"};
    if (library->is_angle)
        return false;
    for (size_t i = 0; i < EGLCTX_COUNT(known) && !is_legacy_library(library); i++) {
        if (strstr(library->extensions, known[i]))
            return false;
    }
    return true;
}

static void add_display_attrib(struct display_attribs *attribs, EGLAttrib name, EGLAttrib value) {
    attribs->list[attribs->count] = name;
    attribs->list[attribs->count + 1] = value;
    attribs->list[attribs->count + 2] = EGL_NONE;
    attribs->needs_wide |= (EGLint)value != value;
    attribs->count += 2;
}

static void add_angle_attribs(struct display_attribs *attribs,
                              const struct eglctx__angle_back_end *back_end, EGLenum platform) {
    add_display_attrib(attribs, EGL_PLATFORM_ANGLE_TYPE_ANGLE, back_end->type);
    if (back_end->device_type)
        add_display_attrib(attribs, EGL_PLATFORM_ANGLE_DEVICE_TYPE_ANGLE, back_end->device_type);
    if (platform)
        add_display_attrib(attribs, EGL_PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE_ANGLE,
                           (EGLAttrib)platform);
}

/* `attribs` may be NULL. */
static EGLDisplay get_platform_display(const struct eglctx__library *library, EGLenum platform,
                                       void *native, const struct display_attribs *attribs) {
    const struct eglctx__egl *egl = &library->egl;
    bool prefers_wide = attribs && attribs->needs_wide && egl->eglGetPlatformDisplay;
    if (!has_platform_base(library) || prefers_wide)
        return egl->eglGetPlatformDisplay(platform, native, attribs ? attribs->list : NULL);
    EGLint narrow[DISPLAY_ATTRIBS_SIZE];
    for (size_t i = 0; attribs && i <= attribs->count; i++)
        narrow[i] = (EGLint)attribs->list[i];
    return egl->eglGetPlatformDisplayEXT(platform, native, attribs ? narrow : NULL);
}

/* Attributes that eglctx would like a display to have. glvnd lists an extension if any one vendor
 * has it, so each of them may still be refused. */
enum { WISH_OWN_COUNT = 1 << 0, WISH_DEVICE = 1 << 1 };

static unsigned find_wishes(const struct eglctx__display *display) {
    const struct eglctx__library *library = display->library;
    if (library->is_angle || is_legacy_library(library) ||
        !eglctx__display_platform(display)->egl_platform)
        return 0;
    unsigned wishes = 0;
    /* On the caller's connection, NVIDIA gives eglctx a display apart from the caller's only so. */
    if (display->connection->borrowed &&
        eglctx__has_word(library->extensions, "EGL_KHR_display_reference"))
        wishes |= WISH_OWN_COUNT;
    if (display->steered_to && display->steered_to->egl && library->egl.eglGetPlatformDisplay &&
        eglctx__has_word(library->extensions, "EGL_EXT_explicit_device"))
        wishes |= WISH_DEVICE;
    return wishes;
}

static eglctx_result ask_for_display(struct eglctx__display *display, unsigned wishes) {
    const struct eglctx__library *library = display->library;
    const struct eglctx__connection *connection = display->connection;
    EGLenum platform = connection->platform->egl_platform;
    void *native = connection->native;
    if (display->device && connection->platform->id == EGLCTX_PLATFORM_DEVICE)
        native = display->device->egl;

    struct display_attribs attribs = {.list = {EGL_NONE}};
    if (display->device && display->device->angle) {
        add_angle_attribs(&attribs, display->device->angle, platform);
        platform = EGL_PLATFORM_ANGLE_ANGLE;
    }
    if (wishes & WISH_OWN_COUNT)
        add_display_attrib(&attribs, EGL_TRACK_REFERENCES_KHR, EGL_TRUE);
    if (wishes & WISH_DEVICE) {
        add_display_attrib(&attribs, EGL_DEVICE_EXT, (EGLAttrib)display->steered_to->egl);
        attribs.needs_wide = true;
    }
    for (const intptr_t *pair = display->attribs; *pair; pair += 2) {
        bool undoes_back_end = library->is_angle && pair[0] == EGL_PLATFORM_ANGLE_TYPE_ANGLE &&
                               pair[1] == EGL_PLATFORM_ANGLE_TYPE_DEFAULT_ANGLE;
        if (!undoes_back_end)
            add_display_attrib(&attribs, pair[0], pair[1]);
    }

    if (platform && !is_legacy_library(library)) {
        /* Mesa gives one display for an empty list and another for no list. On the caller's
         * connection, eglctx thus gets a display of its own, which it can terminate without harm to
         * the caller. */
        bool passes_list = attribs.count > 0 || connection->borrowed;
        display->handle =
            get_platform_display(library, platform, native, passes_list ? &attribs : NULL);
        return EGLCTX_OK;
    }
    if (attribs.count > 0)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED, "egl_display_attribs need %s",
                            platform ? "EGL_EXT_platform_base" : "a platform other than generic");
    display->handle = library->egl.eglGetDisplay(native);
    return EGLCTX_OK;
}

eglctx_result eglctx__get_egl_display(struct eglctx__display *display) {
    unsigned all_wishes = find_wishes(display);
    const unsigned tries[] = {WISH_DEVICE | WISH_OWN_COUNT, WISH_DEVICE, WISH_OWN_COUNT, 0};
    for (size_t i = 0; i < EGLCTX_COUNT(tries); i++) {
        if (tries[i] & ~all_wishes)
            continue;
        eglctx_result result = ask_for_display(display, tries[i]);
        if (result)
            return result;
        if (!display->handle)
            continue;
        display->counts_users = tries[i] & WISH_OWN_COUNT;
        if (tries[i] & WISH_DEVICE)
            display->label = display->steered_to->label;
        return EGLCTX_OK;
    }
    eglctx_result result =
        display->attribs[0] ? EGLCTX_ERROR_UNSUPPORTED : EGLCTX_ERROR_NO_PLATFORM;
    return eglctx__library_fail(display->library, result,
                                eglctx__display_platform(display)->egl_platform
                                    ? "eglctx got no display from eglGetPlatformDisplay"
                                    : "eglctx got no display from eglGetDisplay");
}

/* ---- Reading configs ---- */

/* eglChooseConfig is of no use here: it sorts 10 bits before 8, and by default finds nothing on a
 * headless display. */

static bool read_config(const struct eglctx__egl *egl, EGLDisplay display, eglctx__caps caps,
                        struct eglctx__config *config) {
    struct eglctx__color_bits bits = {0};
    EGLint caveat = 0;
    EGLint visual = 0;
    EGLint component_type = 0;
    const struct {
        EGLint name;
        EGLint *value;
    } queries[] = {
        {EGL_RED_SIZE, &bits.red},
        {EGL_GREEN_SIZE, &bits.green},
        {EGL_BLUE_SIZE, &bits.blue},
        {EGL_ALPHA_SIZE, &bits.alpha},
        {EGL_DEPTH_SIZE, &config->format.depth_bits},
        {EGL_STENCIL_SIZE, &config->format.stencil_bits},
        {EGL_SAMPLES, &config->format.samples},
        {EGL_RENDERABLE_TYPE, &config->renderable},
        {EGL_SURFACE_TYPE, &config->surface_types},
        {EGL_MIN_SWAP_INTERVAL, &config->min_interval},
        {EGL_MAX_SWAP_INTERVAL, &config->max_interval},
        {EGL_CONFIG_CAVEAT, &caveat},
        {EGL_NATIVE_VISUAL_ID, &visual},
    };
    for (size_t i = 0; i < EGLCTX_COUNT(queries); i++) {
        if (!egl->eglGetConfigAttrib(display, config->egl, queries[i].name, queries[i].value))
            return false;
    }
    if (caps & EGLCTX_CAP_FLOAT &&
        !egl->eglGetConfigAttrib(display, config->egl, EGL_COLOR_COMPONENT_TYPE_EXT,
                                 &component_type))
        return false;

    bool is_float = component_type == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT;
    config->format.color = eglctx__color_of(bits, is_float);
    if (config->format.samples < 2)
        config->format.samples = 0;
    if (config->max_interval < config->min_interval) /* ANGLE says 1 to 0 */
        config->max_interval = config->min_interval;
    config->has_caveat = caveat != EGL_NONE;
    config->visual = (uint32_t)visual;
    return true;
}

static bool fill_config_table(const struct eglctx__display *display,
                              struct eglctx__config_table *table) {
    struct eglctx__connection *connection = display->connection;
    EGLint count = (EGLint)table->count;
    if (!display->egl->eglGetConfigs(display->handle, table->handles, count, &count))
        return false;
    table->count = (size_t)count;
    for (size_t i = 0; i < table->count; i++) {
        struct eglctx__config *config = &table->configs[i];
        config->egl = table->handles[i];
        if (!read_config(display->egl, display->handle, display->caps, config))
            return false;
        if (connection->platform->describe_config && config->surface_types & EGL_WINDOW_BIT)
            connection->platform->describe_config(connection, config);
    }
    return true;
}

eglctx_result eglctx__read_configs(const struct eglctx__display *display,
                                   struct eglctx__config_table **out) {
    EGLint count = 0;
    if (!display->egl->eglGetConfigs(display->handle, NULL, 0, &count))
        return eglctx__library_fail(display->library, EGLCTX_ERROR_SYSTEM, "eglGetConfigs");
    size_t size_each = sizeof(struct eglctx__config) + sizeof(EGLConfig);
    struct eglctx__config_table *table = eglctx__alloc(sizeof *table + (size_t)count * size_each);
    if (!table)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    table->count = (size_t)count;
    table->handles = (EGLConfig *)(table->configs + count);
    if (!fill_config_table(display, table)) {
        eglctx__free(table);
        return eglctx__library_fail(display->library, EGLCTX_ERROR_SYSTEM, "reading configs");
    }
    *out = table;
    return EGLCTX_OK;
}

eglctx_result eglctx__narrow_configs(const struct eglctx__display *display, const EGLint *pairs,
                                     EGLConfig **out) {
    /* Left out, each of these would narrow the configs by its default. */
    enum { DONT_CARE = -1 };
    struct eglctx__attribs attribs = {0};
    eglctx__attribs_add(&attribs, EGL_SURFACE_TYPE, 0);
    eglctx__attribs_add(&attribs, EGL_RENDERABLE_TYPE, 0);
    eglctx__attribs_add(&attribs, EGL_COLOR_BUFFER_TYPE, DONT_CARE);
    eglctx__attribs_add(&attribs, EGL_TRANSPARENT_TYPE, DONT_CARE);
    if (display->caps & EGLCTX_CAP_FLOAT)
        eglctx__attribs_add(&attribs, EGL_COLOR_COMPONENT_TYPE_EXT, DONT_CARE);
    eglctx__attribs_extend(&attribs, pairs);

    EGLint count = (EGLint)display->configs->count;
    *out = eglctx__alloc(((size_t)count + 1) * sizeof **out);
    if (!*out)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    if (display->egl->eglChooseConfig &&
        display->egl->eglChooseConfig(display->handle, attribs.list, *out, count, &count))
        return EGLCTX_OK;
    return eglctx__library_fail(display->library, EGLCTX_ERROR_UNSUPPORTED,
                                "eglChooseConfig refuses egl_config_attribs");
}

/* ---- eglInitialize and eglTerminate ---- */

void eglctx__bind_briefly(const struct eglctx__display *display) {
    const struct eglctx__egl *egl = display->egl;
    const EGLint gles2[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
    EGLConfig config = NULL;
    EGLint count = 0;
    egl->eglGetConfigs(display->handle, &config, 1, &count);
    egl->eglBindAPI(EGL_OPENGL_ES_API);
    EGLContext context = egl->eglCreateContext(display->handle, config, NULL, gles2);
    if (!context)
        return;
    egl->eglMakeCurrent(display->handle, NULL, NULL, context);
    egl->eglMakeCurrent(display->handle, NULL, NULL, NULL);
    egl->eglDestroyContext(display->handle, context);
}

/* A driver that binds a native context as it starts leaves it current. That would be in the way of
 * the next display, just as a host's context would be in the way of this one. The driver only
 * learns that it is no longer current when it releases a context of its own. */
static eglctx_result call_initialize(const struct eglctx__display *display) {
    bool binds_native = eglctx__binds_native_context(display->library);
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, display->library,
                         binds_native ? EGLCTX_SAVE_ALL : EGLCTX_SAVE_NOTHING);

    EGLint major;
    EGLint minor;
    eglctx_result result = EGLCTX_OK;
    errno = 0; /* EGL has no error for a lack of descriptors */
    if (!display->egl->eglInitialize(display->handle, &major, &minor))
        result = eglctx__library_fail(display->library, EGLCTX_ERROR_NO_DRIVER,
                                      errno == EMFILE ? "too many open files in eglInitialize"
                                                      : "eglInitialize");
    else if (binds_native && eglctx__native_context())
        eglctx__bind_briefly(display);
    (void)eglctx__restore_binding(&saved);
    return result;
}

/* A display that answers queries need not be initialised: on Wayland and GBM, all of NVIDIA's
 * answer once one of them is. So an answer only ever keeps eglctx from terminating a display. */
static bool may_belong_to_other_code(const struct eglctx__display *display) {
    if (!eglctx__display_is_reachable(display) && !eglctx__display_is_foreign(display))
        return false;
    return !display->counts_users && display->egl->eglQueryString(display->handle, EGL_VERSION);
}

/* Mesa has no query for this. It reads these two variables as a display starts. */
static void note_driver_threads(struct eglctx__display *display) {
    char setting[16];
    if (eglctx__os_getenv("LP_NUM_THREADS", setting, sizeof setting))
        display->llvmpipe_has_threads = strcmp(eglctx__trim(setting), "0") != 0;
    else
        display->llvmpipe_has_threads = !eglctx__os_has_one_processor();
    (void)eglctx__os_getenv("mesa_glthread", setting, sizeof setting);
    display->has_gl_thread = eglctx__means_on(setting);
}

static eglctx_result read_caps_and_quirks(struct eglctx__display *display) {
    const struct eglctx__egl *egl = display->egl;
    const char *version = egl->eglQueryString(display->handle, EGL_VERSION);
    const char *apis = egl->eglQueryString(display->handle, EGL_CLIENT_APIS);
    const char *extensions = egl->eglQueryString(display->handle, EGL_EXTENSIONS);
    if (!version || !apis || !extensions)
        return eglctx__library_fail(display->library, EGLCTX_ERROR_NO_DRIVER, "eglQueryString");
    display->caps = eglctx__parse_caps(version, apis, extensions);

    const struct eglctx__driver driver = {
        .is_angle = display->library->is_angle,
        .client_extensions = display->library->extensions,
        .platform = eglctx__display_platform(display)->id,
        .back_end = eglctx__back_end_of(display),
        .vendor = egl->eglQueryString(display->handle, EGL_VENDOR),
    };
    display->quirks = eglctx__find_quirks(&driver);
    return EGLCTX_OK;
}

/* Contexts and surfaces point into the table, so while there are any it is rewritten in place. */
static eglctx_result renew_configs(struct eglctx__display *display, bool has_contexts) {
    struct eglctx__config_table *old = display->configs;
    if (!old || !has_contexts) {
        eglctx__free(old);
        display->configs = NULL;
        return EGLCTX_OK;
    }
    struct eglctx__config_table *renewed = NULL;
    eglctx_result result = eglctx__read_configs(display, &renewed);
    if (!renewed)
        return result;
    if (renewed->count == old->count)
        memcpy(old->configs, renewed->configs, old->count * sizeof old->configs[0]);
    else
        result = eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                              "since eglTerminate, the display has other configs; destroy its "
                              "contexts and make new ones");
    eglctx__free(renewed);
    return result;
}

eglctx_result eglctx__initialize_display(struct eglctx__display *display, bool may_own,
                                         bool has_contexts) {
    /* An adopted display has a context, and so is initialised. Where those calls are counted, one
     * more keeps the eglTerminate of the host's UI toolkit from being the last. */
    bool is_running = eglctx__display_is_foreign(display) &&
                      !(display->library->quirks & EGLCTX_QUIRK_COUNTS_INITIALIZE);
    bool is_ours = may_own && !is_running && !may_belong_to_other_code(display);
    if (!is_running && call_initialize(display))
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s failed to load (%s)",
                            display->library->is_angle ? "this back end of ANGLE" : "the driver",
                            eglctx_error_message());
    if (is_ours)
        display->ours_to_terminate = true;
    eglctx_result result = read_caps_and_quirks(display);
    if (result)
        return result;
    result = renew_configs(display, has_contexts);
    if (result)
        return result;
    note_driver_threads(display);
    eglctx__mark_alive(display);
    return EGLCTX_OK;
}

void eglctx__terminate_display(struct eglctx__display *display) {
    struct eglctx__saved_binding saved = {0};
    eglctx__save_binding(&saved, display->library, eglctx__disturbed_by(display));
    eglctx__connection_enter(display->connection);
    display->egl->eglTerminate(display->handle);
    eglctx__connection_leave(display->connection);
    (void)eglctx__restore_binding(&saved);
}

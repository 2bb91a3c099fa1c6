#include "back_end.h"

#include <stdio.h>
#include <string.h>

struct sim sim;
void *sim_back_end;
static void *wayland_display;
static EGLSurface last_window;
static EGLDisplay initialised[16]; /* by a call that came through here */
static EGLint injected_error;
static EGLContext began_surfaceless;
static int config_queries;

#define FAIL_IF_DUE(value)                                                                         \
    if (is_due(__func__))                                                                          \
    return value

char sim_path[sizeof SIM_FOLDER + 100] = SIM_FOLDER "/libsim_egl.so";

/* Counts in binary, with "/" and "/." as the digits. */
static void respell_path(void) {
    static unsigned count;
    char *end = sim_path + strlen(SIM_FOLDER);
    for (unsigned digits = ++count; digits; digits /= 2)
        end = stpcpy(end, digits % 2 ? "/." : "/");
    stpcpy(end, "/libsim_egl.so");
}

void sim_start(const char *path, struct sim settings) {
    respell_path();
    sim_back_end = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    sim = settings;
    injected_error = config_queries = 0;
}

static bool is_due(const char *call) {
    injected_error = 0;
    if (++sim.calls != sim.fail_call)
        return false;
    static const EGLint errors[] = {EGL_BAD_ALLOC, EGL_BAD_MATCH, EGL_BAD_ACCESS,
                                    EGL_BAD_ATTRIBUTE};
    injected_error = errors[sim.calls % 4];
    sim.failed = call;
    return true;
}

static void *refuse(EGLint error) {
    injected_error = error;
    sim.refusals++;
    return NULL;
}

static void forbid(const char *violation) {
    if (!sim.violation)
        sim.violation = violation;
}

static EGLDisplay *find_initialised(EGLDisplay display) {
    for (size_t i = 0; i < sizeof initialised / sizeof *initialised; i++) {
        if (initialised[i] == display)
            return &initialised[i];
    }
    return NULL;
}

bool sim_is_initialised(EGLDisplay display) {
    return find_initialised(display) != NULL;
}

static const char *visible_extensions(EGLDisplay display) {
    static char lists[2][8192];
    char *list = lists[display != NULL], word[128];
    const char *real = REAL(eglQueryString)(display, EGL_EXTENSIONS);
    if (!real)
        return NULL;
    size_t used = (size_t)sprintf(list, "%s ", display && sim.add ? sim.add : "EGL_SIM_ulated");
    if (!display && sim.counts_references)
        used += (size_t)sprintf(list + used, "EGL_KHR_display_reference ");
    if (!display && sim.gpus[0].is_nvidia)
        used += (size_t)sprintf(list + used, "EGL_EXT_explicit_device ");
    for (size_t length; *(real += strspn(real, " ")); real += length) {
        length = strcspn(real, " ");
        (void)snprintf(word, sizeof word, "%.*s ", (int)length, real);
        if (!sim.hide || !strstr(sim.hide, word))
            used += (size_t)sprintf(list + used, "%s", word);
    }
    return list;
}

static struct sim_display view_of(EGLDisplay display) {
    const char *version = REAL(eglQueryString)(display, EGL_VERSION);
    return (struct sim_display){visible_extensions(display),
                                !sim.egl_1_4 && version && version[2] >= '5'};
}

EGLint eglGetError(void) {
    EGLint real = REAL(eglGetError)(), error = injected_error ? injected_error : real;
    injected_error = 0;
    return error;
}

const char *eglQueryString(EGLDisplay dpy, EGLint name) {
    if (dpy && sim.displays_share_one_beneath && sim.displays > 0)
        REAL(eglInitialize)(dpy, NULL, NULL);
    const char *real = REAL(eglQueryString)(dpy, name);
    /* Whether a display is initialised is a fact that a driver cannot fail to know. */
    if (name == EGL_VERSION)
        return real && dpy && sim.egl_1_4 ? "1.4 simulated" : real;
    FAIL_IF_DUE(NULL);
    return name == EGL_EXTENSIONS ? visible_extensions(dpy) : real;
}

EGLDisplay eglGetDisplay(EGLNativeDisplayType display_id) {
    FAIL_IF_DUE(NULL);
    return REAL(eglGetDisplay)(display_id);
}

static EGLDisplay get_platform_display(EGLenum platform, void *native, const EGLint *attribs) {
    FAIL_IF_DUE(NULL);
    if (platform == sim.refuse_platform)
        return refuse(EGL_BAD_PARAMETER);
    if (platform == EGL_PLATFORM_DEVICE_EXT)
        native = gpus_real_device(native);
    if (platform == EGL_PLATFORM_WAYLAND_KHR)
        wayland_display = native;
    if (sim.counts_references && attribs && attribs[0] == EGL_TRACK_REFERENCES_KHR)
        attribs += 2; /* to Mesa, what is left names another display than no list does */
    else if (sim.displays_share_one_beneath)
        attribs = NULL;
    return REAL_EXT(PFNEGLGETPLATFORMDISPLAYEXTPROC, "eglGetPlatformDisplayEXT")(platform, native,
                                                                                 attribs);
}

static EGLBoolean query_devices(EGLint most, EGLDeviceEXT *devices, EGLint *count) {
    FAIL_IF_DUE(EGL_FALSE);
    return gpus_query_devices(most, devices, count);
}

static const char *query_device_string(EGLDeviceEXT device, EGLint name) {
    FAIL_IF_DUE(NULL);
    return gpus_query_device_string(device, name);
}

EGLBoolean eglInitialize(EGLDisplay dpy, EGLint *major, EGLint *minor) {
    FAIL_IF_DUE(EGL_FALSE);
    bool is_the_hosts = !sim.displays_share_one_beneath && REAL(eglQueryString)(dpy, EGL_VERSION);
    if (!REAL(eglInitialize)(dpy, major, minor))
        return EGL_FALSE;
    if (is_the_hosts || sim_is_initialised(dpy))
        return EGL_TRUE;
    *find_initialised(NULL) = dpy;
    sim.displays++;
    return EGL_TRUE;
}

/* The three that destroy do their work even when they report failure: no caller could make up for
 * it, and the counts are there to find what the caller forgot. */
EGLBoolean eglTerminate(EGLDisplay dpy) {
    sim.displays--;
    if (sim_is_initialised(dpy))
        *find_initialised(dpy) = NULL;
    return REAL(eglTerminate)(dpy) && !is_due(__func__);
}

EGLBoolean eglDestroyContext(EGLDisplay dpy, EGLContext ctx) {
    sim.contexts--;
    return REAL(eglDestroyContext)(dpy, ctx) && !is_due(__func__);
}

EGLBoolean eglDestroySurface(EGLDisplay dpy, EGLSurface surface) {
    if (sim.before_destroy_surface)
        sim.before_destroy_surface();
    sim.surfaces--;
    late_commit_end();
    return REAL(eglDestroySurface)(dpy, surface) && !is_due(__func__);
}

EGLBoolean eglBindAPI(EGLenum api) {
    FAIL_IF_DUE(EGL_FALSE);
    return REAL(eglBindAPI)(api);
}

EGLBoolean eglGetConfigs(EGLDisplay dpy, EGLConfig *configs, EGLint config_size,
                         EGLint *num_config) {
    FAIL_IF_DUE(EGL_FALSE);
    return REAL(eglGetConfigs)(dpy, configs, config_size, num_config);
}

EGLBoolean eglGetConfigAttrib(EGLDisplay dpy, EGLConfig config, EGLint attribute, EGLint *value) {
    if (config_queries++ < 16) { /* one config's worth; the other thousand repeat it */
        FAIL_IF_DUE(EGL_FALSE);
        forbid(sim_check_attribute(view_of(dpy), attribute));
    }
    EGLint visual = 0;
    if (sim.hide_visual && attribute == EGL_RENDERABLE_TYPE &&
        REAL(eglGetConfigAttrib)(dpy, config, EGL_NATIVE_VISUAL_ID, &visual) &&
        visual == sim.hide_visual) {
        *value = 0;
        return EGL_TRUE;
    }
    return REAL(eglGetConfigAttrib)(dpy, config, attribute, value);
}

EGLContext eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share_context,
                            const EGLint *attrib_list) {
    FAIL_IF_DUE(NULL);
    struct sim_display view = view_of(dpy);
    forbid(sim_check_context(view, REAL(eglQueryAPI)(), attrib_list));
    if (!config && !sim_has(view, "EGL_KHR_no_config_context"))
        forbid("no config");
    EGLContext context = REAL(eglCreateContext)(dpy, config, share_context, attrib_list);
    sim.contexts += context != NULL;
    return context;
}

static bool surface_attribs_pass(EGLDisplay display, const EGLint *attribs) {
    for (; *attribs != EGL_NONE; attribs += 2) {
        forbid(sim_check_attribute(view_of(display), *attribs));
        if (*attribs == EGL_PRESENT_OPAQUE_EXT && sim.refuse_present_opaque)
            return refuse(EGL_BAD_ATTRIBUTE);
    }
    return true;
}

static EGLSurface count_surface(EGLSurface surface) {
    sim.surfaces += surface != NULL;
    sim.surface_is_new = true;
    return surface;
}

EGLSurface eglCreatePbufferSurface(EGLDisplay dpy, EGLConfig config, const EGLint *attrib_list) {
    FAIL_IF_DUE(NULL);
    return surface_attribs_pass(dpy, attrib_list)
               ? count_surface(REAL(eglCreatePbufferSurface)(dpy, config, attrib_list))
               : NULL;
}

/* Like ANGLE, this library has only the legacy call. */
EGLSurface eglCreateWindowSurface(EGLDisplay dpy, EGLConfig config, EGLNativeWindowType win,
                                  const EGLint *attrib_list) {
    FAIL_IF_DUE(NULL);
    if (sim.displays_share_one_beneath && !sim_is_initialised(dpy))
        return refuse(EGL_NOT_INITIALIZED);
    if (sim.window_error)
        return refuse(sim.window_error);
    if (!surface_attribs_pass(dpy, attrib_list))
        return NULL;
    last_window = count_surface(REAL(eglCreateWindowSurface)(dpy, config, win, attrib_list));
    void *egl_window;
    memcpy(&egl_window, &win, sizeof egl_window);
    if (last_window && sim.commit_delay_ms)
        late_commit_start(wayland_display, egl_window);
    return last_window;
}

EGLBoolean eglMakeCurrent(EGLDisplay dpy, EGLSurface draw, EGLSurface read, EGLContext ctx) {
    FAIL_IF_DUE(EGL_FALSE);
    if (ctx && !draw && !sim_has(view_of(dpy), "EGL_KHR_surfaceless_context"))
        forbid("no surface");
    if (!draw != !read || (draw && !ctx))
        forbid("half a binding");
    if (ctx && !draw && sim.gles_needs_surface && REAL(eglQueryAPI)() == EGL_OPENGL_ES_API)
        return refuse(EGL_BAD_MATCH) != NULL;
    if (draw && draw == last_window && sim.window_error)
        return refuse(sim.window_error) != NULL;
    if (!REAL(eglMakeCurrent)(dpy, draw, read, ctx))
        return EGL_FALSE;
    if (sim.leave_buffers_at_none && draw && ctx == began_surfaceless) {
        REAL_EXT(void (*)(unsigned), "glDrawBuffer")(0);
        REAL_EXT(void (*)(unsigned), "glReadBuffer")(0);
        sim.refusals++;
    }
    began_surfaceless = draw ? NULL : ctx;
    return EGL_TRUE;
}

EGLBoolean eglQueryContext(EGLDisplay dpy, EGLContext ctx, EGLint attribute, EGLint *value) {
    FAIL_IF_DUE(EGL_FALSE);
    forbid(sim_check_attribute(view_of(dpy), attribute));
    return REAL(eglQueryContext)(dpy, ctx, attribute, value);
}

EGLBoolean eglQuerySurface(EGLDisplay dpy, EGLSurface surface, EGLint attribute, EGLint *value) {
    FAIL_IF_DUE(EGL_FALSE);
    forbid(sim_check_attribute(view_of(dpy), attribute));
    return REAL(eglQuerySurface)(dpy, surface, attribute, value);
}

EGLBoolean eglSwapBuffers(EGLDisplay dpy, EGLSurface surface) {
    FAIL_IF_DUE(EGL_FALSE);
    if (surface == last_window && sim.window_error)
        return refuse(sim.window_error) != NULL;
    sim.swaps++;
    sim.unflushed_clears = 0;
    return sim.commit_delay_ms ? late_commit_swap() : REAL(eglSwapBuffers)(dpy, surface);
}

EGLBoolean eglSwapInterval(EGLDisplay dpy, EGLint interval) {
    FAIL_IF_DUE(EGL_FALSE);
    return REAL(eglSwapInterval)(dpy, interval);
}

EGLenum eglQueryAPI(void) {
    return REAL(eglQueryAPI)();
}

EGLContext eglGetCurrentContext(void) {
    return REAL(eglGetCurrentContext)();
}

EGLDisplay eglGetCurrentDisplay(void) {
    return REAL(eglGetCurrentDisplay)();
}

EGLSurface eglGetCurrentSurface(EGLint readdraw) {
    return REAL(eglGetCurrentSurface)(readdraw);
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char *procname) {
    if (strcmp(procname, "eglGetPlatformDisplayEXT") == 0)
        return (void (*)(void))get_platform_display;
    if (strcmp(procname, "eglQueryDevicesEXT") == 0)
        return (void (*)(void))query_devices;
    if (strcmp(procname, "eglQueryDeviceStringEXT") == 0)
        return (void (*)(void))query_device_string;
    if (strcmp(procname, "eglQueryDeviceAttribEXT") == 0)
        return (void (*)(void))gpus_query_device_attrib;
    if (strcmp(procname, "eglQueryDisplayAttribEXT") == 0 && sim.hide_display_device)
        return NULL;
    if (strcmp(procname, "eglQueryDisplayAttribEXT") == 0 && sim.gpus[0].is_nvidia)
        return (void (*)(void))gpus_query_display_attrib;
    if (!sim.no_core_procs && find_watched_gl_call(procname))
        return find_watched_gl_call(procname);
    bool has_suffix =
        procname[strlen(procname) - 2] <= 'Z' && procname[strlen(procname) - 1] <= 'Z';
    return sim.no_core_procs && !has_suffix ? NULL : REAL(eglGetProcAddress)(procname);
}

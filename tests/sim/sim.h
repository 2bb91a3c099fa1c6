/* The simulated EGL, for faults and for hardware that we do not have. It is loaded like any other
 * EGL library, forwards to a back end, and is strict about what the specifications forbid. The back
 * end is a real driver, or the model of model.h. */
#ifndef TESTS_SIM_H
#define TESTS_SIM_H

#include <stdbool.h>
#include <stdint.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#define ROBUST_INIT_ANGLE 0x3453
#define VIRTUALIZATION_GROUP_ANGLE 0x3481

struct sim_gpu {
    const char *node;
    bool is_nvidia;
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the fields are in groups by meaning */
struct sim {
    const char *hide; /* extensions, each with a space after it */
    const char *add;  /* display extensions */
    bool egl_1_4;     /* for displays; the client library stays 1.5 */
    bool no_core_procs, gles_needs_surface, refuse_present_opaque, leave_buffers_at_none;
    bool hide_display_device;
    EGLenum refuse_platform;
    EGLint hide_visual;
    int fail_call; /* counted from 1 */
    void (*before_destroy_surface)(void);

    /* NVIDIA on Wayland and GBM: every display answers queries once one is initialised, and an
     * empty list of attributes gives the same display as no list. */
    bool displays_share_one_beneath;
    bool counts_references; /* EGL_KHR_display_reference */
    struct sim_gpu gpus[2]; /* listed first; with them, the client has EGL_EXT_explicit_device */
    bool ignores_device;    /* as Mesa does with EGL_DEVICE_EXT for a window */
    int commit_delay_ms;    /* above 0, a thread commits each Wayland frame this late */
    EGLint window_error;    /* Android: every use of a window fails so */
    bool needs_clear_first; /* Chromium 150's ANGLE: any other first use of a surface crashes */
    bool reads_white;       /* so that eglctx takes a multisampled surface on Mesa's DRM shim */

    EGLDisplay steered_display; /* which runs on the first of `gpus` */
    bool surface_is_new;
    _Atomic int swaps, commits, unflushed_clears;
    int calls, contexts, surfaces, displays, refusals, cuda_questions;
    const char *failed;    /* the call that was made to fail */
    const char *violation; /* the first thing that a specification forbids */
};

/* For tests, which link to the library as well as naming it to eglctx. */
extern struct sim sim;
void sim_start(const char *path, struct sim settings);

/* eglctx remembers a library's functions and extensions by its name, for good. So each sim_start
 * rewrites this path to another spelling of itself. */
extern char sim_path[];
#define SIM_EGL sim_path

bool sim_is_initialised(EGLDisplay display);

/* strict.c: each returns what is wrong, or NULL. */
struct sim_display {
    const char *extensions;
    bool egl_1_5;
};
bool sim_has(struct sim_display display, const char *extension);
const char *sim_check_context(struct sim_display display, EGLenum api, const EGLint *attribs);
const char *sim_check_attribute(struct sim_display display, EGLint name);

#endif

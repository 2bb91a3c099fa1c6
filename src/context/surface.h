/* What stands behind a surface: its config, its window if any, and its EGLSurface. */
#ifndef EGLCTX_CONTEXT_SURFACE_H
#define EGLCTX_CONTEXT_SURFACE_H

#include "base/khronos.h"
#include "platform/platform.h"
#include "rules/attribs.h"
#include "rules/config.h"

#define EGLCTX_MOST_BUFFERS 4 /* that a driver keeps for one window */

struct eglctx__surface {
    eglctx_surface_info info;
    eglctx_surface *handle;  /* what the program holds: a serial number, never a pointer */
    eglctx_context *context; /* NULL once that is destroyed */
    const struct eglctx__config *config;
    struct eglctx__drawable *drawable; /* NULL for a pbuffer */
    eglctx_flags requested_flags;
    eglctx__extra_attribs attribs;
    int frames_held;
    int untrusted_frames;    /* swaps to come whose buffer age and damage are set aside */
    int64_t unbroken_frames; /* swaps since the last resize or dropped frame */
    bool needs_zero;
    bool needs_interval;
    bool has_unwanted_alpha; /* an opaque window, whose alpha a compositor would still use */
    bool asked_for_opaque;   /* with EGL_EXT_present_opaque */
    bool has_buffer; /* since the last swap, we did something that makes a driver pick one */

    /* Under eglctx__surfaces_lock: among all surfaces. NULL until it is registered. */
    struct eglctx__surface *next, **previous;
    /* Changed under that and the context's claim_lock, and read under either. */
    struct eglctx__surface *sibling; /* among the context's */
    bool destroy_pending;            /* destroyed while it was bound on another thread */

    size_t modifier_count;
    uint64_t modifiers[]; /* as asked for, to ask again at a resize */
};

/* The least surface that there is. */
extern const eglctx_surface_desc eglctx__one_pixel;

/* EGLCTX_ERROR_UNSUPPORTED if no config could give a surface these flags. */
eglctx_result eglctx__check_surface_flags(const eglctx_context *context, eglctx_flags flags);
eglctx_result eglctx__check_max_size(const eglctx_context *context, int width, int height);

/* The surface is not yet registered. */
eglctx_result eglctx__surface_open(eglctx_context *context, const eglctx_surface_desc *desc,
                                   const struct eglctx__config *config,
                                   const struct eglctx__config_request *request,
                                   struct eglctx__surface **out);

/* Gives a surface its size, its window if it needs one, and its EGLSurface. Release them even if
 * this fails. */
eglctx_result eglctx__surface_allocate_storage(struct eglctx__surface *surface,
                                               const eglctx_surface_desc *desc, bool transparent);
void eglctx__surface_release_storage(struct eglctx__surface *surface);

/* Takes on what the platform last reported. Returns whether the size in pixels changed. */
bool eglctx__surface_apply_geometry(struct eglctx__surface *surface);

/* The EGLSurface alone. */
eglctx_result eglctx__create_egl_surface(struct eglctx__surface *surface);
void eglctx__destroy_egl_surface(struct eglctx__surface *surface);
EGLint eglctx__query_egl_surface(const struct eglctx__surface *surface, EGLint name);

struct eglctx__interval_range {
    int least, most;
};
struct eglctx__interval_range eglctx__swap_interval_range(const struct eglctx__surface *surface);

#endif

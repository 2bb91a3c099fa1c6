/* A context's surfaces. */
#ifndef EGLCTX_CONTEXT_SURFACE_H
#define EGLCTX_CONTEXT_SURFACE_H

#include "platform/platform.h"
#include "rules/attempt.h"
#include "rules/caps.h"

#define EGLCTX_MOST_BUFFERS 4 /* that a driver keeps for one window */

#define EGLCTX_HANDLE_STEP 16 /* between the numbers that serve as handles */

struct eglctx__surface {
    eglctx_surface_info info;
    eglctx_surface *handle; /* what the program holds: a serial number, never a pointer */
    eglctx_context
        *context; /* held by the surface; NULL once the surface has lost its last holder */
    const struct eglctx__config *config;
    struct eglctx__drawable *drawable; /* NULL for a pbuffer */
    eglctx_flags requested_flags;
    struct eglctx__attribs attribs; /* the caller's own */
    int frames_held;
    int untrusted_frames;    /* swaps to come whose buffer age and damage are set aside */
    int64_t unbroken_frames; /* swaps since the last resize or dropped frame */
    bool needs_zero;
    int egl_interval;        /* the swap interval that EGL has been given, or -1 */
    uint64_t paced_frames;   /* the thread's count, after this surface's last swap */
    bool has_unwanted_alpha; /* an opaque window, whose alpha a compositor would still use */
    bool asked_for_opaque;   /* with EGL_EXT_present_opaque */
    bool has_buffer; /* since the last swap, we did something that makes a driver pick one */

    unsigned generation;    /* of the display, when the EGLSurface was made */
    bool was_made_in_child; /* of a fork, on a context of the parent */

    /* The lock of the surfaces in registry.c guards these, and the change of `context` to NULL. */
    struct eglctx__surface *next;
    int holders;
    bool is_open;   /* the program holds it: neither it nor its context has been destroyed */
    bool is_listed; /* the program has yet to destroy the handle */

    size_t modifier_count;
    uint64_t modifiers[]; /* as asked for, to ask again at a resize */
};

/* The smallest possible surface. */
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
eglctx_result eglctx__renew_egl_surface(struct eglctx__surface *surface); /* for one that had one */
void eglctx__destroy_egl_surface(struct eglctx__surface *surface);

/* For the error of an EGL call on this surface, which may be NULL. */
bool eglctx__means_window_is_gone(const struct eglctx__surface *surface, EGLint error);
eglctx_result eglctx__fail_window_is_gone(const char *call, EGLint error) EGLCTX_COLD;

EGLint eglctx__query_egl_surface(const struct eglctx__surface *surface, EGLint name);

struct eglctx__interval_range {
    int least, most;
};
struct eglctx__interval_range eglctx__swap_interval_range(const struct eglctx__surface *surface);

struct eglctx__config_choice {
    struct eglctx__config_request request;
    struct eglctx__config_list list; /* worth trying, best first; empty only after a failure */
};

/* Fails at EGLCTX_FAILURE_CONTEXT if the display has no config at all for the version. `pairs` is
 * egl_config_attribs. */
struct eglctx__outcome eglctx__choose_configs(const eglctx_context *context,
                                              const eglctx_surface_desc *desc, eglctx_flags flags,
                                              const EGLint *pairs,
                                              struct eglctx__config_choice *choice) EGLCTX_COLD;

/* eglctx__surface_open, with the best config that works. */
eglctx_result eglctx__surface_open_best(eglctx_context *context, const eglctx_surface_desc *desc,
                                        eglctx_flags flags,
                                        struct eglctx__surface **out) EGLCTX_COLD;

/* For a surface that the program never got. Takes NULL. */
void eglctx__surface_free(struct eglctx__surface *surface);

/* ---- ready.c: only on the thread that has the context bound ---- */

struct eglctx__view {
    GLint viewport[4], scissor[4]; /* x, y, width and height */
};

struct eglctx__view eglctx__get_view(const eglctx_context *context);

/* For a context that has had no surface yet; `surface` may be NULL. Sets the viewport and scissor
 * box as in `view`, or to the whole surface where that has all zeros. */
eglctx_result eglctx__ready_first_frame(eglctx_context *context, struct eglctx__surface *surface,
                                        struct eglctx__view view);

/* The same for an EGL context that has just been verified, with context->bound. It also clears the
 * GL errors. */
eglctx_result eglctx__ready_new_context(eglctx_context *context);

/* Takes on a new size, and zeroes the surface if that is due. */
eglctx_result eglctx__ready_next_frame(struct eglctx__surface *surface);

/* Replaces an offscreen surface's pixels. */
eglctx_result eglctx__resize_offscreen(struct eglctx__surface *surface, int width, int height);

/* ---- framebuffer.c: on the bound context and surface ---- */

struct eglctx__framebuffer_bindings {
    GLint draw, read;
};

/* Points the draw and read buffers at the one that the bound surface shows. */
void eglctx__point_at_color_buffer(const eglctx_context *context);

/* The same for a program's frames: it points them at the one that this surface shows, unless the
 * program has made a choice of its own. */
void eglctx__select_color_buffer(eglctx_context *context, const struct eglctx__surface *surface);

/* Colour and stencil become 0. */
void eglctx__zero_framebuffer(eglctx_context *context, float depth);

/* Alpha becomes 1, and the rest stays. */
void eglctx__fill_alpha(eglctx_context *context);

/* Call this before a new surface is first read or partly cleared. It clears with the present state.
 */
void eglctx__start_robust_surface(const eglctx_context *context);

/* ---- verify.c ---- */

/* Asks GL what the bound surface really is, and corrects the format and flags in its `info`. */
eglctx_result eglctx__read_surface(struct eglctx__surface *surface) EGLCTX_COLD;

/* Fails if a multisampled offscreen surface does not hold a picture. It is for a new context alone,
 * with the surface bound, and may clear that to zeros. */
eglctx_result eglctx__check_samples(const struct eglctx__surface *surface);

/* For a new context: runs `check` with an offscreen surface of one pixel bound, if the display has
 * such surfaces. Then it binds `bound`, which may be NULL. */
eglctx_result eglctx__check_on_probe(eglctx_context *context, struct eglctx__surface *bound,
                                     eglctx_result (*check)(const struct eglctx__surface *probe));

/* One frame on its way through a platform. */
struct eglctx__swap {
    struct eglctx__surface *surface;
    const int32_t *damage;
    int damage_count;
    bool was_swapped; /* a platform may drop the frame instead */
};

#endif

/* What a context is made of. negotiation/construct.c builds one; the files here give it its life.
 */
#ifndef EGLCTX_CONTEXT_CONTEXT_H
#define EGLCTX_CONTEXT_CONTEXT_H

#include "base/compiler.h"
#include "base/khronos.h"
#include "base/os.h"
#include "display/liveness.h"
#include "display/objects.h"
#include "rules/attempt.h"
#include "rules/attribs.h"
#include "rules/config.h"

struct eglctx__context_windows;
struct eglctx__surface;

/* What GL can do with framebuffers, and what we have done to the default one. */
struct eglctx__framebuffer_state {
    bool is_probed; /* the next four are known */
    bool has_objects, has_read_binding, has_indexed_masks, has_indexed_scissor;
    bool has_had_surface;
    bool is_pbuffer;     /* the kind of surface that `color_buffer` was chosen for */
    GLenum color_buffer; /* as we last set it */
};

struct eglctx_context {
    eglctx_info info;
    struct eglctx__context_request request;
    eglctx_format format;          /* as it was asked for */
    eglctx__extra_attribs attribs; /* the caller's own */
    struct eglctx__display *display;
    EGLCTX_ATOMIC unsigned generation; /* of the display, when its EGL objects were made */
    struct eglctx__tracked_context tracked;
    bool is_adopted;       /* the EGL context is other code's */
    bool survives_fork;    /* its driver has no threads for a child to miss */
    void *native_context;  /* that its driver binds beneath it, if any */
    char device_index[12]; /* for info.device, where the device's label would not select it */
    const struct eglctx__config *config; /* for its surfaces; NULL until one is needed */
    struct eglctx__gl gl;

    char *strings; /* those of `info`, in one block */
    int max_size;  /* of a surface; 0 until it is known */
    struct eglctx__framebuffer_state framebuffer;
    eglctx_reset reset;
    struct eglctx__surface *primary;  /* made with the context */
    struct eglctx__surface *stand_in; /* bound where the driver cannot go without a surface */
    /* NULL until it has had a window of eglctx's own. It is set under the connection's state_lock.
     */
    struct eglctx__context_windows *windows;

    /* Guards the rest. A bind takes no other lock, so threads with contexts of their own never
     * wait for each other. */
    eglctx__mutex claim_lock;
    struct eglctx__surface *surfaces; /* changed under eglctx__surfaces_lock too */
    struct eglctx__surface *bound;    /* kept after a release, for eglctx_recreate */
    int claims;                       /* one for being current, and one for each push over it */
    uint64_t claimant;                /* the thread that has them */
    bool destroy_pending;             /* destroyed while another thread had claimed it */
};

/* Guards which surfaces there are, and whose. It is taken before any context's claim_lock. */
extern eglctx__mutex eglctx__surfaces_lock;

/* A context with no EGL context yet. NULL if memory runs out. */
eglctx_context *eglctx__context_allocate(struct eglctx__display *display,
                                         const struct eglctx__context_request *request,
                                         const eglctx_desc *desc);

/* Asks EGL whether other code has terminated the display since the context was made. If so, every
 * EGL handle of the context and its surfaces is dead, and must not be passed to EGL again. */
bool eglctx__was_terminated(const eglctx_context *context);

/* EGLCTX_ERROR_CONTEXT_LOST if it has. */
eglctx_result eglctx__check_termination(const eglctx_context *context);
/* The same, by what is known already: it costs no EGL call. */
eglctx_result eglctx__recall_termination(const eglctx_context *context);

/* EGLCTX_ERROR_CONTEXT_LOST unless its EGL context is there to be shared with. */
eglctx_result eglctx__check_shareable(const eglctx_context *context);

/* EGLCTX_ERROR_INVALID for NULL, and for a handle from eglctx_adopt_current. */
eglctx_result eglctx__require_own(const eglctx_context *context);

#endif

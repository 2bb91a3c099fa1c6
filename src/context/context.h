/* A live context. negotiation/construct.c builds one from these parts. */
#ifndef EGLCTX_CONTEXT_CONTEXT_H
#define EGLCTX_CONTEXT_CONTEXT_H

#include "display/display.h"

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

/* ---- context.c: forked children ---- */

/* A driver's threads are not forked with it, so a child's first draw would wait for them for ever.
 * Each check fails with EGLCTX_ERROR_SYSTEM. */

/* Notes whether the context's driver has threads, once its renderer is known. */
void eglctx__note_driver_threads(eglctx_context *context);

/* For a call that may start a driver. */
eglctx_result eglctx__check_fork(void);

/* For a call on a context that the parent made. With NULL it fails only if it would for every
 * context, and so can come before a lock that a thread of the parent may have held. */
eglctx_result eglctx__check_inherited(const eglctx_context *context);

/* ---- egl_context.c: the EGLContext itself ---- */

/* Asks the driver for context->request. `config` and `share` may be NULL. */
eglctx_result eglctx__create_egl_context(eglctx_context *context, EGLConfig config,
                                         const eglctx_context *share);
void eglctx__destroy_egl_context(eglctx_context *context);

bool eglctx__bind_api(const eglctx_context *context);

/* With no surface, a stand-in is made and bound if the driver needs one. */
eglctx_result eglctx__bind(eglctx_context *context, struct eglctx__surface *surface);
/* Binds it again as it last was, and leaves the error message alone. */
void eglctx__rebind(eglctx_context *context);
/* Does nothing if another context is bound. False if EGL refuses. */
bool eglctx__unbind(const eglctx_context *context);
void eglctx__unbind_at_thread_end(eglctx_context *context);
bool eglctx__is_bound(const eglctx_context *context);

eglctx_result eglctx__fail_glx_is_current(void);

/* Destroys the EGL context and its surfaces, and leaves the context as it was allocated. */
void eglctx__context_clear(eglctx_context *context);

void eglctx__context_free(eglctx_context *context); /* takes NULL */

/* Before a context that has drawn is freed: waits for the driver, where that is needed. */
void eglctx__context_finish_work(eglctx_context *context);

/* ---- gl.c: what the bound context has ---- */

eglctx_proc eglctx__find_function(const eglctx_context *context, const char *name);

/* Fills context->gl. */
void eglctx__load_gl(eglctx_context *context);

/* The first value of a query, of up to four. */
GLint eglctx__gl_integer(const eglctx_context *context, GLenum name);

bool eglctx__is_gles(const eglctx_context *context);
/* Whether it is desktop GL, or GLES, of at least this version. */
bool eglctx__has_gl(const eglctx_context *context, int major, int minor);
bool eglctx__has_gles(const eglctx_context *context, int major, int minor);

bool eglctx__has_gl_extension(const eglctx_context *context, const char *name);

/* ---- verify.c and recover.c ---- */

/* Fills in context->gl, max_size, and the version, flags and strings of `info`. */
eglctx_result eglctx__read_context(eglctx_context *context);

/* Binds the context, with `surface` or with none, reads it back, and judges its renderer and its
 * version. The flags can be judged only once those of its surfaces are known. */
struct eglctx__outcome eglctx__verify_context(eglctx_context *context,
                                              struct eglctx__surface *surface);

/* Fails with EGLCTX_ERROR_UNSUPPORTED, and names the required flags that were not granted. */
eglctx_result eglctx__fail_required_flags(eglctx_flags missing);

/* EGLCTX_ERROR_CONTEXT_LOST from the reset until eglctx_recreate. The context must be bound. */
eglctx_result eglctx__poll_reset(eglctx_context *context);

#endif

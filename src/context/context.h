/* A live context. negotiation/construct.c builds one from these parts. */
#ifndef EGLCTX_CONTEXT_CONTEXT_H
#define EGLCTX_CONTEXT_CONTEXT_H

#include "base/text.h"
#include "display/display.h"

struct eglctx__context_windows;
struct eglctx__surface;

/* What GL can do with framebuffers, and what we have done to the default one. */
struct eglctx__framebuffer_state {
    bool is_probed; /* the next four are known */
    bool has_objects, has_read_binding, has_indexed_masks, has_indexed_scissor;
    bool has_had_surface;
    bool is_pbuffer;      /* the kind of surface that `color_buffer` was chosen for */
    GLenum color_buffer;  /* as we last set it */
    bool may_be_mixed_up; /* the driver may since have put in another context's draw buffer */
};

struct eglctx_context {
    eglctx_info info;
    struct eglctx__context_request request;
    eglctx_format format;           /* as it was asked for */
    struct eglctx__attribs attribs; /* the caller's own */
    struct eglctx__display *display;
    struct eglctx__witness witness;
    EGLCTX_ATOMIC unsigned generation; /* of the display, when its EGL objects were made */
    bool is_adopted;                   /* the EGL context is other code's */
    bool is_guest;                     /* it was made with keep_current */
    bool survives_fork;                /* its driver has no threads for a child to miss */
    void *native_context;              /* that its driver binds beneath it, if any */
    char device_index[12]; /* for info.device, where the device's label would not select it */
    const struct eglctx__config *config; /* for its surfaces; NULL until one is needed */
    struct eglctx__gl gl;

    char *strings; /* those of `info`, in one block */
    int max_size;  /* of a surface; 0 until it is known */
    struct eglctx__framebuffer_state framebuffer;
    eglctx_reset reset;
    eglctx_surface *EGLCTX_ATOMIC primary; /* the surface made with it, until that is destroyed */

    /* NULL until it has had a window of eglctx's own. */
    struct eglctx__context_windows *EGLCTX_ATOMIC windows;

    /* Only the thread that has claimed the context touches these three. */
    struct eglctx__surface *bound; /* held while the context is current or being built; else NULL */
    eglctx_surface *last_bound;    /* for eglctx_recreate to bind again */
    struct eglctx__surface *stand_in; /* bound where the driver cannot go without a surface */

    /* The lock guards the next three. Each context has its own, so that threads with contexts of
     * their own never wait for each other. */
    eglctx__mutex lock;
    int holders;
    int claims;        /* how many of the holders are on the thread that may bind it */
    uint64_t claimant; /* the id of that thread */
    EGLCTX_ATOMIC bool is_destroyed;

    /* The lock of the list of contexts guards these. */
    eglctx_context *next, **previous;
    EGLContext listed_handle;
};

/* A context with no EGL context yet. NULL if memory runs out. */
eglctx_context *eglctx__context_allocate(struct eglctx__display *display,
                                         const struct eglctx__context_request *request,
                                         const eglctx_desc *desc);

/* Asks EGL whether other code has terminated the display since the context was made. If so, every
 * EGL handle of the context and its surfaces is dead, and must not be passed to EGL again. */
bool eglctx__was_terminated(const eglctx_context *context);

/* EGLCTX_ERROR_CONTEXT_LOST unless its EGL context is there to be shared with. */
eglctx_result eglctx__check_shareable(const eglctx_context *context);

/* EGLCTX_ERROR_INVALID for NULL, and for a handle from eglctx_adopt_current. */
eglctx_result eglctx__require_own(const eglctx_context *context);

/* ---- context.c: the guard ---- */

/* What a public call is about to do. */
enum eglctx__use {
    EGLCTX_STARTS_DRIVER, /* it has no context yet */
    EGLCTX_USES_CONTEXT,  /* it also works after an eglTerminate */
    EGLCTX_USES_EGL,      /* it needs live EGL handles, and is too frequent to ask EGL about them */
    EGLCTX_CHECKS_EGL     /* it needs them, and can afford to ask */
};

/* Every public call that could reach a driver or a lock starts here. It fails with
 * EGLCTX_ERROR_SYSTEM in a forked child that must not make the call, and with
 * EGLCTX_ERROR_CONTEXT_LOST after an eglTerminate by other code. */
eglctx_result eglctx__guard(const eglctx_context *context, enum eglctx__use use);

/* Whether this is a forked child in which the context cannot work: a driver's threads are not
 * forked with it, so the first draw would wait for them for ever. With NULL, it says whether that
 * holds for every context. It takes no lock, which a thread of the parent may have held. */
bool eglctx__is_stranded(const eglctx_context *context);
eglctx_result eglctx__fail_stranded(void);

/* Notes whether the context's driver has threads, once its renderer is known. */
void eglctx__note_driver_threads(eglctx_context *context);

/* ---- egl_context.c: the EGLContext itself ---- */

/* Asks the driver for context->request. `config` and `share` may be NULL. */
eglctx_result eglctx__create_egl_context(eglctx_context *context, EGLConfig config,
                                         EGLContext share);

/* The same, but the EGLContext is the caller's, and the present one is left alone. */
eglctx_result eglctx__ask_for_context(const eglctx_context *context, EGLContext share,
                                      EGLContext *out);

void eglctx__destroy_egl_context(eglctx_context *context);

EGLenum eglctx__egl_api(const eglctx_context *context); /* as eglBindAPI takes it */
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

/* For a context that the program never got, or that has lost its last holder. The first function
 * leaves it as it was allocated. */
void eglctx__context_clear(eglctx_context *context);

void eglctx__context_free(eglctx_context *context); /* takes NULL */

/* For a context that has drawn, before it is freed: waits for the driver, where that is needed. */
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
eglctx_result eglctx__read_context(eglctx_context *context) EGLCTX_COLD;

/* Binds the context, with `surface` or with none, reads it back, and judges its renderer and its
 * version. The flags can be judged only once those of its surfaces are known. */
struct eglctx__outcome eglctx__verify_context(eglctx_context *context,
                                              struct eglctx__surface *surface) EGLCTX_COLD;

/* Fails with EGLCTX_ERROR_UNSUPPORTED, and names the required flags that were not granted. */
eglctx_result eglctx__fail_required_flags(eglctx_flags missing);

/* After a reset, zink goes on making contexts on its lost device, and they draw nothing. */
static inline bool eglctx__keeps_lost_device(const eglctx_context *context) {
    return eglctx__skip_prefix(context->info.gl_renderer, "zink") != NULL;
}

/* EGLCTX_ERROR_CONTEXT_LOST from the reset until eglctx_recreate. The context must be bound. */
eglctx_result eglctx__poll_reset(eglctx_context *context);

#endif

/* Contexts and surfaces, as the core's files share them. */
#ifndef EGLCTX_CONTEXT_H
#define EGLCTX_CONTEXT_H

#include "display.h"
#include "thread_state.h"

typedef EGLint eglctx__extra_attribs[2 * EGLCTX_MAX_EXTRA_PAIRS + 1];

/* What one attempt asks of a driver, and what it must get. */
struct eglctx__ask {
    eglctx_version version, least;
    int floor; /* a version number that a preference must not take us below */
    eglctx_flags flags, required;
    eglctx_format format;
    eglctx__extra_attribs attribs;
    enum { EGLCTX_ANY_RENDERER, EGLCTX_ONLY_HARDWARE, EGLCTX_ONLY_SOFTWARE } renderer;
};

/* What a failed attempt stumbled over, which says what is worth trying next. */
enum eglctx__blame {
    EGLCTX_BLAME_REFUSAL,  /* no context, or a lesser one: try other flags or versions */
    EGLCTX_BLAME_FLAGS,    /* a context without a required flag: the same */
    EGLCTX_BLAME_CONFIG,   /* try another config */
    EGLCTX_BLAME_SURFACE,  /* another config will not help */
    EGLCTX_BLAME_DISPLAY,  /* nothing on this display will help */
    EGLCTX_BLAME_RENDERER, /* the same: it is software, or it is not */
    EGLCTX_BLAME_THREAD    /* nothing will help */
};

struct eglctx_surface {
    eglctx_surface_info info;
    eglctx_context *context;          /* NULL once that is destroyed */
    eglctx_surface *next, **previous; /* among all surfaces */
    eglctx_surface *sibling;          /* among the context's */
    const struct eglctx__config *config;
    struct eglctx__window *window; /* NULL for a pbuffer */
    eglctx_flags asked;
    eglctx__extra_attribs attribs;
    int frames_held, untrusted_frames;
    bool needs_zero, needs_interval;
    bool fills_alpha; /* before each swap, because nothing else would keep it opaque */
    bool has_buffer;  /* since the last swap, we did something that makes a driver pick one */
    bool doomed;      /* destroyed while it was bound on another thread */
};

struct eglctx_context {
    eglctx_info info;
    struct eglctx__ask ask;
    enum eglctx__blame blame;
    struct eglctx__display *display;
    const struct eglctx__config *config; /* for its surfaces; NULL until one is needed */
    struct eglctx__gl gl;
    char *strings;
    int max_size;
    GLenum color_buffer; /* the default framebuffer's, as we last set it */
    bool met_surface, aimed_at_pbuffer;
    bool has_probed_framebuffers, has_framebuffers, has_read_framebuffer, has_indexed_masks;
    eglctx_reset reset;
    eglctx_surface *primary, *stand_in;
    struct eglctx__queue *queue;

    /* Under eglctx__bindings_lock. */
    eglctx_surface *surfaces;
    eglctx_surface *bound; /* kept after a release, for eglctx_recreate */
    bool claimed;          /* by some thread */
    bool doomed;           /* destroyed while another thread had claimed it */
};

extern eglctx__mutex eglctx__bindings_lock;
extern const eglctx_surface_desc eglctx__one_pixel;

/* context.c */

/* One attempt. On success the context is bound, but not yet this thread's current one. */
eglctx_result eglctx__context_try(struct eglctx__display *display, const struct eglctx__ask *ask,
                                  const eglctx_desc *desc, eglctx_context **out,
                                  enum eglctx__blame *blame);
/* Shows the winner's window, readies it, and makes it the current context. */
eglctx_result eglctx__context_finish(eglctx_context *context, bool show);
void eglctx__context_free(eglctx_context *context); /* takes NULL */
void eglctx__copy_attribs(eglctx__extra_attribs copy, const EGLint *attribs);

/* current.c */

eglctx_context *eglctx__current(void);
/* False too if other code has since bound its own context. */
bool eglctx__is_current(const eglctx_context *context);
/* INVALID unless the context is current on this thread, with `surface` bound if that is given. */
eglctx_result eglctx__require_current(const eglctx_context *context, const eglctx_surface *surface);
/* Saves the current context's binding in `state`, and unbinds it: two libraries cannot both have a
 * context current. It stays claimed, until `state` is restored or another context is set. */
void eglctx__suspend_current(struct eglctx__thread_state *state);
/* These three only call EGL. */
bool eglctx__bind_api(const eglctx_context *context);
eglctx_result eglctx__attach(eglctx_context *context, eglctx_surface *surface);
bool eglctx__detach(const eglctx_context *context);
eglctx_result eglctx__fail_glx(void);
eglctx_result eglctx__claim(eglctx_context *context);
void eglctx__unclaim(eglctx_context *context);
/* Records an attached, claimed context as this thread's, and lets go of the one before. */
void eglctx__set_current(eglctx_context *context, eglctx_surface *surface);

/* readback.c: these need the context attached. */

eglctx_proc eglctx__find_function(const eglctx_context *context, const char *name);
bool eglctx__has_gl_extension(const eglctx_context *context, const char *name);
GLint eglctx__gl_integer(const eglctx_context *context, GLenum name);
bool eglctx__has_version(const eglctx_context *context, int gl, int gles); /* 0: never */
eglctx_result eglctx__read_context(eglctx_context *context);
eglctx_result eglctx__read_surface(eglctx_surface *surface);

/* framebuffer.c: these need the context attached. */

/* Sets the viewport and scissor box to `boxes`, or to the surface where one is all zeros. */
eglctx_result eglctx__ready_framebuffer(eglctx_context *context, eglctx_surface *surface,
                                        GLint boxes[2][4]);
void eglctx__aim_color_buffers(eglctx_context *context, const eglctx_surface *surface);
void eglctx__zero_framebuffer(eglctx_context *context, float depth);
void eglctx__fill_alpha(eglctx_context *context);

/* surface.c */

/* The configs worth trying for a surface, or why there are none. */
eglctx_result eglctx__surface_configs(eglctx_context *context, const eglctx_surface_desc *desc,
                                      eglctx_flags flags, struct eglctx__config_want *want,
                                      const struct eglctx__config **ranked, size_t *count);
/* The surface is not yet among the context's. */
eglctx_result eglctx__surface_open(eglctx_context *context, const eglctx_surface_desc *desc,
                                   const struct eglctx__config *config,
                                   const struct eglctx__config_want *want, eglctx_surface **out);
/* Likewise, with the best config that the context can use. */
eglctx_result eglctx__surface_open_best(eglctx_context *context, const eglctx_surface_desc *desc,
                                        eglctx_flags flags, eglctx_surface **out);
void eglctx__surface_close(eglctx_surface *surface); /* all but the struct */
/* Takes on a new size, and zeroes the surface if that is due. On the current thread only. */
eglctx_result eglctx__surface_settle(eglctx_surface *surface);
eglctx_result eglctx__surface_resize_offscreen(eglctx_surface *surface, int width, int height);
eglctx_result eglctx__check_max_size(const eglctx_context *context, int width, int height);

/* surface_handles.c */

void eglctx__surface_adopt(eglctx_surface *surface);
void eglctx__surface_free(eglctx_surface *surface); /* adopted or not; takes NULL */
eglctx_result eglctx__surface_check(const eglctx_surface *surface);
void eglctx__surface_free_orphans(void);

/* present.c */

void eglctx__interval_range(const eglctx_surface *surface, int *least, int *most);

/* window.c */

eglctx_result eglctx__window_open(eglctx_surface *surface, const eglctx_surface_desc *desc,
                                  bool transparent);
void eglctx__window_close(struct eglctx__window *window);

#endif

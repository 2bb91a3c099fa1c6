/* The search for a context, from the outside in: create.c walks libraries and sites, negotiate.c
 * versions and flags, and context.c configs. */
#ifndef EGLCTX_NEGOTIATE_H
#define EGLCTX_NEGOTIATE_H

#include "context.h"
#include "error.h"

/* How far an attempt got. The first of those that got furthest is the cause of a failure. */
enum eglctx__stage {
    EGLCTX_STAGE_LIBRARY = 1,
    EGLCTX_STAGE_PLATFORM,
    EGLCTX_STAGE_DRIVER,
    EGLCTX_STAGE_SKIPPED,
    EGLCTX_STAGE_REFUSED, /* with no reason given */
    EGLCTX_STAGE_EXPLAINED,
    EGLCTX_STAGE_FATAL
};

struct eglctx__negotiation {
    eglctx_desc desc; /* completed */
    struct eglctx__selector selector;
    struct eglctx__ask ask;
    eglctx_attempt attempt; /* the one in progress */
    bool quiet;             /* record nothing */
    bool reads_environment;
    bool hardware_is_left; /* so a software rasteriser must wait */
    enum eglctx__blame blame;
    eglctx_context *context; /* the winner */

    enum eglctx__stage stage;
    eglctx_result result;
    struct eglctx__display *refuser; /* with EGLCTX_STAGE_REFUSED */
    bool cause_names_device;
    char cause[EGLCTX_REASON_SIZE];
};

/* Records the attempt in progress, whose reason is the error message, and returns `result`. */
eglctx_result eglctx__note(struct eglctx__negotiation *negotiation, enum eglctx__stage stage,
                           eglctx_result result);

/* Tries the request's versions and flags on one display, and may set negotiation->context. */
void eglctx__negotiate(struct eglctx__negotiation *negotiation, struct eglctx__display *display);

/* Sets the error message after all has failed. It may make contexts to see what is on offer. */
void eglctx__explain(struct eglctx__negotiation *negotiation);

/* Fills the fields of `desc` that are zero from the environment, using `storage` for strings. */
struct eglctx__environment {
    char device[300], library[1024];
};
eglctx_result eglctx__apply_environment(eglctx_desc *desc, struct eglctx__environment *storage);

/* Fails in a child that must not touch EGL. */
eglctx_result eglctx__check_fork(void);

/* eglctx_create, but the context is bound only inside `use`, and is destroyed afterwards. */
eglctx_result eglctx__create_briefly(const eglctx_desc *desc,
                                     void (*use)(void *user, const eglctx_info *info), void *user);

#endif

/* What to ask one display for, to meet one entry of a request's versions. */
#ifndef EGLCTX_RULES_CONTEXT_PLAN_H
#define EGLCTX_RULES_CONTEXT_PLAN_H

#include "rules/caps.h"
#include "rules/request.h"
#include "rules/version.h"

/* Why an entry cannot be tried at all. */
enum eglctx__obstacle {
    EGLCTX_OBSTACLE_NONE,
    EGLCTX_OBSTACLE_INAPPLICABLE, /* to the required flags, or to `share` */
    EGLCTX_OBSTACLE_NO_API,
    EGLCTX_OBSTACLE_NO_PROFILES,
    EGLCTX_OBSTACLE_NO_EXTENSION /* for a required flag */
};

struct eglctx__context_candidate {
    eglctx_version version; /* to ask for */
    eglctx_version least;   /* to accept */
    eglctx_flags required;  /* asked for in every attempt */
    eglctx_flags preferred;
};

struct eglctx__context_plan {
    enum eglctx__obstacle obstacle;
    eglctx_flags unavailable_flag; /* with EGLCTX_OBSTACLE_NO_EXTENSION */
    size_t count;                  /* 0 if there is an obstacle */
    struct eglctx__context_candidate candidates[EGLCTX_GL_VERSION_COUNT];
};

struct eglctx__context_plan eglctx__plan_contexts(const struct eglctx__request *request,
                                                  eglctx_version entry, eglctx__caps caps,
                                                  bool platform_has_windows);

#endif

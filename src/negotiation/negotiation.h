/* From a request to a context. negotiate.c runs the steps in the order of this header. */
#ifndef EGLCTX_NEGOTIATION_NEGOTIATION_H
#define EGLCTX_NEGOTIATION_NEGOTIATION_H

#include "base/thread.h"
#include "display/display.h"

/* ---- prepare.c: what a search starts from ---- */

/* Sets desc->platform from EGLCTX_PLATFORM, if it is zero. */
eglctx_result eglctx__apply_platform_variable(eglctx_desc *desc);

/* Checks and completes a request, of which the caller has set `desc`, `maker` and `is_probe`. The
 * caller releases request->display, also after a failure. */
eglctx_result eglctx__prepare_request(struct eglctx__request *request) EGLCTX_COLD;

/* Makes a request of which only the libraries count. `desc` may be NULL. */
eglctx_result eglctx__prepare_libraries(const eglctx_desc *desc, struct eglctx__request *request);

/* How many of desc->egl_libraries to try. That is at least 1, because none means the system's. */
size_t eglctx__library_count(const eglctx_desc *desc);

/* Plans the displays of one library, and opens none of them. It fails if the request names a device
 * that is not there. Free the plan with eglctx__free. */
eglctx_result eglctx__survey_displays(const struct eglctx__request *request,
                                      struct eglctx__library *library,
                                      struct eglctx__display_plan **out) EGLCTX_COLD;

/* Whether the environment names a display server of this platform. */
bool eglctx__server_is_named(eglctx_platform platform);

/* ---- search.c: libraries, displays, versions and flags ---- */

/* Each level of the search fills in its own fields. Those that it did not reach are zero. */
struct eglctx__attempt {
    const char *library_name;
    struct eglctx__library *library;
    struct eglctx__display_candidate candidate;
    const char *device; /* as eglctx_desc.device spells it, or "" */
    struct eglctx__context_request request;
    struct eglctx__outcome outcome; /* once it has failed */
};

/* A search starts as all zeros, but for `request` and `thread`. */
struct eglctx__search {
    const struct eglctx__request *request;
    struct eglctx__thread *thread; /* which has the record of attempts; NULL to record nothing */
    struct eglctx__saved_binding saved; /* what was current before the search disturbed it */
    struct eglctx__attempt attempt;     /* the one that is under way */

    /* report.c keeps the rest. */
    bool met_empty_samples;          /* some attempt ended in EGLCTX_FAILURE_SAMPLES */
    struct eglctx__attempt cause;    /* the most telling failure */
    char reason[EGLCTX_REASON_SIZE]; /* the error message of that failure */
};

/* The whole search. On success *out is bound, and the caller has yet to record it. */
struct eglctx__outcome eglctx__try_libraries(struct eglctx__search *search,
                                             eglctx_context **out) EGLCTX_COLD;

/* The same on one display. */
struct eglctx__outcome eglctx__try_versions(struct eglctx__search *search,
                                            struct eglctx__display *display,
                                            enum eglctx__renderer renderer,
                                            eglctx_context **out) EGLCTX_COLD;

/* ---- construct.c: one attempt ---- */

/* Makes the context that `request` asks for, with the closest config that works, and verifies it.
 * On success *out is bound, but is not yet this thread's current context. */
struct eglctx__outcome eglctx__try_configs(struct eglctx__display *display,
                                           const struct eglctx__context_request *request,
                                           const eglctx_desc *desc,
                                           eglctx_context **out) EGLCTX_COLD;

/* ---- report.c: this thread's record of attempts ---- */

void eglctx__clear_record(void);

/* The log is the request's function, and stderr under EGLCTX_LOG. */
bool eglctx__has_log(const eglctx_desc *desc) EGLCTX_COLD;
void eglctx__log(const eglctx_desc *desc, const char *line) EGLCTX_COLD;

/* Records that search->attempt failed, with the error message as the reason. Returns `outcome`. */
struct eglctx__outcome eglctx__record_failure(struct eglctx__search *search,
                                              struct eglctx__outcome outcome) EGLCTX_COLD;

/* Records that search->attempt gave this context. */
void eglctx__record_success(const struct eglctx__search *search, const eglctx_context *context);

/* Sets the error message to the cause, followed by a line for each attempt. */
void eglctx__set_failure_message(const struct eglctx__search *search,
                                 const char *cause) EGLCTX_COLD;

/* ---- explain.c: why there is no context, and what to do ---- */

/* Sets the error message, and returns the cause's result. It may make contexts to see what a driver
 * offers, and load libraries to see why they fail. */
eglctx_result eglctx__explain(struct eglctx__search *search) EGLCTX_COLD;

/* The same where no library would do. It adds to the last one's message. */
eglctx_result eglctx__explain_libraries(eglctx_result result, const eglctx_desc *desc) EGLCTX_COLD;

/* ---- negotiate.c and list_devices.c: the work of two public functions ---- */

/* The caller has set request->desc, maker and is_probe. */
eglctx_result eglctx__negotiate(struct eglctx__request *request, eglctx_context **out) EGLCTX_COLD;

eglctx_result eglctx__list_devices(const eglctx_desc *desc,
                                   const struct eglctx__window_maker *maker,
                                   const eglctx_device **first) EGLCTX_COLD;

#endif

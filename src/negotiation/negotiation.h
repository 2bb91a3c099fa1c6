/* From a request to a context. negotiate.c runs the steps in the order of this header. */
#ifndef EGLCTX_NEGOTIATION_NEGOTIATION_H
#define EGLCTX_NEGOTIATION_NEGOTIATION_H

#include "base/thread.h"
#include "display/display.h"

/* ---- prepare.c: what a search starts from ---- */

/* The EGLCTX_ variables that stand in for fields of a request. This holds their values for as long
 * as the request is read. A value stays "" unless it changed the request. */
struct eglctx__environment {
    char platform[64];
    char device[300];
    char library[1024];
};

/* Fills the fields of `desc` that are zero. `storage` starts as all zeros. */
eglctx_result eglctx__apply_environment(eglctx_desc *desc, struct eglctx__environment *storage);

/* Checks and completes a request. `desc` may be NULL. With a NULL `environment`, the variables are
 * not read. */
eglctx_result eglctx__prepare_request(const eglctx_desc *desc,
                                      struct eglctx__environment *environment,
                                      struct eglctx__request *request) EGLCTX_COLD;

/* The same for calls in which only the libraries of `desc` count. */
eglctx_desc eglctx__prepare_libraries(const eglctx_desc *desc,
                                      struct eglctx__environment *environment);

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

/* A search starts as all zeros, but for `request` and `thread`. */
struct eglctx__search {
    const struct eglctx__request *request;
    struct eglctx__thread *thread; /* which has the record of attempts; NULL to record nothing */
    struct eglctx__saved_binding saved; /* what was current before the search disturbed it */
    struct eglctx__attempt attempt;     /* the one that is under way */
    enum eglctx__renderer renderer;     /* what is wanted of its display */

    /* report.c keeps the rest. */
    const char *software_device;  /* the last device that turned out to be software */
    bool met_empty_samples;       /* some attempt ended in EGLCTX_FAILURE_SAMPLES */
    struct eglctx__attempt cause; /* the most telling failure; its display is retained, or NULL */
    char reason[EGLCTX_REASON_SIZE]; /* the error message of that failure */
};

/* The whole search. On success *out is bound, and the caller has yet to record it. */
struct eglctx__outcome eglctx__try_libraries(struct eglctx__search *search,
                                             eglctx_context **out) EGLCTX_COLD;

/* The same on search->attempt.display alone. */
struct eglctx__outcome eglctx__try_versions(struct eglctx__search *search,
                                            eglctx_context **out) EGLCTX_COLD;

/* ---- construct.c: one attempt ---- */

/* Makes the context that `attempt` asks for, with the closest config that works, and verifies it.
 * On success *out is bound, but is not yet this thread's current context. */
struct eglctx__outcome eglctx__try_configs(const struct eglctx__attempt *attempt,
                                           const eglctx_desc *desc,
                                           eglctx_context **out) EGLCTX_COLD;

/* Unbinds such a context while the search looks for a better one. The context gives up its surface,
 * because a window or an output has room for only one. */
void eglctx__suspend_context(eglctx_context *context);

/* Gives a suspended context its surface again, binds it and verifies it. A failure frees it. */
struct eglctx__outcome eglctx__resume_context(eglctx_context *context, const eglctx_desc *desc,
                                              eglctx_context **out) EGLCTX_COLD;

/* ---- report.c: this thread's record of attempts ---- */

/* An attempt that has got as far as this display, or this context. */
struct eglctx__attempt eglctx__attempt_on(struct eglctx__display *display);
struct eglctx__attempt eglctx__attempt_of(const eglctx_context *context);

void eglctx__clear_record(void);

/* The log is the request's function, and stderr under EGLCTX_LOG. */
bool eglctx__has_log(const eglctx_desc *desc) EGLCTX_COLD;
void eglctx__log(const eglctx_desc *desc, const char *line) EGLCTX_COLD;

/* Records that search->attempt failed, with the error message as the reason. Returns `outcome`. */
struct eglctx__outcome eglctx__record_failure(struct eglctx__search *search,
                                              struct eglctx__outcome outcome) EGLCTX_COLD;

void eglctx__record_success(const struct eglctx__search *search, const eglctx_context *context);

/* Sets the error message to the cause, followed by a line for each attempt. */
void eglctx__set_failure_message(const struct eglctx__search *search,
                                 const char *cause) EGLCTX_COLD;

/* ---- explain.c: why there is no context, and what to do ---- */

/* Sets the error message, and returns the cause's result. It may make contexts to see what a driver
 * offers, and load libraries to see why they fail. `environment` may be NULL. */
eglctx_result eglctx__explain(const struct eglctx__search *search,
                              const struct eglctx__environment *environment) EGLCTX_COLD;

/* The same where none of the libraries of `desc` would do. It adds to the last one's message. */
eglctx_result eglctx__explain_libraries(eglctx_result result, const eglctx_desc *desc,
                                        const struct eglctx__environment *environment) EGLCTX_COLD;

/* ---- negotiate.c and list_devices.c: the work of two public functions ---- */

/* `environment` is room for the EGLCTX_ variables. It is NULL for the probes of a listing, which
 * ignore them. */
eglctx_result eglctx__negotiate(const eglctx_desc *desc, struct eglctx__environment *environment,
                                const struct eglctx__window_maker *maker,
                                eglctx_context **out) EGLCTX_COLD;

eglctx_result eglctx__list_devices(const eglctx_desc *desc,
                                   const struct eglctx__window_maker *maker,
                                   const eglctx_device **first) EGLCTX_COLD;

#endif

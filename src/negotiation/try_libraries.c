#include "negotiation/try_libraries.h"

#include "base/alloc.h"
#include "base/native_gl.h"
#include "context/context.h"
#include "context/egl_context.h"
#include "display/library.h"
#include "display/objects.h"
#include "display/thread_state.h"
#include "negotiation/history.h"
#include "negotiation/prepare.h"
#include "negotiation/survey.h"
#include "negotiation/try_displays.h"
#include "rules/display_plan.h"
#include "rules/outcome.h"
#include "rules/request.h"

static struct eglctx__outcome enter_library(const struct eglctx__request *request,
                                            struct eglctx__library *library,
                                            struct eglctx__thread_state *thread) {
    if (request->desc.keep_current) {
        eglctx__take_thread(thread, library);
        return eglctx__succeeded();
    }
    eglctx__save_binding(thread, library);
    /* ANGLE would replace a GLX context without a word, where glvnd refuses. */
    if (library->is_angle && !library->egl.eglGetCurrentContext() && eglctx__glx_is_current())
        return eglctx__failed(EGLCTX_STEP_THREAD, eglctx__fail_glx_is_current());
    return eglctx__succeeded();
}

/* The caller releases *library and frees *plan, also after a failure. */
static struct eglctx__outcome open_library(const struct eglctx__request *request, const char *name,
                                           struct eglctx__thread_state *thread,
                                           struct eglctx__library **library,
                                           struct eglctx__display_plan **plan) {
    eglctx_result result = eglctx__library_acquire(name, library);
    if (result)
        return eglctx__failed(EGLCTX_STEP_LIBRARY, result);
    result = eglctx__survey_displays(request, *library, plan);
    if (result)
        return eglctx__failed(EGLCTX_STEP_PLATFORM, result);
    return enter_library(request, *library, thread);
}

static struct eglctx__outcome try_library(const struct eglctx__request *request, const char *name,
                                          struct eglctx__thread_state *thread,
                                          struct eglctx__history *history, eglctx_context **out) {
    struct eglctx__library *library = NULL;
    struct eglctx__display_plan *plan = NULL;
    struct eglctx__outcome outcome = open_library(request, name, thread, &library, &plan);
    if (outcome.result) {
        struct eglctx__target target = {.library = eglctx__library_file_name(name)};
        eglctx__note_failure(history, target, outcome);
    } else {
        outcome = eglctx__try_displays(request, library, plan, history, out);
    }
    eglctx__free(plan);
    eglctx__library_release(library);
    return outcome;
}

static struct eglctx__outcome try_shared_library(const struct eglctx__request *request,
                                                 struct eglctx__thread_state *thread,
                                                 struct eglctx__history *history,
                                                 eglctx_context **out) {
    struct eglctx__display *display = request->desc.share->display;
    struct eglctx__outcome outcome = enter_library(request, display->library, thread);
    if (outcome.result) {
        eglctx__note_failure(history, eglctx__display_target(display), outcome);
        return outcome;
    }
    return eglctx__try_shared_display(request, history, out);
}

struct eglctx__outcome eglctx__try_libraries(const struct eglctx__request *request,
                                             struct eglctx__thread_state *thread,
                                             struct eglctx__history *history,
                                             eglctx_context **out) {
    if (request->desc.share)
        return try_shared_library(request, thread, history, out);
    struct eglctx__outcome outcome = eglctx__failed(EGLCTX_STEP_LIBRARY, EGLCTX_ERROR_NO_DRIVER);
    size_t count = eglctx__library_count(&request->desc);
    for (size_t i = 0; i < count && !eglctx__ends_negotiation(outcome); i++)
        outcome = try_library(request, request->desc.egl_libraries[i], thread, history, out);
    return outcome;
}

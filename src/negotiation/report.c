/* This thread's record of attempts, and the failure message that is made from it. */
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "context/context.h"
#include "negotiation/negotiation.h"

#define LINE_SIZE 1280
#define LAST_LINE_ROOM 64 /* for saying how many lines were left out */

void eglctx__clear_record(void) {
    struct eglctx__thread *thread = eglctx__find_thread();
    if (!thread)
        return;
    thread->record.count = 0;
    thread->record.has_several_libraries = false;
    thread->record.strings_used = 0;
}

const eglctx_attempt *eglctx_get_attempts(void) {
    const struct eglctx__thread *thread = eglctx__find_thread();
    return thread && thread->record.count > 0 ? thread->record.attempts : NULL;
}

static const char *keep_string(struct eglctx__record *record, const char *text) {
    char *end = record->strings + record->strings_used;
    for (const char *known = record->strings; known < end; known += strlen(known) + 1) {
        if (strcmp(known, text) == 0)
            return known;
    }
    size_t size = strlen(text) + 1;
    if (size > sizeof record->strings - record->strings_used)
        return *text ? "(too long to keep; see the log)" : "";
    memcpy(end, text, size);
    record->strings_used += size;
    return end;
}

static void describe_attempt(char line[LINE_SIZE], const eglctx_attempt *attempt,
                             bool names_library) {
    eglctx__label label;
    line[0] = '\0';
    if (names_library || !attempt->platform)
        eglctx__append(line, LINE_SIZE, "%s: ", attempt->egl_library);
    if (attempt->platform)
        eglctx__append(line, LINE_SIZE, "%s%s%s: ", eglctx_platform_name(attempt->platform),
                       *attempt->device ? ", " : "", attempt->device);
    if (attempt->version.api) {
        eglctx__append(line, LINE_SIZE, "%s", eglctx__version_label(label, attempt->version));
        if (attempt->flags)
            eglctx__append(line, LINE_SIZE, " with %s", eglctx__flags_label(label, attempt->flags));
        eglctx__append(line, LINE_SIZE, ": ");
    }
    eglctx__append(line, LINE_SIZE, "%s%s", attempt->result ? "" : "ok, ", attempt->detail);
}

static bool log_variable_is_on(void) {
    char setting[16];
    if (!eglctx__os_getenv("EGLCTX_LOG", setting, sizeof setting))
        return false;
    return eglctx__means_on(eglctx__trim(setting));
}

bool eglctx__has_log(const eglctx_desc *desc) {
    return desc->log || log_variable_is_on();
}

void eglctx__log(const eglctx_desc *desc, const char *line) {
    if (log_variable_is_on())
        (void)fprintf(stderr, "eglctx: %s\n", line);
    if (desc->log)
        desc->log(desc->log_user, line);
}

/* Records search->attempt, with these flags and this ending, and logs it with `advice` after it. */
static void add_to_record(const struct eglctx__search *search, eglctx_attempt attempt,
                          const char *advice) {
    attempt.egl_library = search->attempt.library_name;
    attempt.platform = search->attempt.candidate.platform;
    attempt.device = search->attempt.device;
    attempt.version = search->attempt.request.version;

    struct eglctx__record *record = &search->thread->record;
    size_t index = record->count < EGLCTX_MOST_ATTEMPTS ? record->count : EGLCTX_MOST_ATTEMPTS - 1;
    eglctx_attempt *kept = &record->attempts[index];
    *kept = attempt;
    kept->egl_library = keep_string(record, attempt.egl_library);
    kept->device = keep_string(record, attempt.device);
    kept->detail = keep_string(record, attempt.detail);
    if (index > 0)
        record->attempts[index - 1].next = kept;
    record->count++;
    if (kept->egl_library != record->attempts[0].egl_library)
        record->has_several_libraries = true;

    if (!eglctx__has_log(&search->request->desc))
        return;
    char line[LINE_SIZE];
    describe_attempt(line, &attempt, true);
    eglctx__append(line, LINE_SIZE, "%s", advice);
    eglctx__log(&search->request->desc, line);
}

/* Of two displays that have answered, the earlier is the better device, so its answer stands. */
static bool is_better_answer(const struct eglctx__attempt *later,
                             const struct eglctx__attempt *earlier) {
    if (earlier->outcome.is_software && later->candidate.is_hardware)
        return !later->outcome.is_software;
    if (earlier->outcome.result == EGLCTX_ERROR_NO_PLATFORM) /* a node that may not allocate */
        return later->outcome.result != EGLCTX_ERROR_NO_PLATFORM;
    return later->outcome.failure == EGLCTX_FAILURE_DISPLAY &&
           earlier->outcome.failure == EGLCTX_FAILURE_CONTEXT;
}

static bool is_better_cause(const struct eglctx__attempt *later,
                            const struct eglctx__attempt *earlier) {
    enum eglctx__failure failure = later->outcome.failure;
    bool is_on_same_display = later->library == earlier->library &&
                              later->candidate.platform == earlier->candidate.platform &&
                              later->device == earlier->device;
    bool have_both_answered =
        failure >= EGLCTX_FAILURE_CONTEXT && earlier->outcome.failure >= EGLCTX_FAILURE_CONTEXT;
    if (have_both_answered && !is_on_same_display && failure != EGLCTX_FAILURE_FATAL)
        return is_better_answer(later, earlier);
    if (failure != earlier->outcome.failure)
        return failure > earlier->outcome.failure;
    /* A device that is there, but closed to this user or busy, says more than a missing one. */
    return failure == EGLCTX_FAILURE_PLATFORM && *later->device && !*earlier->device;
}

struct eglctx__outcome eglctx__record_failure(struct eglctx__search *search,
                                              struct eglctx__outcome outcome) {
    const eglctx_attempt ending = {.flags = search->attempt.request.flags,
                                   .result = outcome.result,
                                   .egl_error = eglctx__take_egl_error(),
                                   .detail = eglctx_error_message()};
    if (!search->thread)
        return outcome;
    add_to_record(search, ending, "");

    search->met_empty_samples |= outcome.failure == EGLCTX_FAILURE_SAMPLES;
    search->attempt.outcome = outcome;
    if (is_better_cause(&search->attempt, &search->cause)) {
        search->cause = search->attempt;
        search->reason[0] = '\0';
        eglctx__append(search->reason, sizeof search->reason, "%s", eglctx_error_message());
    }
    return outcome;
}

void eglctx__record_success(const struct eglctx__search *search, const eglctx_context *context) {
    if (!search->thread)
        return;
    const eglctx_attempt ending = {.flags = context->request.flags,
                                   .detail = context->info.gl_renderer};
    bool has_fallen_back = !(context->info.flags & EGLCTX_HARDWARE) &&
                           search->request->selector.kind == EGLCTX_SELECT_ANY;
    add_to_record(search, ending,
                  has_fallen_back ? "; this is software, and " EGLCTX_HOW_TO_FIND_THE_GPU : "");
}

void eglctx__set_failure_message(const struct eglctx__search *search, const char *cause) {
    const struct eglctx__record *record = &search->thread->record;
    char *message = search->thread->message;
    eglctx__set_message("");
    eglctx__append(message, EGLCTX_MESSAGE_SIZE, "no context: %s", cause);
    size_t left_out = record->count;
    for (const eglctx_attempt *attempt = eglctx_get_attempts(); attempt; attempt = attempt->next) {
        char line[LINE_SIZE];
        describe_attempt(line, attempt, record->has_several_libraries);
        if (strlen(message) + strlen(line) + LAST_LINE_ROOM > EGLCTX_MESSAGE_SIZE)
            break;
        eglctx__append(message, EGLCTX_MESSAGE_SIZE, "\n  %s", line);
        left_out--;
    }
    if (left_out > 0)
        eglctx__append(message, EGLCTX_MESSAGE_SIZE,
                       "\n  and %u more; EGLCTX_LOG=1 prints them all", (unsigned)left_out);
}

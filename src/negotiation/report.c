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

static void log_attempt(const eglctx_attempt *attempt, const eglctx_desc *desc) {
    if (!eglctx__has_log(desc))
        return;
    char line[LINE_SIZE];
    describe_attempt(line, attempt, true);
    eglctx__log(desc, line);
}

/* Copies the attempt and its strings, and tells the request's log and EGLCTX_LOG. */
static void add_to_record(const struct eglctx__search *search, eglctx_attempt attempt) {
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
    log_attempt(&attempt, &search->request->desc);
}

struct eglctx__attempt eglctx__attempt_on(struct eglctx__display *display) {
    return (struct eglctx__attempt){
        .library = display->library->name,
        .is_angle = display->library->is_angle,
        .platform = eglctx__display_platform(display)->id,
        .device = display->label,
        .display = display,
    };
}

struct eglctx__attempt eglctx__attempt_of(const eglctx_context *context) {
    struct eglctx__attempt attempt = eglctx__attempt_on(context->display);
    attempt.request = context->request;
    return attempt;
}

static eglctx_attempt public_attempt(const struct eglctx__attempt *attempt, const char *detail) {
    return (eglctx_attempt){
        .egl_library = attempt->library,
        .platform = attempt->platform,
        .device = attempt->device ? attempt->device : "",
        .version = attempt->request.version,
        .flags = attempt->request.flags,
        .result = attempt->outcome.result,
        .detail = detail,
    };
}

/* If a driver refused, its display is kept, so that explain.c can ask what it offers instead. */
static void replace_cause(struct eglctx__search *search) {
    struct eglctx__display *previous = search->cause.display;
    search->cause = search->attempt;
    search->reason[0] = '\0';
    eglctx__append(search->reason, sizeof search->reason, "%s", eglctx_error_message());

    if (eglctx__meaning_of(search->cause.outcome).rank < EGLCTX_RANK_REFUSED)
        search->cause.display = NULL;
    if (search->cause.display)
        eglctx__display_retain(search->cause.display);
    eglctx__display_release(previous);
}

struct eglctx__outcome eglctx__record_failure(struct eglctx__search *search,
                                              struct eglctx__outcome outcome) {
    struct eglctx__attempt *attempt = &search->attempt;
    attempt->outcome = outcome;
    eglctx_attempt entry = public_attempt(attempt, eglctx_error_message());
    entry.egl_error = eglctx__take_egl_error();
    if (!search->thread)
        return outcome;
    add_to_record(search, entry);

    search->met_empty_samples |= outcome.failure == EGLCTX_FAILURE_SAMPLES;
    if (outcome.is_software)
        search->software_device = attempt->device;
    attempt->names_device = *entry.device != '\0';
    attempt->is_last_resort =
        attempt->hardware_is_left && attempt->device == search->software_device;
    if (eglctx__is_better_cause(attempt, &search->cause))
        replace_cause(search);
    return outcome;
}

void eglctx__record_success(const struct eglctx__search *search, const eglctx_context *context) {
    if (!search->thread)
        return;
    struct eglctx__attempt attempt = eglctx__attempt_of(context);
    add_to_record(search, public_attempt(&attempt, context->info.gl_renderer));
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

#include "record.h"

#include <stdio.h>
#include <string.h>

#include "error.h"
#include "names.h"
#include "text.h"

#define RECORD_SIZE 64
#define LINE_SIZE 1280

/* Fixed in size for the reasons in error.c. Strings repeat a lot, so each is stored once. */
static EGLCTX_THREAD_LOCAL struct {
    size_t count, used;
    bool several_libraries;
    eglctx_attempt attempts[RECORD_SIZE];
    char strings[2048];
} record;

void eglctx__record_clear(void) {
    record.count = record.used = 0;
    record.several_libraries = false;
}

const eglctx_attempt *eglctx_get_attempts(void) {
    return record.count ? record.attempts : NULL;
}

static const char *intern(const char *text) {
    const char *end = record.strings + record.used;
    for (const char *known = record.strings; known < end; known = eglctx__next_name(known))
        if (strcmp(known, text) == 0)
            return known;
    size_t size = strlen(text) + 1;
    if (size > sizeof record.strings - record.used)
        return *text ? "(too long to keep; see the log)" : "";
    record.used += size;
    return memcpy(record.strings + record.used - size, text, size);
}

static void describe_attempt(char line[LINE_SIZE], const eglctx_attempt *attempt, bool library) {
    eglctx__label label;
    line[0] = '\0';
    if (library || !attempt->platform)
        eglctx__append(line, LINE_SIZE, "%s: ", attempt->egl_library);
    if (attempt->platform)
        eglctx__append(line, LINE_SIZE, "%s%s%s: ", eglctx_platform_name(attempt->platform),
                       *attempt->device ? ", " : "", attempt->device);
    if (attempt->version.api)
        eglctx__append(line, LINE_SIZE, attempt->flags ? "%s with " : "%s: ",
                       eglctx__version_label(label, attempt->version));
    if (attempt->version.api && attempt->flags)
        eglctx__append(line, LINE_SIZE, "%s: ", eglctx__flags_label(label, attempt->flags));
    eglctx__append(line, LINE_SIZE, "%s%s", attempt->result ? "" : "ok, ", attempt->detail);
}

static void log_attempt(const eglctx_attempt *attempt, const eglctx_desc *desc) {
    char line[LINE_SIZE], setting[16];
    bool print = eglctx__os_getenv("EGLCTX_LOG", setting, sizeof setting);
    const char *value = eglctx__trim(setting);
    print = print && *value && strcmp(value, "0") != 0;
    if (!print && !desc->log)
        return;
    describe_attempt(line, attempt, true);
    if (print)
        (void)fprintf(stderr, "eglctx: %s\n", line);
    if (desc->log)
        desc->log(desc->log_user, line);
}

void eglctx__record_add(eglctx_attempt attempt, const eglctx_desc *desc) {
    eglctx_attempt *kept =
        &record.attempts[record.count < RECORD_SIZE ? record.count : RECORD_SIZE - 1];
    *kept = attempt;
    kept->egl_library = intern(attempt.egl_library);
    kept->device = intern(attempt.device);
    kept->detail = intern(attempt.detail);
    if (record.count++)
        kept[-1].next = kept;
    record.several_libraries |= kept->egl_library != record.attempts->egl_library;
    log_attempt(&attempt, desc);
}

void eglctx__record_explain(const char *cause) {
    char *message = eglctx__message(), line[LINE_SIZE];
    size_t left = record.count;
    eglctx__fail(EGLCTX_OK, "no context: %s", cause);
    for (const eglctx_attempt *attempt = eglctx_get_attempts(); attempt; attempt = attempt->next) {
        describe_attempt(line, attempt, record.several_libraries);
        if (strlen(message) + strlen(line) + 64 > EGLCTX_MESSAGE_SIZE)
            break;
        eglctx__append(message, EGLCTX_MESSAGE_SIZE, "\n  %s", line);
        left--;
    }
    if (left)
        eglctx__append(message, EGLCTX_MESSAGE_SIZE,
                       "\n  and %u more; EGLCTX_LOG=1 prints them all", (unsigned)left);
}

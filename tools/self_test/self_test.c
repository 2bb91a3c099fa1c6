#include "self_test.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "output.h"
#include "system.h"

enum { MOST_DEVICES = 64, MOST_FAILED_STARTS = 3, LINE_SIZE = 1024 };

struct report {
    struct output out;
    int passed, failed;
    char private_names[PRIVATE_NAME_COUNT][PRIVATE_NAME_SIZE];
};

/* ---- Keeping names out of the report ---- */

static bool is_in_word(char character) {
    char lower = (char)(character | 0x20);
    return (lower >= 'a' && lower <= 'z') || (character >= '0' && character <= '9');
}

/* The index of the private name that stands at `at` as a whole word, or -1. */
static int find_private_name(const struct report *report, const char *text, const char *at) {
    for (int i = 0; i < PRIVATE_NAME_COUNT; i++) {
        const char *name = report->private_names[i];
        size_t length = strlen(name);
        bool starts_word = at == text || !is_in_word(at[-1]) || !is_in_word(*name);
        if (length > 1 && starts_word && strncmp(at, name, length) == 0 && !is_in_word(at[length]))
            return i;
    }
    return -1;
}

/* Messages quote paths and DISPLAY, and a kernel's version may hold its builder's name. */
static const char *without_names(const struct report *report, const char *text,
                                 char line[LINE_SIZE]) {
    line[0] = '\0';
    for (const char *at = text; *at;) {
        int index = find_private_name(report, text, at);
        if (index < 0)
            eglctx__append(line, LINE_SIZE, "%c", *at);
        else
            eglctx__append(line, LINE_SIZE, "%s", index == 0 ? "~" : "NAME");
        at += index < 0 ? 1 : strlen(report->private_names[index]);
    }
    return line;
}

static void put_text(struct report *report, const char *key, const char *text) {
    char line[LINE_SIZE];
    put_string(&report->out, key, without_names(report, text, line));
}

/* ---- The report ---- */

static void open_report(struct report *report) {
    char system[256] = "";
    char line[LINE_SIZE];
    describe_system(system, sizeof system);
    if (!report->out.json) {
        printf("Self-test of eglctx %s on %s\n", eglctx_library_version(),
               without_names(report, system, line));
        return;
    }
    open_group(&report->out, NULL, '{');
    put_text(report, "eglctx_version", eglctx_library_version());
    put_text(report, "system", system);
    open_group(&report->out, "places", '[');
}

static void open_place(struct report *report, const char *name, const struct finding *first) {
    const char *platform = first->platform ? eglctx_platform_name(first->platform) : "";
    if (report->out.json) {
        open_group(&report->out, NULL, '{');
        put_text(report, "name", name);
        put_text(report, "platform", platform);
        put_text(report, "gl_renderer", first->renderer);
        put_text(report, "gl_version", first->gl_version);
        put_text(report, "egl_version", first->egl);
        open_group(&report->out, "parts", '[');
        return;
    }
    char text[LINE_SIZE] = "";
    char line[LINE_SIZE];
    eglctx__append(text, sizeof text, "\n%s", name);
    if (first->platform)
        eglctx__append(text, sizeof text, ": %s\n  %s; EGL %s; platform %s", first->renderer,
                       first->gl_version, first->egl, platform);
    puts(without_names(report, text, line));
}

static void put_part(struct report *report, enum part part, const struct finding *finding) {
    const char *outcome = "absent";
    if (finding->outcome == PASSED) {
        outcome = "ok";
        report->passed++;
    } else if (finding->outcome == FAILED) {
        outcome = report->out.json ? "failed" : "FAILED";
        report->failed++;
    }
    if (report->out.json) {
        open_group(&report->out, NULL, '{');
        put_string(&report->out, "name", part_name(part));
        put_string(&report->out, "result", outcome);
        put_text(report, "detail", finding->detail);
        close_group(&report->out, '}');
        return;
    }
    char line[LINE_SIZE];
    if (*finding->detail)
        printf("  %-6s  %-7s  %s\n", outcome, part_name(part),
               without_names(report, finding->detail, line));
    else
        printf("  %-6s  %s\n", outcome, part_name(part));
}

static void close_place(struct report *report) {
    if (!report->out.json)
        return;
    close_group(&report->out, ']');
    close_group(&report->out, '}');
}

static bool close_report(struct report *report) {
    bool has_passed = report->passed > 0 && report->failed == 0;
    char message[80] = "";
    if (report->passed + report->failed == 0)
        eglctx__append(message, sizeof message,
                       "Nothing could be tested, because there is no context.");
    else
        eglctx__append(message, sizeof message, "%d parts passed, and %d failed.", report->passed,
                       report->failed);
    if (!report->out.json) {
        printf("\n%s\n", message);
        return has_passed;
    }
    close_group(&report->out, ']');
    put_string(&report->out, "result", has_passed ? "ok" : "failed");
    put_string(&report->out, "message", message);
    close_group(&report->out, '}');
    return has_passed;
}

/* ---- The plan ---- */

static const eglctx_desc *given_desc;

static void run_job(const struct job *job, finding_sender *send) {
    run_part(job, given_desc, send);
}

static struct finding find_out(const struct job *job) {
    struct finding finding = {.step = "starting"};
    char ending[128] = "";
    run_in_child(job, run_job, &finding, ending, sizeof ending);
    if (!*ending || finding.outcome == FAILED)
        return finding;
    finding.outcome = FAILED;
    finding.detail[0] = '\0';
    eglctx__append(finding.detail, sizeof finding.detail, "%s: %s", finding.step, ending);
    return finding;
}

/* `first` is of the DRAW part. Where that has failed, the others would only repeat it. */
static void test_place(struct report *report, const char *name, struct job job,
                       const struct finding *first) {
    open_place(report, name, first);
    put_part(report, DRAW, first);
    for (int part = DRAW + 1; first->outcome == PASSED && part < PART_COUNT; part++) {
        if (part == HIDE && !(job.desktop && OWN_WINDOWS))
            continue;
        job.part = (enum part)part;
        struct finding finding = find_out(&job);
        put_part(report, job.part, &finding);
    }
    close_place(report);
}

/* `device` may be NULL. */
static void test_named_place(struct report *report, eglctx_platform desktop, const char *device) {
    struct job job = {.desktop = desktop};
    char name[sizeof job.device + 16] = "";
    eglctx__append(job.device, sizeof job.device, "%s", device ? device : "");
    if (desktop)
        eglctx__append(name, sizeof name, "desktop %s", eglctx_platform_name(desktop));
    else
        eglctx__append(name, sizeof name, "device %s", device ? device : "auto");
    struct finding first = find_out(&job);
    test_place(report, name, job, &first);
}

/* It counts up until there is no such device. A listing would start them all in one process, and
 * one crash would hide the rest. */
static void test_each_device(struct report *report) {
    int failed_starts = 0;
    for (int index = 0; index < MOST_DEVICES && failed_starts < MOST_FAILED_STARTS; index++) {
        struct job job = {0};
        char name[24] = "";
        eglctx__append(job.device, sizeof job.device, "%d", index);
        eglctx__append(name, sizeof name, "device %d", index);
        struct finding first = find_out(&job);
        if (first.outcome == NO_SUCH_DEVICE) {
            if (index == 0) /* a library may list no devices, and still work */
                test_named_place(report, EGLCTX_PLATFORM_AUTO, NULL);
            return;
        }
        failed_starts = first.outcome == FAILED && !first.platform ? failed_starts + 1 : 0;
        test_place(report, name, job, &first);
    }
}

bool run_self_test(const eglctx_desc *desc, bool json) {
    given_desc = desc;
    if (serve_parent(run_job))
        return true;

    struct report report = {.out.json = json};
    find_private_names(report.private_names);
    open_report(&report);
    if (desc->device)
        test_named_place(&report, EGLCTX_PLATFORM_AUTO, desc->device);
    else
        test_each_device(&report);

    eglctx_platform desktops[3];
    find_desktops(desktops);
    for (size_t i = 0; desktops[i]; i++)
        test_named_place(&report, desktops[i], desc->device);
    return close_report(&report);
}

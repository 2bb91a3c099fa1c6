/* The parts of the self-test. Each runs in a child process, on one device or one desktop. */
#ifndef EGLCTX_TOOLS_SELF_TEST_PARTS_H
#define EGLCTX_TOOLS_SELF_TEST_PARTS_H

#include "eglctx.h"

enum part { DRAW, FLAGS, FORMATS, SHARE, RESIZE, HIDE, SWAPS, PART_COUNT };

/* A child gets this as plain bytes. */
struct job {
    enum part part;
    eglctx_platform desktop; /* AUTO for a device */
    char device[300];        /* "" for the default */
};

enum outcome {
    RUNNING,
    PASSED,
    FAILED,
    ABSENT,        /* the machine lacks what the part needs */
    NO_SUCH_DEVICE /* the job's index is past the last */
};

/* A child sends this as plain bytes: before each step, and at its end. */
struct finding {
    enum outcome outcome;
    char step[96];
    char detail[600];

    /* Of the first context. Only DRAW fills these. */
    eglctx_platform platform;
    char renderer[160], gl_version[128], egl[96];
};

typedef void finding_sender(const struct finding *finding);

const char *part_name(enum part part);

/* Only the libraries of `libraries` count. */
void run_part(const struct job *job, const eglctx_desc *libraries, finding_sender *send);

#endif

/* What the self-test asks of the operating system. system_posix.c and system_win32.c provide it. */
#ifndef EGLCTX_TOOLS_SELF_TEST_SYSTEM_H
#define EGLCTX_TOOLS_SELF_TEST_SYSTEM_H

#include "parts.h"

/* A child that sends nothing for this long counts as hung. */
#define STEP_LIMIT_SECONDS 10

typedef void job_runner(const struct job *job, finding_sender *send);

/* Runs the job in a child whose output goes nowhere, and keeps the last finding that it sent. If
 * the child did not end normally, `ending` says how it did; otherwise it stays empty. */
void run_in_child(const struct job *job, job_runner *runner, struct finding *last, char *ending,
                  size_t ending_size);

/* Windows has no fork, so there a child is this program again, with the same arguments. In such a
 * child this runs the job and returns true. */
bool serve_parent(job_runner *runner);

/* Waits for the function to return. False if no thread can be started. */
bool run_on_thread(void (*function)(void *argument), void *argument);

double now_in_ms(void);

/* The platforms of the desktops that this process runs in. The list ends with AUTO. */
void find_desktops(eglctx_platform desktops[3]);

/* The operating system and the processor, with no name of the machine. */
void describe_system(char *text, size_t size);

/* The home folder first, then the names of the user and the host. Unused ones are empty. */
#define PRIVATE_NAME_COUNT 8
#define PRIVATE_NAME_SIZE 256
void find_private_names(char names[PRIVATE_NAME_COUNT][PRIVATE_NAME_SIZE]);

#endif

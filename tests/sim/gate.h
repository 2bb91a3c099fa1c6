/* An EGL library that lets a test stop a thread at the start of a call, as a slow driver or a
 * stalled server would. The system's EGL then does the work. */
#ifndef TESTS_GATE_H
#define TESTS_GATE_H

/* If it is set, this runs at the start of each call that may take long. */
extern void (*gate_hook)(const char *call);

#endif

/* A thread, on POSIX and on Windows. */
#ifndef EXAMPLES_THREAD_H
#define EXAMPLES_THREAD_H

struct thread;

/* NULL if it cannot be started. */
struct thread *thread_start(void (*run)(void *argument), void *argument);

/* Waits for it to end, and frees it. Takes NULL. */
void thread_join(struct thread *thread);

#endif

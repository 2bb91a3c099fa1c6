#include "thread.h"

#include <stdbool.h>
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
typedef HANDLE thread_handle;
#else
#include <pthread.h>
typedef pthread_t thread_handle;
#endif

struct thread {
    thread_handle handle;
    void (*run)(void *argument);
    void *argument;
};

#ifdef _WIN32
static DWORD WINAPI enter(void *data) {
    struct thread *thread = data;
    thread->run(thread->argument);
    return 0;
}

static bool launch(struct thread *thread) {
    thread->handle = CreateThread(NULL, 0, enter, thread, 0, NULL);
    return thread->handle != NULL;
}

static void await(const struct thread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}
#else
static void *enter(void *data) {
    struct thread *thread = data;
    thread->run(thread->argument);
    return NULL;
}

static bool launch(struct thread *thread) {
    return pthread_create(&thread->handle, NULL, enter, thread) == 0;
}

static void await(const struct thread *thread) {
    pthread_join(thread->handle, NULL);
}
#endif

struct thread *thread_start(void (*run)(void *argument), void *argument) {
    struct thread *thread = malloc(sizeof *thread);
    if (!thread)
        return NULL;
    *thread = (struct thread){.run = run, .argument = argument};
    if (launch(thread))
        return thread;
    free(thread);
    return NULL;
}

void thread_join(struct thread *thread) {
    if (thread)
        await(thread);
    free(thread);
}

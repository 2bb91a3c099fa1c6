#include "system.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <pwd.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/text.h"

/* ---- Children ---- */

static int pipe_to_parent = -1;

static void send_to_parent(const struct finding *finding) {
    if (write(pipe_to_parent, finding, sizeof *finding) != (ssize_t)sizeof *finding)
        _exit(1);
}

static void become_child(const struct job *job, job_runner *runner, int pipe_end) {
    /* The standard descriptors may have been closed, and the pipe may have got one of them. */
    pipe_to_parent = fcntl(pipe_end, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(pipe_end);
    int nowhere = open("/dev/null", O_RDWR);
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        (void)dup2(nowhere, fd);
    const struct rlimit no_core_file = {0, 0};
    (void)setrlimit(RLIMIT_CORE, &no_core_file);
    runner(job, send_to_parent);
    _exit(0);
}

/* Returns false if the child falls silent before it has closed the pipe. */
static bool read_findings(int pipe_end, struct finding *last) {
    struct finding next;
    size_t filled = 0;
    for (;;) {
        struct pollfd readable = {.fd = pipe_end, .events = POLLIN};
        int ready = poll(&readable, 1, 1000 * STEP_LIMIT_SECONDS);
        if (ready < 0 && errno == EINTR)
            continue;
        if (ready <= 0)
            return false;
        ssize_t length = read(pipe_end, (char *)&next + filled, sizeof next - filled);
        if (length <= 0)
            return true;
        filled = (filled + (size_t)length) % sizeof next;
        if (filled == 0)
            *last = next;
    }
}

static void await_child(pid_t child, int pipe_end, struct finding *last, char *ending,
                        size_t size) {
    int status = 0;
    if (!read_findings(pipe_end, last)) {
        /* It is not waited for, because a process that is stuck in a GPU's driver may never die. */
        kill(child, SIGKILL);
        eglctx__append(ending, size, "it hung, and was stopped after %d seconds",
                       STEP_LIMIT_SECONDS);
    } else if (waitpid(child, &status, 0) == child && WIFSIGNALED(status)) {
        eglctx__append(ending, size, "it crashed (signal %d, %s)", WTERMSIG(status),
                       strsignal(WTERMSIG(status)));
    } else if (WEXITSTATUS(status) != 0 || last->outcome == RUNNING) {
        eglctx__append(ending, size, "it exited with status %d", WEXITSTATUS(status));
    }
}

void run_in_child(const struct job *job, job_runner *runner, struct finding *last, char *ending,
                  size_t ending_size) {
    int ends[2];
    if (pipe(ends) != 0) {
        eglctx__append(ending, ending_size, "no pipe could be made (%s)", strerror(errno));
        return;
    }
    (void)fflush(NULL); /* a driver may call exit, and the child would print our buffers again */
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        become_child(job, runner, ends[1]);
    }
    if (child < 0)
        eglctx__append(ending, ending_size, "no process could be started (%s)", strerror(errno));
    close(ends[1]);
    if (child > 0)
        await_child(child, ends[0], last, ending, ending_size);
    close(ends[0]);
}

bool serve_parent(job_runner *runner) {
    (void)runner;
    return false;
}

/* ---- Threads and time ---- */

struct thread_call {
    void (*function)(void *argument);
    void *argument;
};

static void *make_call(void *data) {
    const struct thread_call *call = data;
    call->function(call->argument);
    return NULL;
}

bool run_on_thread(void (*function)(void *argument), void *argument) {
    struct thread_call call = {function, argument};
    pthread_t thread;
    return pthread_create(&thread, NULL, make_call, &call) == 0 && pthread_join(thread, NULL) == 0;
}

double now_in_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/* ---- The machine ---- */

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value ? value : "";
}

/* KMS is left out on purpose: a window there would take the console. */
void find_desktops(eglctx_platform desktops[3]) {
    size_t count = 0;
    if (*variable("WAYLAND_DISPLAY"))
        desktops[count++] = EGLCTX_PLATFORM_WAYLAND;
    if (*variable("DISPLAY"))
        desktops[count++] = EGLCTX_PLATFORM_X11;
    desktops[count] = EGLCTX_PLATFORM_AUTO;
}

void describe_system(char *text, size_t size) {
    struct utsname system;
    if (uname(&system) == 0)
        eglctx__append(text, size, "%s %s, %s", system.sysname, system.release, system.machine);
    if (*variable("XDG_CURRENT_DESKTOP"))
        eglctx__append(text, size, ", %s", variable("XDG_CURRENT_DESKTOP"));
}

void find_private_names(char names[PRIVATE_NAME_COUNT][PRIVATE_NAME_SIZE]) {
    const struct passwd *account = getpwuid(getuid());
    struct utsname system;
    const char *host = uname(&system) == 0 ? system.nodename : "";
    const char *display = variable("DISPLAY");
    eglctx__append(names[0], PRIVATE_NAME_SIZE, "%s", variable("HOME"));
    eglctx__append(names[1], PRIVATE_NAME_SIZE, "%s", host);
    eglctx__append(names[2], PRIVATE_NAME_SIZE, "%.*s", (int)strcspn(host, "."), host);
    eglctx__append(names[3], PRIVATE_NAME_SIZE, "%.*s", (int)strcspn(display, ":"), display);
    eglctx__append(names[4], PRIVATE_NAME_SIZE, "%s", account ? account->pw_name : "");
    eglctx__append(names[5], PRIVATE_NAME_SIZE, "%s", variable("USER"));
    eglctx__append(names[6], PRIVATE_NAME_SIZE, "%s", variable("LOGNAME"));
    eglctx__append(names[7], PRIVATE_NAME_SIZE, "%s", variable("SUDO_USER"));
}

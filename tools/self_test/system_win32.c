#include "system.h"

#include <windows.h>

#include "base/text.h"

/* ---- Children ---- */

/* It tells the program that it is a child, and holds the handle of the memory that it shares with
 * its parent. */
#define CHILD_VARIABLE "EGLCTX_SELF_TEST_CHILD"

struct shared_memory {
    struct job job;
    struct finding finding;
    volatile LONG steps;
};

static struct shared_memory *shared;

static void send_to_parent(const struct finding *finding) {
    shared->finding = *finding;
    InterlockedIncrement(&shared->steps);
}

bool serve_parent(job_runner *runner) {
    char text[16] = "";
    const char *digits = text;
    if (!GetEnvironmentVariableA(CHILD_VARIABLE, text, sizeof text))
        return false;
    HANDLE mapping = LongToHandle(eglctx__read_number(&digits, 10));
    shared = MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, sizeof *shared);
    if (!shared)
        return false;
    SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX); /* a crash opens no dialog */
    runner(&shared->job, send_to_parent);
    return true;
}

/* NULL if it cannot be started. */
static HANDLE start_child(HANDLE mapping) {
    static wchar_t program[32768];
    static wchar_t command_line[32768];
    char number[16] = "";
    eglctx__append(number, sizeof number, "%ld", (long)HandleToLong(mapping));
    GetModuleFileNameW(NULL, program, EGLCTX_COUNT(program));
    lstrcpynW(command_line, GetCommandLineW(), EGLCTX_COUNT(command_line));

    STARTUPINFOW start = {.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES};
    PROCESS_INFORMATION child;
    SetEnvironmentVariableA(CHILD_VARIABLE, number);
    BOOL has_started =
        CreateProcessW(program, command_line, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child);
    if (!has_started)
        return NULL;
    CloseHandle(child.hThread);
    return child.hProcess;
}

static void await_child(HANDLE child, char *ending, size_t size) {
    enum { LOOK_EVERY_MS = 100 };
    LONG steps = 0;
    double stepped_at = now_in_ms();
    while (WaitForSingleObject(child, LOOK_EVERY_MS) == WAIT_TIMEOUT) {
        if (steps != shared->steps)
            stepped_at = now_in_ms();
        steps = shared->steps;
        if (now_in_ms() - stepped_at < 1000 * STEP_LIMIT_SECONDS)
            continue;
        TerminateProcess(child, 1);
        eglctx__append(ending, size, "it hung, and was stopped after %d seconds",
                       STEP_LIMIT_SECONDS);
        return;
    }
    DWORD status = 0;
    GetExitCodeProcess(child, &status);
    if (status != 0 || shared->finding.outcome == RUNNING)
        eglctx__append(ending, size, "it crashed or exited (status %#lx)", status);
}

void run_in_child(const struct job *job, job_runner *runner, struct finding *last, char *ending,
                  size_t ending_size) {
    (void)runner;
    SECURITY_ATTRIBUTES inherited = {.nLength = sizeof inherited, .bInheritHandle = TRUE};
    HANDLE mapping = CreateFileMappingW(INVALID_HANDLE_VALUE, &inherited, PAGE_READWRITE, 0,
                                        sizeof *shared, NULL);
    shared = mapping ? MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, sizeof *shared) : NULL;
    if (shared)
        shared->job = *job;
    HANDLE child = shared ? start_child(mapping) : NULL;
    if (child) {
        await_child(child, ending, ending_size);
        *last = shared->finding;
        CloseHandle(child);
    } else {
        eglctx__append(ending, ending_size, "no process could be started (error %lu)",
                       GetLastError());
    }
    if (shared)
        UnmapViewOfFile(shared);
    if (mapping)
        CloseHandle(mapping);
}

/* ---- Threads and time ---- */

struct thread_call {
    void (*function)(void *argument);
    void *argument;
};

static DWORD WINAPI make_call(void *data) {
    const struct thread_call *call = data;
    call->function(call->argument);
    return 0;
}

bool run_on_thread(void (*function)(void *argument), void *argument) {
    struct thread_call call = {function, argument};
    HANDLE thread = CreateThread(NULL, 0, make_call, &call, 0, NULL);
    if (!thread)
        return false;
    WaitForSingleObject(thread, INFINITE);
    CloseHandle(thread);
    return true;
}

double now_in_ms(void) {
    LARGE_INTEGER now;
    LARGE_INTEGER frequency;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&frequency);
    return 1e3 * (double)now.QuadPart / (double)frequency.QuadPart;
}

/* ---- The machine ---- */

void find_desktops(eglctx_platform desktops[3]) {
    desktops[0] = EGLCTX_PLATFORM_WIN32;
    desktops[1] = EGLCTX_PLATFORM_AUTO;
}

void describe_system(char *text, size_t size) {
    eglctx__append(text, size, "Windows, as a %d-bit program", 8 * (int)sizeof(void *));
}

void find_private_names(char names[PRIVATE_NAME_COUNT][PRIVATE_NAME_SIZE]) {
    static const wchar_t *const variables[] = {L"USERPROFILE", L"COMPUTERNAME", L"USERDOMAIN",
                                               L"USERNAME"};
    for (size_t i = 0; i < EGLCTX_COUNT(variables); i++) {
        wchar_t wide[PRIVATE_NAME_SIZE] = L"";
        GetEnvironmentVariableW(variables[i], wide, PRIVATE_NAME_SIZE);
        if (!WideCharToMultiByte(CP_UTF8, 0, wide, -1, names[i], PRIVATE_NAME_SIZE, NULL, NULL))
            names[i][0] = '\0';
    }
}

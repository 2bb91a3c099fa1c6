#include <windows.h>

#include "base/os.h"
#include "base/utf8.h"

#define VARIABLE_SIZE 1024

void eglctx__os_lock(eglctx__mutex *mutex) {
    AcquireSRWLockExclusive((SRWLOCK *)mutex);
}

void eglctx__os_unlock(eglctx__mutex *mutex) {
    ReleaseSRWLockExclusive((SRWLOCK *)mutex);
}

void eglctx__os_finish_mutex(eglctx__mutex *mutex) {
    (void)mutex;
}

bool eglctx__os_getenv(const char *name, char *value, size_t size) {
    wchar_t wide_name[64];
    wchar_t wide[VARIABLE_SIZE];
    char narrow[3 * VARIABLE_SIZE];
    MultiByteToWideChar(CP_UTF8, 0, name, -1, wide_name, 64);
    DWORD length = GetEnvironmentVariableW(wide_name, wide, VARIABLE_SIZE);
    value[0] = '\0';
    if (length == 0)
        return false;
    bool fits = length < VARIABLE_SIZE &&
                WideCharToMultiByte(CP_UTF8, 0, wide, -1, narrow, sizeof narrow, NULL, NULL);
    /* Something was named, so a value that does not fit must not count as none. */
    eglctx__utf8_copy(value, size, fits ? narrow : "(too long)");
    return true;
}

int64_t eglctx__os_now_ms(void) {
    LARGE_INTEGER ticks;
    LARGE_INTEGER per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    int64_t seconds = ticks.QuadPart / per_second.QuadPart;
    int64_t remainder = ticks.QuadPart % per_second.QuadPart;
    return seconds * 1000 + remainder * 1000 / per_second.QuadPart;
}

void eglctx__os_sleep_ms(int duration) {
    Sleep((DWORD)duration);
}

const char *eglctx__os_program_name(void) {
    return "";
}

/* Windows has no fork. Its hook for a thread's end would outlive a DLL that we are linked into. */

void eglctx__os_count_fork_hazards(int change) {
    (void)change;
}

bool eglctx__os_is_unsafe_child(void) {
    return false;
}

bool eglctx__os_may_be_child(void) {
    return false;
}

int eglctx__os_count_processors(void) {
    return (int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

void eglctx__os_prepare_thread_end(void) {}

void eglctx__os_at_thread_end(const struct eglctx__callback *callback) {
    (void)callback;
}

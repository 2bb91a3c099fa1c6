#include "os.h"

#include <wchar.h>
#include <windows.h>

#include "error.h"
#include "text.h"

#define PATH_SIZE 1024

/* A name that is not absolute starts at the program's folder, never at the working directory. */
static bool resolve_path(const char *name, wchar_t path[PATH_SIZE]) {
    wchar_t joined[PATH_SIZE];
    DWORD used = 0;
    if (name[0] != '\\' && name[0] != '/' &&
        !(name[0] && name[1] == ':' && (name[2] == '\\' || name[2] == '/'))) {
        used = GetModuleFileNameW(NULL, joined, PATH_SIZE);
        if (!used || used >= PATH_SIZE)
            return false;
        while (used && joined[used - 1] != L'\\')
            used--;
    }
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, name, -1, joined + used,
                             PATH_SIZE - (int)used))
        return false;
    DWORD length = GetFullPathNameW(joined, PATH_SIZE, path, NULL);
    return length && length < PATH_SIZE - 32; /* room for a sibling's name */
}

/* Loads `path`, or the DLL of another name in its folder. Says why not in the error message. */
static HMODULE load_dll(const wchar_t *path, const wchar_t *sibling) {
    wchar_t full[PATH_SIZE];
    char name[EGLCTX_REASON_SIZE / 2] = "";
    wmemcpy(full, path, wcslen(path) + 1);
    wchar_t *slash = wcsrchr(full, L'\\');
    if (sibling && slash)
        wmemcpy(slash + 1, sibling, wcslen(sibling) + 1);
    DWORD mode = 0;
    SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode); /* no dialog */
    HMODULE module =
        LoadLibraryExW(full, NULL, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_SYSTEM32);
    DWORD error = GetLastError();
    SetThreadErrorMode(mode, NULL);
    if (module)
        return module;
    WideCharToMultiByte(CP_UTF8, 0, full, -1, name, sizeof name - 1, NULL, NULL);
    if (GetFileAttributesW(full) == INVALID_FILE_ATTRIBUTES)
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s is missing", name);
    else if (error == ERROR_BAD_EXE_FORMAT)
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                     "%s is for another architecture than this %d-bit program", name,
                     (int)(8 * sizeof(void *)));
    else
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                     "%s, or a DLL that it needs, does not load (error %lu)", name, error);
    return NULL;
}

void *eglctx__os_open(const char *name) {
    wchar_t path[PATH_SIZE];
    if (!resolve_path(name, path)) {
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s is too long, or not UTF-8", name);
        return NULL;
    }
    /* ANGLE would look for these two later: it crashes without the first, and seeks the second in
     * the working directory. The error is about libEGL itself if that is bad too. */
    bool has_gles = load_dll(path, L"libGLESv2.dll") != NULL;
    HMODULE module = load_dll(path, NULL);
    if (!module || !has_gles)
        return NULL;
    if (!load_dll(path, L"d3dcompiler_47.dll"))
        LoadLibraryExW(L"d3dcompiler_47.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
    return module;
}

eglctx_proc eglctx__os_symbol(void *library, const char *name) {
    return (eglctx_proc)GetProcAddress(library, name);
}

void *eglctx__os_open_gl(const char *egl_name, eglctx_version version) {
    wchar_t path[PATH_SIZE];
    return version.api == EGLCTX_GLES && resolve_path(egl_name, path)
               ? load_dll(path, L"libGLESv2.dll")
               : NULL;
}

void eglctx__os_lock(eglctx__mutex *mutex) {
    AcquireSRWLockExclusive((SRWLOCK *)mutex);
}

void eglctx__os_unlock(eglctx__mutex *mutex) {
    ReleaseSRWLockExclusive((SRWLOCK *)mutex);
}

bool eglctx__os_getenv(const char *name, char *value, size_t size) {
    wchar_t wide_name[32], wide[PATH_SIZE];
    char narrow[3 * PATH_SIZE];
    MultiByteToWideChar(CP_UTF8, 0, name, -1, wide_name, 32);
    DWORD length = GetEnvironmentVariableW(wide_name, wide, PATH_SIZE);
    bool fits = length < PATH_SIZE && WideCharToMultiByte(CP_UTF8, 0, length ? wide : L"", -1,
                                                          narrow, sizeof narrow, NULL, NULL);
    eglctx__utf8_copy(value, size,
                      fits ? narrow : "(too long)"); /* named, so it must not be ignored */
    return length != 0;
}

int64_t eglctx__os_now_ms(void) {
    LARGE_INTEGER ticks, per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    return ticks.QuadPart / per_second.QuadPart * 1000 +
           ticks.QuadPart % per_second.QuadPart * 1000 / per_second.QuadPart;
}

bool eglctx__os_waiter_init(struct eglctx__waiter *waiter, const int fds[2]) {
    (void)fds;
    *waiter = (struct eglctx__waiter){-1, -1, CreateEventW(NULL, TRUE, FALSE, NULL)};
    return waiter->event != NULL;
}

void eglctx__os_waiter_finish(struct eglctx__waiter *waiter) {
    if (waiter->event)
        CloseHandle(waiter->event);
}

void eglctx__os_waiter_signal(struct eglctx__waiter *waiter, bool on) {
    (void)(on ? SetEvent(waiter->event) : ResetEvent(waiter->event));
}

void eglctx__os_waiter_wait(struct eglctx__waiter *waiter, int timeout_ms) {
    MsgWaitForMultipleObjects(1, &waiter->event, FALSE,
                              timeout_ms < 0 ? INFINITE : (DWORD)timeout_ms, QS_ALLINPUT);
}

/* Windows has no system EGL, GLX, fork or DRM. */

bool eglctx__os_system_egl_loaded(void) {
    return false;
}

bool eglctx__os_glx_is_current(void) {
    return false;
}

void eglctx__os_release_glx(void *display) {
    (void)display;
}

void eglctx__os_count_fork_hazards(int change) {
    (void)change;
}

bool eglctx__os_is_unsafe_child(void) {
    return false;
}

size_t eglctx__os_list_drm(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]) {
    (void)devices;
    return 0;
}

bool eglctx__os_same_file(const char *a, const char *b) {
    (void)a, (void)b;
    return false;
}

eglctx_result eglctx__os_check_node(const char *path) {
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: Windows has no device nodes", path);
}

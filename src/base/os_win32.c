#include "base/os.h"

#include <wchar.h>
#include <windows.h>

#include "base/error.h"
#include "base/utf8.h"

#define PATH_SIZE 1024
#define SIBLING_ROOM 32 /* left free in a path, for another file's name */

static bool is_separator(char c) {
    return c == '\\' || c == '/';
}

static bool is_absolute_path(const char *name) {
    if (is_separator(name[0]))
        return true;
    return name[0] != '\0' && name[1] == ':' && is_separator(name[2]);
}

/* A name that is not absolute starts at the program's folder, never at the working directory. */
static bool resolve_path(const char *name, wchar_t path[PATH_SIZE]) {
    wchar_t joined[PATH_SIZE];
    DWORD used = 0;
    if (!is_absolute_path(name)) {
        used = GetModuleFileNameW(NULL, joined, PATH_SIZE);
        if (used == 0 || used >= PATH_SIZE)
            return false;
        while (used > 0 && joined[used - 1] != L'\\')
            used--;
    }
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, name, -1, joined + used,
                             PATH_SIZE - (int)used))
        return false;
    DWORD length = GetFullPathNameW(joined, PATH_SIZE, path, NULL);
    return length > 0 && length < PATH_SIZE - SIBLING_ROOM;
}

static void explain_dll_failure(const wchar_t *path, DWORD error) {
    char name[EGLCTX_REASON_SIZE / 2] = "";
    WideCharToMultiByte(CP_UTF8, 0, path, -1, name, sizeof name - 1, NULL, NULL);
    if (GetFileAttributesW(path) == INVALID_FILE_ATTRIBUTES)
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s is missing", name);
    else if (error == ERROR_BAD_EXE_FORMAT)
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                     "%s is for another architecture than this %d-bit program", name,
                     (int)(8 * sizeof(void *)));
    else
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                     "%s, or a DLL that it needs, does not load (error %lu)", name, error);
}

static HMODULE load_dll(const wchar_t *path) {
    DWORD mode = 0;
    SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode); /* no dialog */
    HMODULE module =
        LoadLibraryExW(path, NULL, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_SYSTEM32);
    DWORD error = GetLastError();
    SetThreadErrorMode(mode, NULL);
    if (!module)
        explain_dll_failure(path, error);
    return module;
}

static HMODULE load_sibling_dll(const wchar_t *path, const wchar_t *name) {
    wchar_t sibling[PATH_SIZE];
    wmemcpy(sibling, path, wcslen(path) + 1);
    wchar_t *slash = wcsrchr(sibling, L'\\');
    if (slash)
        wmemcpy(slash + 1, name, wcslen(name) + 1);
    return load_dll(sibling);
}

void *eglctx__os_open(const char *name) {
    wchar_t path[PATH_SIZE];
    if (!resolve_path(name, path)) {
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s is too long, or not UTF-8", name);
        return NULL;
    }
    /* ANGLE would look for these two later: it crashes without the first, and seeks the second in
     * the working directory. The error is about libEGL itself if that is bad too. */
    HMODULE gles = load_sibling_dll(path, L"libGLESv2.dll");
    HMODULE egl = load_dll(path);
    if (!egl || !gles)
        return NULL;
    if (!load_sibling_dll(path, L"d3dcompiler_47.dll"))
        LoadLibraryExW(L"d3dcompiler_47.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
    return egl;
}

eglctx_proc eglctx__os_symbol(void *library, const char *name) {
    return (eglctx_proc)GetProcAddress(library, name);
}

void *eglctx__os_open_gl(const char *egl_name, eglctx_version version) {
    wchar_t path[PATH_SIZE];
    if (version.api != EGLCTX_GLES || !resolve_path(egl_name, path))
        return NULL;
    return load_sibling_dll(path, L"libGLESv2.dll");
}

void eglctx__os_lock(eglctx__mutex *mutex) {
    AcquireSRWLockExclusive((SRWLOCK *)mutex);
}

void eglctx__os_unlock(eglctx__mutex *mutex) {
    ReleaseSRWLockExclusive((SRWLOCK *)mutex);
}

bool eglctx__os_getenv(const char *name, char *value, size_t size) {
    wchar_t wide_name[32];
    wchar_t wide[PATH_SIZE];
    char narrow[3 * PATH_SIZE];
    MultiByteToWideChar(CP_UTF8, 0, name, -1, wide_name, 32);
    DWORD length = GetEnvironmentVariableW(wide_name, wide, PATH_SIZE);
    value[0] = '\0';
    if (length == 0)
        return false;
    bool fits = length < PATH_SIZE &&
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

/* Windows has no system EGL, GLX or fork. */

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

#include <wchar.h>
#include <windows.h>

#include "base/error.h"
#include "base/loader.h"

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

static void *load_angle(const char *name) {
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

void *eglctx__load_egl(const char *name) {
    void *library = load_angle(name);
    if (!library)
        eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                     "%s; ship ANGLE's libEGL.dll and libGLESv2.dll beside the program",
                     eglctx_error_message());
    return library;
}

bool eglctx__system_egl_is_loaded(void) {
    return false; /* Windows has none */
}

eglctx_proc eglctx__find_symbol(void *library, const char *name) {
    return (eglctx_proc)GetProcAddress(library, name);
}

void *eglctx__load_gl_library(const char *egl_name, eglctx_version version) {
    wchar_t path[PATH_SIZE];
    if (version.api != EGLCTX_GLES || !resolve_path(egl_name, path))
        return NULL;
    return load_sibling_dll(path, L"libGLESv2.dll");
}

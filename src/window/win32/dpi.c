#include "window/win32/dpi.h"

#include "base/compiler.h"
#include "base/loader.h"
#include "base/os.h"
#include "platform/platform.h"
#include "window/common/window_state.h"
#include "window/win32/objects.h"

#define PER_MONITOR_V1 (-3)
#define PER_MONITOR_V2 (-4)

static struct {
    INT_PTR(WINAPI *set_awareness)(INT_PTR);
    UINT(WINAPI *dpi_of)(HWND);
    BOOL(WINAPI *add_frame)(RECT *, DWORD, BOOL, DWORD, UINT);
} user32;
static LONG dpi_in_use;
static EGLCTX_THREAD_LOCAL INT_PTR earlier_awareness;
static EGLCTX_THREAD_LOCAL int dpi_depth; /* a window procedure of the host's may call us again */

static bool is_dpi_in_use(void) {
    return InterlockedOr(&dpi_in_use, 0) != 0;
}

static void raise_awareness(void) {
    if (earlier_awareness || !is_dpi_in_use())
        return;
    earlier_awareness = user32.set_awareness(PER_MONITOR_V2);
    if (!earlier_awareness)
        earlier_awareness = user32.set_awareness(PER_MONITOR_V1);
}

static bool load_dpi_functions(void) {
    HMODULE module = GetModuleHandleW(L"user32.dll");
    user32.set_awareness =
        (INT_PTR(WINAPI *)(INT_PTR))eglctx__find_symbol(module, "SetThreadDpiAwarenessContext");
    user32.dpi_of = (UINT(WINAPI *)(HWND))eglctx__find_symbol(module, "GetDpiForWindow");
    user32.add_frame = (BOOL(WINAPI *)(RECT *, DWORD, BOOL, DWORD, UINT))eglctx__find_symbol(
        module, "AdjustWindowRectExForDpi");
    return user32.set_awareness && user32.dpi_of && user32.add_frame;
}

static bool has_dpi_functions(void) {
    static eglctx__mutex lock;
    static bool has_them;
    eglctx__os_lock(&lock);
    if (!has_them)
        has_them = load_dpi_functions();
    bool found = has_them;
    eglctx__os_unlock(&lock);
    return found;
}

void eglctx__win32_use_dpi(void) {
    if (has_dpi_functions())
        InterlockedExchange(&dpi_in_use, 1);
    raise_awareness();
}

float eglctx__win32_monitor_scale(HMONITOR monitor) {
    HMODULE shcore = has_dpi_functions()
                         ? LoadLibraryExW(L"shcore.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32)
                         : NULL;
    if (!shcore)
        return 1;
    typedef HRESULT(WINAPI * dpi_function)(HMONITOR, int, UINT *, UINT *);
    dpi_function dpi_of_monitor = (dpi_function)eglctx__find_symbol(shcore, "GetDpiForMonitor");
    UINT across = 0;
    UINT down = 0;
    INT_PTR earlier = user32.set_awareness(PER_MONITOR_V1);
    bool is_known = dpi_of_monitor && SUCCEEDED(dpi_of_monitor(monitor, 0, &across, &down));
    if (earlier)
        user32.set_awareness(earlier);
    FreeLibrary(shcore);
    return is_known && across ? (float)across / 96 : 1;
}

void eglctx__win32_enter_dpi(struct eglctx__connection *connection) {
    (void)connection;
    dpi_depth++;
    raise_awareness();
}

void eglctx__win32_leave_dpi(struct eglctx__connection *connection) {
    (void)connection;
    dpi_depth--;
    if (dpi_depth > 0 || !earlier_awareness)
        return;
    user32.set_awareness(earlier_awareness);
    earlier_awareness = 0;
}

float eglctx__win32_scale(HWND handle) {
    UINT dpi = is_dpi_in_use() ? user32.dpi_of(handle) : 0;
    return dpi ? (float)dpi / 96 : 1;
}

SIZE eglctx__win32_outer_size(HWND handle, int width, int height) {
    float scale = eglctx__win32_scale(handle);
    RECT box = {.right = eglctx__round_size((float)width * scale),
                .bottom = eglctx__round_size((float)height * scale)};
    DWORD style = (DWORD)GetWindowLongW(handle, GWL_STYLE);
    if (is_dpi_in_use())
        user32.add_frame(&box, style, FALSE, 0, user32.dpi_of(handle));
    else
        AdjustWindowRect(&box, style, FALSE);
    return (SIZE){box.right - box.left, box.bottom - box.top};
}

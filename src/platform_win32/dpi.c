/* Per-monitor DPI for our own windows. The awareness of the process is the host's to choose, so
 * only the calling thread's is raised, and only while it is inside eglctx or the driver. */
#include "win32.h"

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

static void raise_awareness(void) {
    if (!earlier_awareness && InterlockedOr(&dpi_in_use, 0) &&
        !(earlier_awareness = user32.set_awareness(PER_MONITOR_V2)))
        earlier_awareness = user32.set_awareness(PER_MONITOR_V1);
}

/* From the first window of ours on: the caller's windows are left in the caller's coordinates. */
void eglctx__win32_use_dpi(void) {
    static eglctx__mutex lock;
    HMODULE module = GetModuleHandleW(L"user32.dll");
    eglctx__os_lock(&lock);
    if (!InterlockedOr(&dpi_in_use, 0)) {
        user32.set_awareness =
            (INT_PTR(WINAPI *)(INT_PTR))eglctx__os_symbol(module, "SetThreadDpiAwarenessContext");
        user32.dpi_of = (UINT(WINAPI *)(HWND))eglctx__os_symbol(module, "GetDpiForWindow");
        user32.add_frame = (BOOL(WINAPI *)(RECT *, DWORD, BOOL, DWORD, UINT))eglctx__os_symbol(
            module, "AdjustWindowRectExForDpi");
        InterlockedExchange(&dpi_in_use, user32.set_awareness && user32.dpi_of && user32.add_frame);
    }
    eglctx__os_unlock(&lock);
    raise_awareness();
}

void eglctx__win32_enter_dpi(struct eglctx__link *link) {
    (void)link;
    dpi_depth++;
    raise_awareness();
}

void eglctx__win32_leave_dpi(struct eglctx__link *link) {
    (void)link;
    if (--dpi_depth || !earlier_awareness)
        return;
    user32.set_awareness(earlier_awareness);
    earlier_awareness = 0;
}

float eglctx__win32_scale(HWND handle) {
    UINT dpi = InterlockedOr(&dpi_in_use, 0) ? user32.dpi_of(handle) : 0;
    return dpi ? (float)dpi / 96 : 1;
}

SIZE eglctx__win32_outer_size(HWND handle, int width, int height) {
    float scale = eglctx__win32_scale(handle);
    RECT box = {0, 0, eglctx__round_size((float)width * scale),
                eglctx__round_size((float)height * scale)};
    DWORD style = (DWORD)GetWindowLongW(handle, GWL_STYLE);
    if (InterlockedOr(&dpi_in_use, 0))
        user32.add_frame(&box, style, FALSE, 0, user32.dpi_of(handle));
    else
        AdjustWindowRect(&box, style, FALSE);
    return (SIZE){box.right - box.left, box.bottom - box.top};
}

/* Monitors, and their scales. */

#include "window/win32/backend.h"

/* ---- DPI ---- */

/* Per-monitor DPI for our own windows. The awareness of the process is the host's to choose, so
 * only the calling thread's is raised, and only while it is inside eglctx or the driver. Before
 * Windows 10, version 1607, all is at 96 dpi. */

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

/* that a window of ours would have there */
static float win32_monitor_scale(HMONITOR monitor) {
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

float eglctx__win32_scale(const struct win32_window *window) {
    UINT dpi = is_dpi_in_use() && !window->base.is_unscaled ? user32.dpi_of(window->handle) : 0;
    return dpi ? (float)dpi / 96 : 1;
}

SIZE eglctx__win32_outer_size(const struct win32_window *window, int width, int height) {
    HWND handle = window->handle;
    float scale = eglctx__win32_scale(window);
    RECT box = {.right = eglctx__round_size((float)width * scale),
                .bottom = eglctx__round_size((float)height * scale)};
    DWORD style = (DWORD)GetWindowLongW(handle, GWL_STYLE);
    if (is_dpi_in_use())
        user32.add_frame(&box, style, FALSE, 0, user32.dpi_of(handle));
    else
        AdjustWindowRect(&box, style, FALSE);
    return (SIZE){box.right - box.left, box.bottom - box.top};
}

/* ---- The list of monitors ---- */

struct win32_monitors {
    struct win32_monitor {
        HMONITOR handle;
        MONITORINFOEXW info;
        char name[EGLCTX_OUTPUT_NAME_SIZE];
    } all[EGLCTX_MOST_OUTPUTS];
    size_t count;
};

static bool describe_monitor(HMONITOR handle, struct win32_monitor *monitor) {
    *monitor = (struct win32_monitor){.handle = handle, .info.cbSize = sizeof monitor->info};
    if (!GetMonitorInfoW(handle, (MONITORINFO *)&monitor->info))
        return false;
    WideCharToMultiByte(CP_UTF8, 0, monitor->info.szDevice, -1, monitor->name,
                        sizeof monitor->name - 1, NULL, NULL);
    return true;
}

/* A frequency of 0 or 1 stands for the hardware's default. */
static float refresh_of_display_mode(const DEVMODEW *mode) {
    return mode->dmDisplayFrequency > 1 ? (float)mode->dmDisplayFrequency : 0;
}

static BOOL CALLBACK note_monitor(HMONITOR handle, HDC device, LPRECT area, LPARAM data) {
    struct win32_monitors *monitors =
        (struct win32_monitors *)data; /* NOLINT(performance-no-int-to-ptr) */
    struct win32_monitor monitor;
    (void)device;
    (void)area;
    if (!describe_monitor(handle, &monitor))
        return TRUE;
    size_t at = monitors->count;
    if (monitor.info.dwFlags & MONITORINFOF_PRIMARY) {
        monitors->all[at] = monitors->all[0];
        at = 0;
    }
    monitors->all[at] = monitor;
    monitors->count++;
    return monitors->count < EGLCTX_MOST_OUTPUTS;
}

eglctx_result eglctx__win32_list_outputs(struct eglctx__output_list *list) {
    struct win32_monitors monitors = {0};
    EnumDisplayMonitors(NULL, NULL, note_monitor, (LPARAM)&monitors);
    for (size_t i = 0; i < monitors.count; i++) {
        const struct win32_monitor *monitor = &monitors.all[i];
        DEVMODEW mode = {.dmSize = sizeof mode}; /* in pixels, whatever the process's awareness */
        if (!EnumDisplaySettingsW(monitor->info.szDevice, ENUM_CURRENT_SETTINGS, &mode))
            continue;
        eglctx_output output = {.name = monitor->name,
                                .pixel_width = (int)mode.dmPelsWidth,
                                .pixel_height = (int)mode.dmPelsHeight,
                                .scale = win32_monitor_scale(monitor->handle),
                                .refresh_hz = refresh_of_display_mode(&mode)};
        eglctx__add_output(list, output);
    }
    return EGLCTX_OK;
}

HMONITOR eglctx__win32_fullscreen_monitor(const struct win32_window *window) {
    struct win32_monitors monitors = {0};
    if (*window->base.output)
        EnumDisplayMonitors(NULL, NULL, note_monitor, (LPARAM)&monitors);
    for (size_t i = 0; i < monitors.count; i++) {
        if (eglctx__wants_output(&window->base, monitors.all[i].name))
            return monitors.all[i].handle;
    }
    return MonitorFromWindow(window->handle, MONITOR_DEFAULTTONEAREST);
}

void eglctx__win32_locate(struct win32_window *window) {
    HMONITOR handle = MonitorFromWindow(window->handle, MONITOR_DEFAULTTONEAREST);
    struct win32_monitor monitor;
    if (handle == window->monitor || !describe_monitor(handle, &monitor))
        return;
    DEVMODEW mode = {.dmSize = sizeof mode};
    EnumDisplaySettingsW(monitor.info.szDevice, ENUM_CURRENT_SETTINGS, &mode);
    window->monitor = handle;
    eglctx__note_output(&window->base, monitor.name, refresh_of_display_mode(&mode));
}

#include "window/win32/outputs.h"

#include "window/common/objects.h"
#include "window/common/outputs.h"
#include "window/win32/dpi.h"
#include "window/win32/objects.h"

struct win32_monitors {
    struct win32_monitor {
        HMONITOR handle;
        MONITORINFOEXW info;
        char name[EGLCTX_OUTPUT_NAME_SIZE];
    } all[EGLCTX_MOST_OUTPUTS];
    size_t count;
};

static BOOL CALLBACK note_monitor(HMONITOR handle, HDC device, LPRECT area, LPARAM data) {
    struct win32_monitors *monitors =
        (struct win32_monitors *)data; /* NOLINT(performance-no-int-to-ptr) */
    struct win32_monitor monitor = {.handle = handle, .info.cbSize = sizeof monitor.info};
    (void)device;
    (void)area;
    if (!GetMonitorInfoW(handle, (MONITORINFO *)&monitor.info))
        return TRUE;
    WideCharToMultiByte(CP_UTF8, 0, monitor.info.szDevice, -1, monitor.name,
                        sizeof monitor.name - 1, NULL, NULL);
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
        eglctx_output output = {
            .name = monitor->name,
            .pixel_width = (int)mode.dmPelsWidth,
            .pixel_height = (int)mode.dmPelsHeight,
            .scale = eglctx__win32_monitor_scale(monitor->handle),
            .refresh_hz = mode.dmDisplayFrequency > 1 ? (float)mode.dmDisplayFrequency : 0};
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

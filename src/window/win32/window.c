#include "base/alloc.h"
#include "base/error.h"
#include "platform_win32/win32.h"
#include "window/win32/backend.h"

static void set_win32_title(struct eglctx__window *base) {
    const struct win32_window *window = (struct win32_window *)base;
    wchar_t title[sizeof window->base.title];
    if (MultiByteToWideChar(CP_UTF8, 0, window->base.title, -1, title, EGLCTX_COUNT(title)))
        SetWindowTextW(window->handle, title);
}

/* The first is the one that Explorer shows for the program. */
static BOOL CALLBACK load_first_icon(HMODULE program, LPCWSTR type, LPWSTR name, LONG_PTR data) {
    (void)type;
    ((WNDCLASSW *)data)->hIcon = LoadIconW(program, name); /* NOLINT(performance-no-int-to-ptr) */
    return FALSE;
}

/* The class has no procedure of eglctx's, so it can outlive this copy of eglctx and serve another.
 */
static void register_window_class(HINSTANCE program) {
    WNDCLASSW type = {.style = CS_OWNDC | CS_HREDRAW | CS_VREDRAW,
                      .lpfnWndProc = DefWindowProcW,
                      .hInstance = program,
                      .hCursor = LoadCursor(NULL, IDC_ARROW),
                      .lpszClassName = WIN32_WINDOW_CLASS};
    EnumResourceNamesW(program, (LPCWSTR)RT_GROUP_ICON, load_first_icon, (LONG_PTR)&type);
    RegisterClassW(&type);
}

/* An icon resource is a bitmap of twice the height: the pixels from the bottom up, and then a mask,
 * which the alpha makes needless. This way needs no GDI. */
static eglctx_result set_win32_icon(struct win32_window *window, const eglctx_surface_desc *desc) {
    enum { RESOURCE_VERSION = 0x30000 };
    size_t width = (size_t)desc->icon_width;
    size_t height = (size_t)desc->icon_height;
    size_t mask_size = (width + 31) / 32 * 4 * height;
    size_t size = sizeof(BITMAPINFOHEADER) + 4 * width * height + mask_size;
    BITMAPINFOHEADER *header = eglctx__alloc(size);
    if (!header)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    *header = (BITMAPINFOHEADER){.biSize = sizeof *header,
                                 .biWidth = desc->icon_width,
                                 .biHeight = 2 * desc->icon_height,
                                 .biPlanes = 1,
                                 .biBitCount = 32};
    uint32_t *pixels = (uint32_t *)(header + 1);
    for (size_t i = 0; i < width * height; i++)
        pixels[(height - 1 - i / width) * width + i % width] = eglctx__icon_argb(desc, i);
    window->icon = CreateIconFromResourceEx((BYTE *)header, (DWORD)size, TRUE, RESOURCE_VERSION,
                                            desc->icon_width, desc->icon_height, LR_DEFAULTCOLOR);
    DWORD error = GetLastError();
    eglctx__free(header);
    if (!window->icon)
        return eglctx__fail(EGLCTX_ERROR_SYSTEM, "cannot make the icon: error %lu", error);
    SendMessageW(window->handle, WM_SETICON, ICON_BIG, (LPARAM)window->icon);
    SendMessageW(window->handle, WM_SETICON, ICON_SMALL, (LPARAM)window->icon);
    return EGLCTX_OK;
}

static eglctx_result create_win32_window(struct eglctx__window *base,
                                         const eglctx_surface_desc *desc,
                                         const struct eglctx__config *config) {
    struct win32_window *window = (struct win32_window *)base;
    (void)config;
    HINSTANCE program = GetModuleHandleW(NULL);
    register_window_class(program);
    eglctx__win32_use_dpi();
    window->handle = CreateWindowExW(EGLCTX_INPUT ? WS_EX_ACCEPTFILES : 0, WIN32_WINDOW_CLASS, L"",
                                     eglctx__win32_windowed_style(window), CW_USEDEFAULT,
                                     CW_USEDEFAULT, window->base.model.size.width,
                                     window->base.model.size.height, NULL, NULL, program, NULL);
    if (!window->handle)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "CreateWindowEx failed with error %lu",
                            GetLastError());
    window->base.drawable.native = (uintptr_t)window->handle;
    window->base.drawable.egl_native = window->base.drawable.native;
    set_win32_title(&window->base);
    eglctx__win32_prepare(window); /* only now is its monitor known */
    SetWindowLongPtrW(window->handle, GWLP_USERDATA, (LONG_PTR)window);
    SetWindowLongPtrW(window->handle, GWLP_WNDPROC, (LONG_PTR)eglctx__win32_procedure);
    eglctx__os_lock(&window->base.drawable.connection->state_lock);
    window->thread = GetCurrentThreadId();
    eglctx__os_unlock(&window->base.drawable.connection->state_lock);
    eglctx__win32_report(window);
    return desc->icon_pixels ? set_win32_icon(window, desc) : EGLCTX_OK;
}

/* From here on its procedure touches nothing of ours, which another thread may free. */
static void detach_window(struct win32_window *window) {
#if EGLCTX_INPUT
    eglctx__win32_unlock(window);
#endif
    SetWindowLongPtrW(window->handle, GWLP_USERDATA, 0);
}

static void win32_retire_window(struct eglctx__window *base) {
    struct win32_window *window = (struct win32_window *)base;
    if (window->thread != GetCurrentThreadId() || !window->handle)
        return;
    detach_window(window);
    ShowWindow(window->handle, SW_HIDE);
}

static void destroy_handle(struct win32_window *window) {
    detach_window(window);
    /* Only its own thread can destroy it. That takes a sent message whatever its filter. */
    if (!DestroyWindow(window->handle))
        SendNotifyMessageW(window->handle, WM_CLOSE, 0, 0);
}

static void win32_destroy_window(struct eglctx__drawable *drawable) {
    struct win32_window *window = (struct win32_window *)drawable;
    if (window->thread && window->handle)
        destroy_handle(window);
    if (window->icon)
        DestroyIcon(window->icon);
    eglctx__remove_window(&window->base);
}

static eglctx_result win32_request(struct eglctx__window *base,
                                   enum eglctx__window_request request) {
    struct win32_window *window = (struct win32_window *)base;
    if (request != EGLCTX_REQUEST_CURSOR)
        eglctx__win32_change(window, request);
#if EGLCTX_INPUT
    else
        eglctx__win32_apply_cursor(window);
#endif
    return EGLCTX_OK;
}

/* Windows has no connection to open. The driver must see our windows at their true size. */
static eglctx_result open_win32_desktop(struct eglctx__desktop *desktop, const eglctx_desc *desc,
                                        const char *node) {
    (void)desc;
    (void)node;
    desktop->connection->enter = eglctx__win32_enter_dpi;
    desktop->connection->leave = eglctx__win32_leave_dpi;
    return EGLCTX_OK;
}

const struct eglctx__backend eglctx__win32_backend = {
    .settles_itself = true,
    .desktop_size = sizeof(struct eglctx__desktop),
    .window_size = sizeof(struct win32_window),
    .open = open_win32_desktop,
    .list_outputs = eglctx__win32_list_outputs,
    .drawable_ops = {.present = eglctx__win32_present, .destroy = win32_destroy_window},
    .retire_window = win32_retire_window,
    .create_window = create_win32_window,
    .request = win32_request,
    .send_title = set_win32_title,
    .pump = eglctx__win32_pump,
    .serve_thread = eglctx__win32_serve_thread,
#if EGLCTX_INPUT
    .warp_pointer = eglctx__win32_warp_pointer,
    .copy = eglctx__win32_copy,
    .key_character = eglctx__win32_key_character,
    .start_paste = eglctx__win32_start_paste,
#endif
};

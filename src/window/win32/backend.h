/* What the files of the Windows back end share. */
#ifndef EGLCTX_WINDOW_WIN32_BACKEND_H
#define EGLCTX_WINDOW_WIN32_BACKEND_H

#include <windows.h>

#include "window/common/transfer.h"
#include "window/common/window.h"

#define WIN32_WINDOW_CLASS L"eglctx"

struct win32_lock {
    bool is_held;
    bool has_raw_input;
    POINT unlocked_position; /* where the pointer goes back to afterwards */
    POINT position;          /* without raw input: where the pointer was put */
    bool has_absolute_position;
    float absolute_x, absolute_y; /* the last from a device that gives positions */
};

struct win32_window {
    struct eglctx__window base;
    HWND handle;
    DWORD thread; /* that made it; 0 until it is complete */
    struct eglctx__size pixels;
    struct eglctx__window_report report;
    bool is_changing;         /* a request is half done, so there is nothing true to report */
    WINDOWPLACEMENT windowed; /* what it goes back to after fullscreen */

    HMONITOR monitor; /* that was last noted as its output */
    HICON icon;

    struct win32_lock lock;
    bool has_pointer;
    unsigned buttons; /* MK_ bits */

    uint8_t virtual_keys[EGLCTX_KEY_MAX + 1]; /* of the keys that are down; else 0 */
    bool has_alt_gr_down;
    wchar_t high_surrogate;
};

/* NULL once the program has destroyed it. Only on its own thread. */
static inline struct win32_window *win32_window_of(HWND handle) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): Win32 passes pointers as integers */
    return (struct win32_window *)GetWindowLongPtrW(handle, GWLP_USERDATA);
}

/* ---- monitors.c ---- */

/* Call this at eglctx's first window. Until then the caller's windows keep the caller's
 * coordinates. */
void eglctx__win32_use_dpi(void);

/* The connection's `enter` and `leave`. */
void eglctx__win32_enter_dpi(struct eglctx__connection *connection);
void eglctx__win32_leave_dpi(struct eglctx__connection *connection);

float eglctx__win32_scale(const struct win32_window *window);
/* In pixels and with its frame, for this size in window units. */
SIZE eglctx__win32_outer_size(const struct win32_window *window, int width, int height);

/* The back end's `list_outputs`. */
eglctx_result eglctx__win32_list_outputs(struct eglctx__output_list *list);

/* The one that the window names, or else the one that it is on. */
HMONITOR eglctx__win32_fullscreen_monitor(const struct win32_window *window);

/* Notes the monitor that has most of the window, for its next report. */
void eglctx__win32_locate(struct win32_window *window);

/* ---- state.c ---- */

void eglctx__win32_report(struct win32_window *window);

DWORD eglctx__win32_windowed_style(const struct win32_window *window);

/* Gives a window that is not shown the size and the fullscreen state that are wanted. */
void eglctx__win32_prepare(struct win32_window *window);

/* To Windows, a fullscreen window is an ordinary one that happens to cover a monitor. This puts it
 * back there after something else has moved or resized it, or the monitor has changed. */
void eglctx__win32_keep_fullscreen(struct win32_window *window);

/* Any request but that for the cursor. */
void eglctx__win32_change(struct win32_window *window, enum eglctx__window_request request);

/* ---- messages.c ---- */

LRESULT CALLBACK eglctx__win32_procedure(HWND handle, UINT message, WPARAM wparam, LPARAM lparam);

/* The back end's `pump`, for our own windows alone: it also runs inside eglctx_swap. */
bool eglctx__win32_pump(struct eglctx__desktop *desktop);

/* The back end's `serve_thread`. Where the thread shows no window but ours, it has no other loop to
 * count on. Its thread messages and its WM_QUIT stay in the queue all the same. */
int64_t eglctx__win32_serve_thread(struct eglctx__desktop *desktop);

/* ---- keyboard.c ---- */

/* The EGLCTX_MOD_ bits at the time of the message that is being handled. */
uint32_t eglctx__win32_modifiers(const struct win32_window *window);

/* After each pump. Windows keeps the release of a Windows key that made a shortcut, and sends only
 * one for two Shift keys. */
void eglctx__win32_release_silent_keys(struct win32_window *window);

/* True if the message needs no more handling. */
bool eglctx__win32_handle_keyboard(struct win32_window *window, UINT message, WPARAM wparam,
                                   LPARAM lparam);

/* The back end's `key_character`. */
uint32_t eglctx__win32_key_character(struct eglctx__desktop *desktop, unsigned key);

/* ---- pointer.c ---- */

/* True if the message needs no more handling. */
bool eglctx__win32_handle_pointer(struct win32_window *window, UINT message, WPARAM wparam,
                                  LPARAM lparam);

/* Carries out EGLCTX_REQUEST_CURSOR. */
void eglctx__win32_apply_cursor(struct win32_window *window);

/* The back end's `warp_pointer`. */
void eglctx__win32_warp_pointer(struct eglctx__window *base, int x, int y);

/* Takes the lock or lets it go, as the window's cursor says. One that cannot be had now is taken at
 * a later call. */
void eglctx__win32_update_lock(struct win32_window *window);
void eglctx__win32_unlock(struct win32_window *window);

/* ---- clipboard.c ---- */

/* The back end's functions of the same names. */
eglctx_result eglctx__win32_copy(struct eglctx__desktop *desktop, struct eglctx__clip *clip);
void eglctx__win32_start_paste(struct eglctx__desktop *desktop, struct eglctx__transfer *transfer);

/* For WM_DROPFILES. */
void eglctx__win32_handle_drop(struct win32_window *window, WPARAM wparam);

#endif

/* Windows. No lock is held around its calls, because they call the window procedure back. */
#ifndef EGLCTX_WIN32_H
#define EGLCTX_WIN32_H

#include <windows.h>

#include "../error.h"
#include "../input.h"

struct win32_window {
    struct eglctx__window base;
    HWND handle;
    DWORD thread;
    bool is_fullscreen;
    RECT windowed;

    bool locked, pointer_inside;
    POINT rest;
    unsigned buttons;
    wchar_t high_surrogate;
};

/* dpi.c: these fall back to 96 dpi before Windows 10, version 1607. */
void eglctx__win32_use_dpi(void);
void eglctx__win32_enter_dpi(struct eglctx__link *link);
void eglctx__win32_leave_dpi(struct eglctx__link *link);
float eglctx__win32_scale(HWND handle);
SIZE eglctx__win32_outer_size(HWND handle, int width, int height);

/* messages.c */
LRESULT CALLBACK eglctx__win32_procedure(HWND handle, UINT message, WPARAM wparam, LPARAM lparam);
void eglctx__win32_report_size(struct win32_window *window);
bool eglctx__win32_pump(struct eglctx__link *link);

/* input.c. True if the message needs no more handling. */
bool eglctx__win32_handle_input(struct win32_window *window, UINT message, WPARAM wparam,
                                LPARAM lparam);
void eglctx__win32_apply_cursor(struct win32_window *window);

#endif

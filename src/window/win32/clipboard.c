/* The clipboard, and files that are dropped on a window. */
#include <wchar.h>

#include "base/alloc.h"
#include "base/error.h"
#include "window/common/input.h"
#include "window/win32/backend.h"

#define OPEN_PATIENCE_MS 700
#define OPEN_RETRY_MS 16 /* one tick of the system's clock */

#define CLIPBOARD_IS_OPEN "another program keeps the clipboard open"

static bool open_clipboard(HWND owner) {
    for (int waited_ms = 0; waited_ms < OPEN_PATIENCE_MS; waited_ms += OPEN_RETRY_MS) {
        if (OpenClipboard(owner))
            return true;
        Sleep(OPEN_RETRY_MS);
    }
    return false;
}

static HGLOBAL to_global_text(const char *text) {
    int length = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    HGLOBAL memory = GlobalAlloc(GMEM_MOVEABLE, (size_t)length * sizeof(wchar_t));
    if (!memory)
        return NULL;
    MultiByteToWideChar(CP_UTF8, 0, text, -1, GlobalLock(memory), length);
    GlobalUnlock(memory);
    return memory;
}

/* The clipboard's owner is a temporary window, so that nobody ever waits for this thread to answer.
 */
eglctx_result eglctx__win32_copy(struct eglctx__desktop *desktop, struct eglctx__clip *clip) {
    (void)desktop;
    HGLOBAL memory = to_global_text(clip->text);
    if (!memory)
        return eglctx__fail_out_of_memory();
    HWND owner = CreateWindowExW(0, WIN32_WINDOW_CLASS, L"", 0, 0, 0, 0, 0, HWND_MESSAGE, NULL,
                                 GetModuleHandleW(NULL), NULL);
    eglctx_result result = EGLCTX_OK;
    if (!open_clipboard(owner)) {
        result = eglctx__fail(EGLCTX_ERROR_BUSY, CLIPBOARD_IS_OPEN);
    } else {
        if (!EmptyClipboard() || !SetClipboardData(CF_UNICODETEXT, memory))
            result = eglctx__fail(EGLCTX_ERROR_SYSTEM, "SetClipboardData failed with error %lu",
                                  GetLastError());
        CloseClipboard();
    }
    if (result)
        GlobalFree(memory);
    DestroyWindow(owner);
    return result;
}

/* In pieces that end between characters. A lone surrogate becomes U+FFFD. */
static void add_wide_text(struct eglctx__transfer *transfer, const wchar_t *text, size_t length) {
    enum { PIECE = 2048 };
    while (length > 0 && transfer->is_running) {
        char bytes[3 * PIECE];
        size_t count = length < PIECE ? length : PIECE;
        if (count < length && IS_HIGH_SURROGATE(text[count - 1]))
            count--;
        int size =
            WideCharToMultiByte(CP_UTF8, 0, text, (int)count, bytes, sizeof bytes, NULL, NULL);
        eglctx__transfer_add(transfer, bytes, (size_t)size);
        text += count;
        length -= count;
    }
}

void eglctx__win32_start_paste(struct eglctx__desktop *desktop, struct eglctx__transfer *transfer) {
    (void)desktop;
    if (!IsClipboardFormatAvailable(CF_UNICODETEXT)) {
        eglctx__transfer_end(transfer);
        return;
    }

    if (!open_clipboard(NULL)) {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY, CLIPBOARD_IS_OPEN);
        return;
    }
    /* This waits for the owner only if that has yet to make its text. Nothing tells that in
     * advance. */
    HANDLE memory = GetClipboardData(CF_UNICODETEXT);
    const wchar_t *text = memory ? GlobalLock(memory) : NULL;
    if (text) {
        add_wide_text(transfer, text, wcsnlen(text, GlobalSize(memory) / sizeof *text));
        GlobalUnlock(memory);
    } else {
        eglctx__transfer_fail(transfer, EGLCTX_ERROR_BUSY,
                              "the program that owns the clipboard gave no text");
    }
    CloseClipboard();
    eglctx__transfer_end(transfer);
}

/* DROPFILES. It is read here so that no program loads shell32 for it. */
struct dropped_files {
    DWORD list_offset;
    POINT position;
    BOOL is_on_frame, is_wide;
};

static void add_ansi_text(struct eglctx__transfer *transfer, const char *text, size_t size) {
    wchar_t *wide = size <= EGLCTX_MOST_TEXT ? eglctx__alloc(size * sizeof *wide) : NULL;
    if (wide)
        add_wide_text(transfer, wide,
                      (size_t)MultiByteToWideChar(CP_ACP, 0, text, (int)size, wide, (int)size));
    eglctx__free(wide);
}

static void report_files(struct win32_window *window, const struct dropped_files *files,
                         size_t size) {
    if (size < sizeof *files || files->list_offset >= size)
        return;
    const char *list = (const char *)files + files->list_offset;
    size_t list_size = size - files->list_offset;
    struct eglctx__transfer transfer;
    eglctx__transfer_begin(&transfer);
    if (files->is_wide)
        add_wide_text(&transfer, (const wchar_t *)(const void *)list, list_size / sizeof(wchar_t));
    else
        add_ansi_text(&transfer, list, list_size);
    float scale = eglctx__win32_scale(window);
    if (!transfer.result && transfer.bytes)
        eglctx__input_drop(&window->base, (float)files->position.x / scale,
                           (float)files->position.y / scale, transfer.bytes);
    eglctx__transfer_clear(&transfer);
}

void eglctx__win32_handle_drop(struct win32_window *window, WPARAM wparam) {
    HGLOBAL memory = (HGLOBAL)wparam; /* NOLINT(performance-no-int-to-ptr) */
    const struct dropped_files *files = GlobalLock(memory);
    if (!files)
        return;
    report_files(window, files, GlobalSize(memory));
    GlobalUnlock(memory);
    GlobalFree(memory);
}

/* What a context's windows share with the desktop: the clipboard, and the keyboard's layout. */
#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "context/context.h"
#include "window/common/transfer.h"
#include "window/common/window.h"

static eglctx_result check_desktop(const eglctx_context *context) {
    eglctx_result result = eglctx__guard(context, EGLCTX_USES_CONTEXT);
    if (result)
        return result;
    if (!context->windows)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "the context has no EGLCTX_SURFACE_WINDOW");
    if (!EGLCTX_INPUT)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "input is compiled out of this build of eglctx");
    if (!context->display->connection->desktop->backend->copy)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "a bare console has no clipboard or keyboard");
    return eglctx__connection_status(context->display->connection);
}

static void forget_pasted_text(eglctx_context *context) {
    eglctx__free(context->windows->pasted_text);
    context->windows->pasted_text = NULL;
}

eglctx_result eglctx_set_clipboard(eglctx_context *context, const char *text) {
    if (!text)
        return eglctx__fail_null("text");
    eglctx_result result = check_desktop(context);
    if (result)
        return result;
    if (strlen(text) > EGLCTX_MOST_TEXT)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "text is over 64 MB");
    struct eglctx__clip *clip = eglctx__clip_create(text);
    if (!clip)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    forget_pasted_text(context); /* only now: it may be `text` */
    struct eglctx__desktop *desktop = context->display->connection->desktop;
    eglctx__connection_lock(desktop->connection);
    desktop->has_copied = true;
    result = desktop->backend->copy(desktop, clip);
    eglctx__connection_unlock(desktop->connection);
    eglctx__clip_release(clip);
    return eglctx__connection_status(desktop->connection) ? EGLCTX_ERROR_DISCONNECTED : result;
}

/* The lock is released between pumps, so that a render thread goes on. */
static void await_paste(struct eglctx__desktop *desktop, struct eglctx__transfer *transfer) {
    while (transfer->is_running) {
        size_t size_before = transfer->size;
        bool has_more = eglctx__pump(desktop);
        if (!has_more)
            (void)eglctx__transfer_check_time(transfer);
        bool is_idle = transfer->is_running && !has_more && transfer->size == size_before;
        eglctx__connection_unlock(desktop->connection);
        if (is_idle)
            eglctx__os_sleep_ms(1);
        eglctx__connection_lock(desktop->connection);
    }
}

eglctx_result eglctx_get_clipboard(eglctx_context *context, const char **text) {
    if (!text)
        return eglctx__fail_null("text");
    *text = "";
    eglctx_result result = check_desktop(context);
    if (result)
        return result;
    forget_pasted_text(context);
    struct eglctx__desktop *desktop = context->display->connection->desktop;
    struct eglctx__transfer transfer;
    eglctx__transfer_begin(&transfer);
    eglctx__connection_lock(desktop->connection);
    desktop->backend->start_paste(desktop, &transfer);
    await_paste(desktop, &transfer);
    if (desktop->backend->end_paste)
        desktop->backend->end_paste(desktop, &transfer);
    eglctx__connection_unlock(desktop->connection);

    result = eglctx__connection_status(desktop->connection);
    if (!result)
        result = eglctx__transfer_take_text(&transfer, &context->windows->pasted_text);
    eglctx__transfer_clear(&transfer);
    if (context->windows->pasted_text)
        *text = context->windows->pasted_text;
    return result;
}

uint32_t eglctx_key_character(eglctx_context *context, eglctx_key key) {
    if (check_desktop(context))
        return 0;
    if ((unsigned)key > EGLCTX_KEY_MAX) {
        eglctx__fail(EGLCTX_ERROR_INVALID, "key: %d is no eglctx_key", (int)key);
        return 0;
    }
    struct eglctx__desktop *desktop = context->display->connection->desktop;
    eglctx__connection_lock(desktop->connection);
    uint32_t character = key ? desktop->backend->key_character(desktop, key) : 0;
    eglctx__connection_unlock(desktop->connection);
    bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0);
    return is_control ? 0 : character;
}

/* What a context's windows share with the desktop: the clipboard, and the keyboard's layout. */
#include "eglctx.h"

#include <string.h>

#include "base/alloc.h"
#include "base/build_config.h"
#include "base/error.h"
#include "context/context.h"
#include "context/fork.h"
#include "window/clip.h"
#include "window/connection.h"
#include "window/settle.h"
#include "window/transfer.h"
#include "window/window_state.h"

static eglctx_result check_desktop(const eglctx_context *context) {
    if (!context)
        return eglctx__fail_null("context");
    if (eglctx__check_inherited(context))
        return EGLCTX_ERROR_SYSTEM;
    if (!context->queue)
        return eglctx__fail(EGLCTX_ERROR_INVALID, "the context has no EGLCTX_SURFACE_WINDOW");
    if (!EGLCTX_INPUT)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "input is compiled out of this build of eglctx");
    if (!context->display->connection->platform->copy)
        return eglctx__fail(EGLCTX_ERROR_UNSUPPORTED,
                            "a bare console has no clipboard or keyboard");
    return eglctx__connection_status(context->display->connection);
}

static void forget_pasted_text(eglctx_context *context) {
    eglctx__free(context->pasted_text);
    context->pasted_text = NULL;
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
    struct eglctx__connection *connection = context->display->connection;
    eglctx__connection_enter(connection);
    result = connection->platform->copy(connection, clip);
    eglctx__connection_leave(connection);
    eglctx__clip_release(clip);
    return eglctx__connection_status(connection) ? EGLCTX_ERROR_DISCONNECTED : result;
}

/* It leaves the connection between pumps, so that a render thread goes on. */
static void await_paste(struct eglctx__connection *connection, struct eglctx__transfer *transfer) {
    while (transfer->is_running) {
        size_t size_before = transfer->size;
        bool has_more = eglctx__pump(connection);
        (void)eglctx__transfer_check_time(transfer);
        bool is_idle = transfer->is_running && !has_more && transfer->size == size_before;
        eglctx__connection_leave(connection);
        if (is_idle)
            eglctx__os_sleep_ms(1);
        eglctx__connection_enter(connection);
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
    struct eglctx__connection *connection = context->display->connection;
    struct eglctx__transfer transfer;
    eglctx__transfer_begin(&transfer);
    eglctx__connection_enter(connection);
    connection->platform->start_paste(connection, &transfer);
    await_paste(connection, &transfer);
    if (connection->platform->end_paste)
        connection->platform->end_paste(connection, &transfer);
    eglctx__connection_leave(connection);

    result = eglctx__connection_status(connection);
    if (!result)
        result = eglctx__transfer_take_text(&transfer, &context->pasted_text);
    eglctx__transfer_clear(&transfer);
    if (context->pasted_text)
        *text = context->pasted_text;
    return result;
}

uint32_t eglctx_key_character(eglctx_context *context, eglctx_key key) {
    if (check_desktop(context))
        return 0;
    if ((unsigned)key > EGLCTX_KEY_MAX) {
        eglctx__fail(EGLCTX_ERROR_INVALID, "key: %d is no eglctx_key", (int)key);
        return 0;
    }
    struct eglctx__connection *connection = context->display->connection;
    eglctx__connection_enter(connection);
    uint32_t character = key ? connection->platform->key_character(connection, key) : 0;
    eglctx__connection_leave(connection);
    bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0);
    return is_control ? 0 : character;
}

#include "import.h"

#include <string.h>

#include "error.h"
#include "text.h"

static eglctx_result fill_table(const char *library, const char *names, char *table) {
    void *handle = eglctx__os_open(library);
    if (!handle)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s; install it", eglctx_error_message());
    for (char *slot = table; *names;
         names = eglctx__next_name(names), slot += sizeof(eglctx_proc)) {
        eglctx_proc symbol = eglctx__os_symbol(handle, names);
        memcpy(symbol ? slot : table, &symbol, sizeof symbol); /* an empty first slot: not filled */
        if (!symbol)
            return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is too old: it has no %s", library,
                                names);
    }
    return EGLCTX_OK;
}

eglctx_result eglctx__import(const char *library, const char *names, void *table) {
    static eglctx__mutex lock;
    eglctx_proc first;
    eglctx__os_lock(&lock);
    memcpy(&first, table, sizeof first);
    eglctx_result result = first ? EGLCTX_OK : fill_table(library, names, table);
    eglctx__os_unlock(&lock);
    return result;
}

/* Loading a window system's library into a table of function pointers. */
#include <string.h>

#include "base/error.h"
#include "base/loader.h"
#include "base/os.h"

/* A table counts as filled while its first pointer is set. */
static bool table_is_filled(const void *table) {
    eglctx_proc first;
    memcpy(&first, table, sizeof first);
    return first != NULL;
}

static eglctx_result fill_table(const char *library, const char *const *names, char *table) {
    void *handle = eglctx__open_library(library, "install it");
    if (!handle)
        return EGLCTX_ERROR_NO_PLATFORM;
    for (size_t i = 0; names[i]; i++) {
        eglctx_proc symbol = eglctx__find_symbol(handle, names[i]);
        if (!symbol) {
            memset(table, 0, sizeof symbol);
            return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is too old: it has no %s", library,
                                names[i]);
        }
        memcpy(table + i * sizeof symbol, &symbol, sizeof symbol);
    }
    return EGLCTX_OK;
}

eglctx_result eglctx__import(const char *library, const char *const *names, void *table) {
    static eglctx__mutex lock;
    eglctx_result result = EGLCTX_OK;
    eglctx__os_lock(&lock);
    if (!table_is_filled(table))
        result = fill_table(library, names, table);
    eglctx__os_unlock(&lock);
    return result;
}

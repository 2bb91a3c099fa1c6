/* Loading a window system's library into a table of function pointers. */
#include <string.h>

#include "base/error.h"
#include "base/loader.h"
#include "base/os.h"

static eglctx__mutex import_lock;

/* A table counts as filled once its first pointer is set. */
static bool table_is_filled(const void *table) {
    eglctx_proc first;
    memcpy(&first, table, sizeof first);
    return first != NULL;
}

/* The loader is called without the lock, because a plug-in's constructor may call eglctx while it
 * holds the loader's own. */
eglctx_result eglctx__import(const char *library, const char *const *names, void *table) {
    eglctx__os_lock(&import_lock);
    bool is_filled = table_is_filled(table);
    eglctx__os_unlock(&import_lock);
    if (is_filled)
        return EGLCTX_OK;

    void *handle = eglctx__open_library(library, "install it");
    if (!handle)
        return EGLCTX_ERROR_NO_PLATFORM;
    eglctx_proc symbols[EGLCTX_MOST_IMPORTS];
    size_t count = 0;
    for (; names[count] && count < EGLCTX_COUNT(symbols); count++) {
        symbols[count] = eglctx__find_symbol(handle, names[count]);
        if (!symbols[count])
            break;
    }
    if (names[count])
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s is too old: it has no %s", library,
                            names[count]);

    eglctx__os_lock(&import_lock);
    if (!table_is_filled(table))
        memcpy(table, symbols, count * sizeof symbols[0]);
    eglctx__os_unlock(&import_lock);
    return EGLCTX_OK;
}

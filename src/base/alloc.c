#include "base/alloc.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/os.h"

static struct {
    eglctx__mutex lock;
    ptrdiff_t blocks; /* the hooks change only at 0, so a block goes back where it came from */
    void *(*allocate)(void *user, size_t size);
    void (*release)(void *user, void *block);
    void *user;
} heap;

static void count_blocks(int change) {
    eglctx__os_lock(&heap.lock);
    heap.blocks += change;
    eglctx__os_unlock(&heap.lock);
}

void *eglctx__alloc(size_t size) {
    count_blocks(1);
    void *block = heap.allocate ? heap.allocate(heap.user, size) : malloc(size);
    if (!block) {
        count_blocks(-1);
        eglctx__fail_out_of_memory();
        return NULL;
    }
    memset(block, 0, size);
    return block;
}

void eglctx__free(void *block) {
    if (!block)
        return;
    if (heap.release)
        heap.release(heap.user, block);
    else
        free(block);
    count_blocks(-1);
}

eglctx_result eglctx_set_allocator(void *(*allocate)(void *user, size_t size),
                                   void (*release)(void *user, void *block), void *user) {
    if (allocate && !release)
        return eglctx__fail_null("release");
    if (release && !allocate)
        return eglctx__fail_null("allocate");
    eglctx__os_lock(&heap.lock);
    bool in_use = heap.blocks > 0;
    if (!in_use) {
        heap.allocate = allocate;
        heap.release = release;
        heap.user = user;
    }
    eglctx__os_unlock(&heap.lock);
    if (in_use)
        return eglctx__fail(
            EGLCTX_ERROR_BUSY,
            "eglctx's memory is in use; destroy every context and call eglctx_shutdown first");
    return EGLCTX_OK;
}

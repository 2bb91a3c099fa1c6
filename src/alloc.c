#include "alloc.h"

#include <stdlib.h>
#include <string.h>

#include "error.h"

static struct {
    eglctx__mutex lock;
    size_t blocks; /* the hooks change only at 0, so a block goes back where it came from */
    void *(*allocate)(void *user, size_t size);
    void (*release)(void *user, void *block);
    void *user;
} heap;

static void count_block(bool taken) {
    eglctx__os_lock(&heap.lock);
    heap.blocks = taken ? heap.blocks + 1 : heap.blocks - 1;
    eglctx__os_unlock(&heap.lock);
}

void *eglctx__alloc(size_t size) {
    count_block(true);
    void *block = heap.allocate ? heap.allocate(heap.user, size) : malloc(size);
    if (block)
        return memset(block, 0, size);
    count_block(false);
    eglctx__fail(EGLCTX_ERROR_OUT_OF_MEMORY, "out of memory");
    return NULL;
}

void eglctx__free(void *block) {
    if (!block)
        return;
    if (heap.release)
        heap.release(heap.user, block);
    else
        free(block);
    count_block(false);
}

eglctx_result eglctx_set_allocator(void *(*allocate)(void *user, size_t size),
                                   void (*release)(void *user, void *block), void *user) {
    if (!allocate != !release)
        return eglctx__fail_null(allocate ? "release" : "allocate");
    eglctx__os_lock(&heap.lock);
    bool unused = heap.blocks == 0;
    if (unused) {
        heap.allocate = allocate;
        heap.release = release;
        heap.user = user;
    }
    eglctx__os_unlock(&heap.lock);
    return unused ? EGLCTX_OK
                  : eglctx__fail(EGLCTX_ERROR_BUSY, "memory is in use; call eglctx_shutdown first");
}

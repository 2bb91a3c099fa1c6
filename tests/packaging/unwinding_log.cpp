// Unwinds from a callback through the library's frames, as a crash reporter or a profiler must.
#include <cstdio>
#include <execinfo.h>

#include <eglctx.h>

static void *outermost_frame() {
    void *frames[64];
    return frames[backtrace(frames, 64) - 1];
}

static void note_outermost_frame(void *frame, const char *) {
    *static_cast<void **>(frame) = outermost_frame();
}

int main() {
    void *seen_from_log = nullptr;
    eglctx_desc desc = {};
    desc.log = note_outermost_frame;
    desc.log_user = &seen_from_log;
    eglctx_context *context = nullptr;
    eglctx_create(&desc, &context);
    eglctx_destroy(context);
    std::puts(seen_from_log == outermost_frame() ? "unwound" : "stopped short");
    return 0;
}

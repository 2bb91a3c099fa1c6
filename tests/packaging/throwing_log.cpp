// Unwinds through the library's frames, as a crash reporter or a profiler also must.
#include <cstdio>
#include <stdexcept>

#include <eglctx.h>

static void throw_refusal(void *, const char *line) {
    throw std::runtime_error(line);
}

int main() {
    eglctx_desc desc = {};
    desc.versions[0] = {EGLCTX_GL_CORE, 4, 6};
    desc.platform = EGLCTX_PLATFORM_SURFACELESS;
    desc.log = throw_refusal;
    eglctx_context *context = nullptr;
    try {
        eglctx_create(&desc, &context);
    } catch (const std::runtime_error &error) {
        std::printf("caught: %s\n", error.what());
        return 0;
    }
    return 1;
}

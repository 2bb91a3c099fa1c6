/* Settings for the sanitizer builds. Only what other libraries allocate for themselves is
 * suppressed: the drivers, the fonts that libdecor's plug-in loads, and SDL in the test that uses
 * it. Only drivers connect with XCB alone; a leak of ours would show as Xlib's. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#include <dlfcn.h>
#include <link.h>
#include <string.h>

/* Mesa unloads its driver in eglTerminate, and then no suppression could name it. */
int dlclose(void *handle) {
    struct link_map *library;
    if (dlinfo(handle, RTLD_DI_LINKMAP, &library) == 0 && !strstr(library->l_name, "plugin"))
        return 0;
    return ((int (*)(void *))dlsym(RTLD_NEXT, "dlclose"))(handle);
}
#endif

const char *__lsan_default_suppressions(void) {
    return "leak:_dri.so\nleak:libLLVM\nleak:libEGL_mesa.so\nleak:libGLESv2.so\n"
           "leak:libfontconfig.so\nleak:libSDL2\nleak:libdbus-1.so\nleak:xcb_connect_to_fd\n";
}

/* ThreadSanitizer does not see the locks that Mesa makes from futexes. */
const char *__tsan_default_suppressions(void) {
    return "race:libEGL_mesa.so\nrace:swrast_dri.so\ndeadlock:swrast_dri.so\n";
}

/* The part of os.h that os_linux.c provides on Linux, for every other POSIX system. */
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/os.h"
#include "base/text.h"

bool eglctx__os_has_one_processor(void) {
    return sysconf(_SC_NPROCESSORS_ONLN) == 1;
}

static bool is_set_uid(void) {
#if defined(__APPLE__) || defined(__FreeBSD__)
    return issetugid();
#else
    return getuid() != geteuid() || getgid() != getegid();
#endif
}

bool eglctx__os_getenv(const char *name, char *value, size_t size) {
    const char *found = is_set_uid() ? NULL : getenv(name);
    value[0] = '\0';
    if (!found)
        return false;
    eglctx__append(value, size, "%s", found);
    return true;
}

const char *eglctx__os_program_name(void) {
#ifdef __FreeBSD__
    return getprogname();
#else
    return "";
#endif
}

size_t eglctx__list_drm_devices(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]) {
    (void)devices;
    return 0;
}

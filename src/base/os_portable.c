/* The part of os.h that os_linux.c provides on Linux, for every other POSIX system. */
#include <stdlib.h>
#include <unistd.h>

#include "base/os.h"

bool eglctx__os_has_one_processor(void) {
    return sysconf(_SC_NPROCESSORS_ONLN) == 1;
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

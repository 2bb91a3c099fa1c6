#include "platform_gbm/ioctl.h"

#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

int eglctx__drm_ioctl(int fd, unsigned long request, void *argument) {
    /* musl declares ioctl's request as an int, and glibc as an unsigned long. */
    while (syscall(SYS_ioctl, fd, request, argument) != 0) {
        if (errno != EINTR && errno != EAGAIN)
            return errno;
    }
    return 0;
}

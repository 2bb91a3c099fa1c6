/* Real DRM in the guest. card0 and renderD128 are virgl, at PCI address 00:03.0, with two outputs
 * of which screenshots show the first. card1 and renderD129 are vgem, and draw with llvmpipe. */
#ifndef TESTS_GUEST_H
#define TESTS_GUEST_H

#include "screen.h"

#include <errno.h>
#include <fcntl.h>
#include <gbm.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define CARD "/dev/dri/card0"
#define RENDER "/dev/dri/renderD128"
#define SOFTWARE_CARD "/dev/dri/card1"
#define SOFTWARE_RENDER "/dev/dri/renderD129"

enum { RED = 0x7f1020ff, GREEN = 0x108030ff, BLUE = 0x2030c0ff };

static inline bool child_succeeds(pid_t child) {
    int status = -1;
    return waitpid(child, &status, 0) == child && status == 0;
}

#endif

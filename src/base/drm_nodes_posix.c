#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/drm_nodes.h"
#include "base/error.h"

bool eglctx__is_same_node(const char *a, const char *b) {
    struct stat left;
    struct stat right;
    if (stat(a, &left) != 0 || stat(b, &right) != 0)
        return false;
    if (S_ISCHR(left.st_mode) && S_ISCHR(right.st_mode))
        return left.st_rdev == right.st_rdev;
    return left.st_dev == right.st_dev && left.st_ino == right.st_ino;
}

eglctx_result eglctx__check_node(const char *path) {
    if (faccessat(AT_FDCWD, path, R_OK | W_OK, AT_EACCESS) == 0)
        return EGLCTX_OK;
    if (errno == EACCES)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "%s: permission denied; join its group (usually \"%s\")", path,
                            strstr(path, "renderD") ? "render" : "video");
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: %s; in a container, pass the device in",
                        path, strerror(errno));
}

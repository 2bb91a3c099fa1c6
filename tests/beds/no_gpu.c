/* Preloaded on a machine with a GPU, so that the software beds see none. Mesa, libdrm and eglctx
 * all find GPUs by listing /dev/dri. A mount would hide that too, but needs privileges. */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <string.h>

DIR *opendir(const char *name) {
    if (strcmp(name, "/dev/dri") == 0) {
        errno = ENOENT;
        return NULL;
    }
    DIR *(*next)(const char *) = (DIR * (*)(const char *)) dlsym(RTLD_NEXT, "opendir");
    return next(name);
}

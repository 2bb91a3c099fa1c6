/* What /dev/dri and sysfs say about GPUs. Nothing here opens one, so nothing wakes up. */
#include "os.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "error.h"
#include "text.h"

static bool resolve_in_sysfs(dev_t node, const char *entry, char *resolved) {
    char path[96] = "";
    eglctx__append(path, sizeof path, "/sys/dev/char/%u:%u/%s", major(node), minor(node), entry);
    return realpath(path, resolved) != NULL;
}

static void describe_drm_device(struct eglctx__drm_device *device, dev_t node) {
    char path[PATH_MAX];
    if (resolve_in_sysfs(node, "device/driver", path))
        eglctx__append(device->driver, sizeof device->driver, "%s", strrchr(path, '/') + 1);
    if (!resolve_in_sysfs(node, "device", path))
        return;
    char *name = strrchr(path, '/');
    if (name != path && strncmp(name, "/virtio", 7) == 0) { /* hangs below its PCI function */
        *name = '\0';
        name = strrchr(path, '/');
    }
    (void)eglctx__parse_pci(name + 1, device->pci, sizeof device->pci);
}

static int compare_drm_devices(const void *a, const void *b) {
    const struct eglctx__drm_device *left = a, *right = b;
    int order = (int)strlen(left->card) - (int)strlen(right->card);
    order = order ? order : strcmp(left->card, right->card);
    return order ? order : strcmp(left->render, right->render);
}

size_t eglctx__os_list_drm(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]) {
    DIR *folder = opendir("/dev/dri");
    if (!folder)
        return 0;
    ino_t parents[EGLCTX_MAX_DRM_DEVICES]; /* nodes of one GPU have one parent in sysfs */
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        struct stat node, parent = {0};
        char path[PATH_MAX];
        bool is_card = strncmp(entry->d_name, "card", 4) == 0;
        if ((!is_card && strncmp(entry->d_name, "renderD", 7) != 0) ||
            fstatat(dirfd(folder), entry->d_name, &node, 0) != 0)
            continue;
        if (resolve_in_sysfs(node.st_rdev, "device", path))
            (void)stat(path, &parent);
        size_t at = 0;
        while (at < count && (!parent.st_ino || parents[at] != parent.st_ino))
            at++;
        if (at == EGLCTX_MAX_DRM_DEVICES)
            continue;
        if (at == count) {
            parents[count++] = parent.st_ino;
            devices[at] = (struct eglctx__drm_device){0};
            describe_drm_device(&devices[at], node.st_rdev);
        }
        char *name = is_card ? devices[at].card : devices[at].render;
        if (!*name)
            eglctx__append(name, sizeof devices->card, "/dev/dri/%s", entry->d_name);
    }
    closedir(folder);
    qsort(devices, count, sizeof *devices, compare_drm_devices);
    return count;
}

bool eglctx__os_same_file(const char *a, const char *b) {
    struct stat left, right;
    if (stat(a, &left) != 0 || stat(b, &right) != 0)
        return false;
    if (S_ISCHR(left.st_mode) && S_ISCHR(right.st_mode))
        return left.st_rdev == right.st_rdev;
    return left.st_dev == right.st_dev && left.st_ino == right.st_ino;
}

eglctx_result eglctx__os_check_node(const char *path) {
    if (faccessat(AT_FDCWD, path, R_OK | W_OK, AT_EACCESS) == 0)
        return EGLCTX_OK;
    if (errno == EACCES)
        return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM,
                            "%s: permission denied; join its group (usually \"%s\")", path,
                            strstr(path, "renderD") ? "render" : "video");
    return eglctx__fail(EGLCTX_ERROR_NO_PLATFORM, "%s: %s; in a container, pass the device in",
                        path, strerror(errno));
}

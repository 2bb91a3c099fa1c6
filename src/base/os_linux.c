/* The part of os.h that Linux does in its own way. os_portable.c has it for other systems. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/os.h"
#include "base/text.h"

static bool is_pinned(pid_t thread) {
    cpu_set_t allowed;
    return sched_getaffinity(thread, sizeof allowed, &allowed) == 0 && CPU_COUNT(&allowed) == 1;
}

/* Mesa counts the processors of the main thread or of the calling one, and remembers the count. */
bool eglctx__os_has_one_processor(void) {
    static _Atomic bool has_had_more;
    if (!is_pinned(getpid()) || !is_pinned(0))
        has_had_more = true;
    return !has_had_more;
}

const char *eglctx__os_program_name(void) {
    return program_invocation_short_name;
}

/* ---- DRM devices, from /dev/dri and sysfs ---- */

struct drm_listing {
    struct eglctx__drm_device *devices;
    ino_t parents[EGLCTX_MAX_DRM_DEVICES]; /* the nodes of one GPU have one parent in sysfs */
    size_t count;
};

static bool resolve_in_sysfs(dev_t node, const char *entry, char resolved[PATH_MAX]) {
    char path[96] = "";
    eglctx__append(path, sizeof path, "/sys/dev/char/%u:%u/%s", major(node), minor(node), entry);
    return realpath(path, resolved) != NULL;
}

/* Appends the four digits of a sysfs file such as "0x10de". Reading one wakes nothing. */
static void append_pci_number(struct eglctx__drm_device *device, const char *folder,
                              const char *name) {
    char path[PATH_MAX] = "";
    eglctx__append(path, sizeof path, "%s/%s", folder, name);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    char text[8] = "";
    if (read(file, text, 6) == 6)
        eglctx__append(device->pci_id, sizeof device->pci_id, "%s%s", *device->pci_id ? ":" : "",
                       text + 2);
    close(file);
}

/* Whether the node's folder in sysfs has an entry that starts so. If so, `path` is that entry. */
static bool find_in_sysfs(dev_t node, const char *folder, const char *prefix, char path[PATH_MAX]) {
    DIR *entries = resolve_in_sysfs(node, folder, path) ? opendir(path) : NULL;
    if (!entries)
        return false;
    const struct dirent *entry = readdir(entries);
    while (entry && strncmp(entry->d_name, prefix, strlen(prefix)) != 0)
        entry = readdir(entries);
    bool is_found = entry != NULL;
    if (is_found)
        eglctx__append(path, PATH_MAX, "/%s", entry->d_name);
    closedir(entries);
    return is_found;
}

/* The PCI function of a virtio GPU has the virtio bus as its driver. The GPU's own driver is one
 * level below. */
static void read_drm_driver(struct eglctx__drm_device *device, dev_t node) {
    char link[PATH_MAX];
    char path[PATH_MAX];
    if (!find_in_sysfs(node, "device", "virtio", link) && !resolve_in_sysfs(node, "device", link))
        return;
    eglctx__append(link, sizeof link, "/driver");
    if (realpath(link, path))
        eglctx__append(device->driver, sizeof device->driver, "%s", eglctx__file_name(path));
}

static void describe_drm_device(struct eglctx__drm_device *device, dev_t node) {
    char path[PATH_MAX];
    *device = (struct eglctx__drm_device){0};
    read_drm_driver(device, node);
    if (!resolve_in_sysfs(node, "device", path))
        return;
    char *name = strrchr(path, '/');
    if (name != path && strncmp(name, "/virtio", 7) == 0) { /* hangs below its PCI function */
        *name = '\0';
        name = strrchr(path, '/');
    }
    if (!eglctx__parse_pci(name + 1, device->pci, sizeof device->pci))
        return;
    append_pci_number(device, path, "vendor");
    append_pci_number(device, path, "device");
}

/* 0 if sysfs does not say. */
static ino_t sysfs_parent(dev_t node) {
    char path[PATH_MAX];
    struct stat parent;
    if (!resolve_in_sysfs(node, "device", path) || stat(path, &parent) != 0)
        return 0;
    return parent.st_ino;
}

/* NULL if the device is new and the listing is full. */
static struct eglctx__drm_device *find_or_add_drm_device(struct drm_listing *listing, dev_t node) {
    ino_t parent = sysfs_parent(node);
    for (size_t i = 0; i < listing->count; i++) {
        if (parent != 0 && listing->parents[i] == parent)
            return &listing->devices[i];
    }
    if (listing->count == EGLCTX_MAX_DRM_DEVICES)
        return NULL;
    struct eglctx__drm_device *device = &listing->devices[listing->count];
    listing->parents[listing->count] = parent;
    listing->count++;
    describe_drm_device(device, node);
    return device;
}

static void add_drm_node(struct drm_listing *listing, DIR *folder, const char *name) {
    bool is_card = strncmp(name, "card", 4) == 0;
    bool is_render = strncmp(name, "renderD", 7) == 0;
    if (!is_card && !is_render)
        return;
    struct stat node;
    if (fstatat(dirfd(folder), name, &node, 0) != 0)
        return;
    struct eglctx__drm_device *device = find_or_add_drm_device(listing, node.st_rdev);
    if (!device)
        return;
    char connector[PATH_MAX]; /* such as card0-HDMI-A-1 */
    if (is_card && find_in_sysfs(node.st_rdev, ".", "card", connector))
        device->has_outputs = true;
    char *path = is_card ? device->card : device->render;
    if (*path == '\0')
        eglctx__append(path, sizeof device->card, "/dev/dri/%s", name);
}

/* By length first, so that card2 comes before card10. */
static int compare_drm_devices(const void *a, const void *b) {
    const struct eglctx__drm_device *left = a;
    const struct eglctx__drm_device *right = b;
    int order = (int)strlen(left->card) - (int)strlen(right->card);
    if (order == 0)
        order = strcmp(left->card, right->card);
    if (order == 0)
        order = strcmp(left->render, right->render);
    return order;
}

size_t eglctx__list_drm_devices(struct eglctx__drm_device devices[EGLCTX_MAX_DRM_DEVICES]) {
    DIR *folder = opendir("/dev/dri");
    if (!folder)
        return 0;
    struct drm_listing listing = {.devices = devices};
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        add_drm_node(&listing, folder, entry->d_name);
    closedir(folder);
    qsort(devices, listing.count, sizeof *devices, compare_drm_devices);
    return listing.count;
}

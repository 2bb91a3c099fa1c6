/* /dev/dri and its part of /sys come from the folder TEST_DEVICE_TREE, if that is set. The shim has
 * only one node, so a descriptor of the second GPU is one of the first that has O_APPEND. */
#include "kernel.h"

#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define NEXT(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define IN_TREE(path) move_into_tree(path, (char[PATH_MAX]){0})

/* The C library's headers give these parameters reserved names. */
/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

enum { DRM_MAJOR = 226, FIRST_MINOR = 128 };

static const char *const nodes[] = {"/dev/dri/renderD128", "/dev/dri/renderD129"};

static bool starts_with(const char *text, const char *start) {
    return text && strncmp(text, start, strlen(start)) == 0;
}

static const char *move_into_tree(const char *path, char moved[PATH_MAX]) {
    const char *tree = getenv("TEST_DEVICE_TREE");
    if (!tree || !(starts_with(path, "/dev/dri") || starts_with(path, "/sys/dev/char/226:")))
        return path;
    (void)snprintf(moved, PATH_MAX, "%s%s", tree, path);
    return moved;
}

/* -1 if the path is no node. */
static int gpu_at(const char *path) {
    for (int gpu = 0; gpu < 2; gpu++) {
        if (starts_with(path, nodes[gpu]))
            return gpu;
    }
    return -1;
}

int gpu_of(int fd) {
    return fcntl(fd, F_GETFL) & O_APPEND ? 1 : 0;
}

int open(const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    int mode = va_arg(arguments, int);
    va_end(arguments);

    int gpu = gpu_at(path);
    if (gpu < 0)
        return NEXT(open)(IN_TREE(path), flags, mode);
    if (access(path, R_OK | W_OK) != 0)
        return -1;
    int fd = NEXT(open)(nodes[0], flags, mode);
    if (gpu == 1)
        fcntl(fd, F_SETFL, O_APPEND);
    simulated_kernel.opens[gpu]++;
    return fd;
}

int stat(const char *path, struct stat *file) {
    int result = NEXT(stat)(IN_TREE(path), file);
    int gpu = gpu_at(path);
    if (result == 0 && gpu >= 0) {
        file->st_mode = S_IFCHR | 0666;
        file->st_rdev = makedev(DRM_MAJOR, (unsigned)(FIRST_MINOR + gpu));
    }
    return result;
}

int fstat(int fd, struct stat *file) {
    int result = NEXT(fstat)(fd, file);
    if (result == 0 && major(file->st_rdev) == DRM_MAJOR)
        file->st_rdev = makedev(DRM_MAJOR, (unsigned)(FIRST_MINOR + gpu_of(fd)));
    return result;
}

int fstatat(int folder, const char *name, struct stat *file, int flags) {
    if (!starts_with(name, "renderD"))
        return NEXT(fstatat)(folder, name, file, flags);
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "/dev/dri/%s", name);
    return stat(path, file);
}

int access(const char *path, int mode) {
    return NEXT(access)(IN_TREE(path), mode);
}

DIR *opendir(const char *path) {
    return NEXT(opendir)(IN_TREE(path));
}

FILE *fopen(const char *path, const char *mode) {
    return NEXT(fopen)(IN_TREE(path), mode);
}

ssize_t readlink(const char *path, char *target, size_t size) {
    return NEXT(readlink)(IN_TREE(path), target, size);
}

char *realpath(const char *path, char *resolved) {
    return NEXT(realpath)(IN_TREE(path), resolved);
}

/* ---- The names that large-file and fortified builds call instead ---- */

int open64(const char *path, int flags, ...) __attribute__((alias("open")));
FILE *fopen64(const char *path, const char *mode) __attribute__((alias("fopen")));

int __open_2(const char *path, int flags) {
    return open(path, flags, 0);
}

int __open64_2(const char *path, int flags) {
    return open(path, flags, 0);
}

int stat64(const char *path, struct stat64 *file) {
    return stat(path, (struct stat *)file);
}

int fstat64(int fd, struct stat64 *file) {
    return fstat(fd, (struct stat *)file);
}

int fstatat64(int folder, const char *name, struct stat64 *file, int flags) {
    return fstatat(folder, name, (struct stat *)file, flags);
}

ssize_t __readlink_chk(const char *path, char *target, size_t size, size_t room) {
    (void)room;
    return readlink(path, target, size);
}

char *__realpath_chk(const char *path, char *resolved, size_t room) {
    (void)room;
    return realpath(path, resolved);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

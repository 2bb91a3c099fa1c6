/* What can be seen of the drivers on a system with glvnd, after a failure. glvnd and Mesa silently
 * drop a driver that does not load, so this loads the usual ones again, and quotes the loader. */
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/loader.h"
#include "base/os.h"
#include "base/system_names.h"
#include "base/text.h"

#define MESA_VENDOR "libEGL_mesa.so.0"
#define NVIDIA_VENDOR "libEGL_nvidia.so.0"
#define NVIDIA_CONTROL_NODE "/dev/nvidiactl"

enum load_result { LOADS, IS_BROKEN, IS_MISSING };

/* This loads with RTLD_NOW, as Mesa does, so that an undefined symbol is a failure too. */
static enum load_result describe_if_broken(const char *name, char *text, size_t size) {
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (library)
        return LOADS;
    char words[EGLCTX_REASON_SIZE] = "";
    eglctx__append(words, sizeof words, "%s", dlerror());
    if (eglctx__library_is_missing(name, words))
        return IS_MISSING;
    eglctx__append(text, size, "; %s does not load (%s)", name, words);
    return IS_BROKEN;
}

/* ---- Mesa ---- */

/* Before 24.2, Mesa keeps its drivers apart. They are one file under many names, so whatever keeps
 * the software driver from loading keeps them all. */
static void describe_dri_drivers(char *text, size_t size) {
    char path[EGLCTX_SHORT_PATH];
    char setting[EGLCTX_SHORT_PATH];
    if (eglctx__find_loaded_path("libgallium-", path) ||
        !eglctx__find_loaded_path("libEGL_mesa.so", path))
        return;
    eglctx__keep_folder(path);
    eglctx__append(path, sizeof path, "/dri");
    if (eglctx__os_getenv("LIBGL_DRIVERS_PATH", setting, sizeof setting))
        eglctx__utf8_copy(path, strcspn(setting, ":") + 1, setting);
    eglctx__append(path, sizeof path, "/swrast_dri.so");
    if (describe_if_broken(path, text, size) == IS_MISSING)
        eglctx__append(text, size, "; there is no %s (" EGLCTX_DRIVER_SOURCE ")", path);
}

static void describe_mesa(enum eglctx__lack lack, char *text, size_t size) {
    enum load_result vendor = describe_if_broken(MESA_VENDOR, text, size);
    if (lack == EGLCTX_LACKS_VENDOR && vendor == IS_MISSING)
        eglctx__append(text, size, "; Mesa's is not installed (" EGLCTX_MESA_SOURCE ")");
    if (lack == EGLCTX_LACKS_VENDOR && vendor == LOADS)
        eglctx__append(text, size,
                       "; " MESA_VENDOR " loads, but glvnd takes only what a JSON file names, "
                       "usually in " EGLCTX_VENDOR_FOLDER);
    if (lack == EGLCTX_LACKS_DRIVER)
        describe_dri_drivers(text, size);
}

/* ---- NVIDIA ---- */

/* Opens NVIDIA's JSON file, if it is where glvnd looks. */
static FILE *open_nvidia_json(void) {
    char list[PATH_MAX];
    bool lists_files = eglctx__os_getenv("__EGL_VENDOR_LIBRARY_FILENAMES", list, sizeof list);
    if (!lists_files && !eglctx__os_getenv("__EGL_VENDOR_LIBRARY_DIRS", list, sizeof list))
        eglctx__append(list, sizeof list, EGLCTX_LOCAL_VENDOR_FOLDER ":" EGLCTX_VENDOR_FOLDER);
    char *rest = NULL;
    for (char *item = strtok_r(list, ":", &rest); item; item = strtok_r(NULL, ":", &rest)) {
        char path[EGLCTX_SHORT_PATH] = "";
        eglctx__append(path, sizeof path, "%s%s", item, lists_files ? "" : "/10_nvidia.json");
        FILE *json = strstr(eglctx__file_name(path), "nvidia") ? fopen(path, "re") : NULL;
        if (json)
            return json;
    }
    return NULL;
}

/* Where the library lies outside the loader's folders, as on NixOS, only that file leads to it. */
static enum load_result load_nvidia_library(FILE *json, char *text, size_t size) {
    char quoted[EGLCTX_SHORT_PATH];
    while (json && fscanf(json, "%*[^\"]\"%1023[^\"]\"", quoted) == 1) {
        if (strstr(quoted, "libEGL_nvidia"))
            return describe_if_broken(quoted, text, size);
    }
    return describe_if_broken(NVIDIA_VENDOR, text, size);
}

/* A container can be given any one of the three parts without the others. */
static void describe_nvidia(char *text, size_t size) {
    FILE *json = open_nvidia_json();
    bool has_json = json != NULL;
    bool has_library = load_nvidia_library(json, text, size) != IS_MISSING;
    if (json)
        (void)fclose(json);
    int node_error = access(NVIDIA_CONTROL_NODE, R_OK | W_OK) == 0 ? 0 : errno;
    if (!has_library && !has_json && node_error == ENOENT)
        return;

    if (!has_library)
        eglctx__append(text, size,
                       "; NVIDIA's library " NVIDIA_VENDOR " is missing (in a container, add "
                       "\"graphics\" to NVIDIA_DRIVER_CAPABILITIES)");
    if (!has_json)
        eglctx__append(text, size,
                       "; NVIDIA's JSON file is missing (10_nvidia.json, usually "
                       "in " EGLCTX_VENDOR_FOLDER ")");
    if (node_error)
        eglctx__append(text, size, "; NVIDIA's device nodes are %s (" NVIDIA_CONTROL_NODE ": %s)",
                       node_error == ENOENT ? "missing" : "out of reach", strerror(node_error));
}

/* ---- All of it ---- */

/* Conda and AppImages bring their own glvnd and Mesa, which may lack what the system's have. */
static void describe_if_foreign(const char *name, char *text, size_t size) {
    char path[EGLCTX_SHORT_PATH];
    if (!eglctx__find_loaded_path(name, path) || strstr(text, path))
        return;
    if (!eglctx__skip_prefix(path, "/usr/lib") && !eglctx__skip_prefix(path, "/lib"))
        eglctx__append(text, size, "; the process has loaded %s", path);
}

void eglctx__describe_installation(enum eglctx__lack lack, char *text, size_t size) {
    describe_if_foreign(EGLCTX_SYSTEM_LIBRARY, text, size);
    describe_if_foreign(MESA_VENDOR, text, size);
    if (lack == EGLCTX_LACKS_FEATURE)
        return;
    describe_mesa(lack, text, size);
    describe_nvidia(text, size);
    if (access("/dev/dri", R_OK | X_OK) != 0 && errno != ENOENT)
        eglctx__append(text, size, "; /dev/dri cannot be read (%s)", strerror(errno));
}

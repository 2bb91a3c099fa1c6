/* What is wrong with the drivers on a system with glvnd. glvnd and Mesa silently drop a driver that
 * does not load, so this loads it again to learn why. */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/loader.h"
#include "base/os.h"
#include "base/system_names.h"
#include "base/text.h"

#define VENDOR_FOLDERS EGLCTX_LOCAL_VENDOR_FOLDER ":" EGLCTX_VENDOR_FOLDER
#define MESA_VENDOR "libEGL_mesa.so.0"
#define NVIDIA_VENDOR "libEGL_nvidia.so.0"
#define NVIDIA_CONTROL_NODE "/dev/nvidiactl"

/* Takes the next item of a list such as PATH. False at its end. */
static bool take_list_item(const char **list, char item[EGLCTX_SHORT_PATH]) {
    *list += strspn(*list, ":");
    size_t length = strcspn(*list, ":");
    item[0] = '\0';
    eglctx__append(item, EGLCTX_SHORT_PATH, "%.*s", (int)length, *list);
    *list += length;
    return length > 0;
}

/* This loads with RTLD_NOW, as Mesa does, so that an undefined symbol is a failure too. */
static bool describe_load_failure(const char *name, char *text, size_t size) {
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (library)
        return false;
    char words[EGLCTX_REASON_SIZE] = "";
    eglctx__append(words, sizeof words, "%s", dlerror());
    eglctx__append(text, size, "; %s does not load (%s)", name, words);
    eglctx__describe_shadowing(words, text, size);
    return true;
}

/* The "library_path" of one of glvnd's JSON files. */
static bool read_vendor_library(int file, char library[EGLCTX_SHORT_PATH]) {
    static const char key[] = "\"library_path\"";
    char json[2048] = "";
    ssize_t length = read(file, json, sizeof json - 1);
    const char *found = length > 0 ? strstr(json, key) : NULL;
    const char *quote = found ? strchr(found + strlen(key), '"') : NULL;
    if (!quote)
        return false;
    library[0] = '\0';
    eglctx__append(library, EGLCTX_SHORT_PATH, "%.*s", (int)strcspn(quote + 1, "\""), quote + 1);
    return library[0] != '\0';
}

struct vendor_survey {
    char *text;
    size_t size;
    int registered, broken;
    bool has_nvidia, nvidia_loads;
};

static void note_unreadable(struct vendor_survey *survey, const char *path, int error) {
    if (error == ENOENT || error == ENOTDIR)
        return;
    eglctx__append(survey->text, survey->size, "; %s cannot be read (%s)", path, strerror(error));
    survey->broken++;
}

static void survey_vendor_file(struct vendor_survey *survey, const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        note_unreadable(survey, path, errno);
        return;
    }
    char library[EGLCTX_SHORT_PATH];
    bool names_library = read_vendor_library(file, library);
    close(file);
    if (!names_library)
        return;
    survey->registered++;
    bool is_broken = describe_load_failure(library, survey->text, survey->size);
    survey->broken += is_broken;
    if (eglctx__skip_prefix(eglctx__file_name(library), "libegl_nvidia")) {
        survey->has_nvidia = true;
        survey->nvidia_loads |= !is_broken;
    }
}

static void survey_vendor_folder(struct vendor_survey *survey, const char *folder) {
    DIR *files = opendir(folder);
    if (!files) {
        note_unreadable(survey, folder, errno);
        return;
    }
    for (const struct dirent *file = readdir(files); file; file = readdir(files)) {
        const char *extension = strrchr(file->d_name, '.');
        if (!extension || strcmp(extension, ".json") != 0)
            continue;
        char path[EGLCTX_SHORT_PATH] = "";
        eglctx__append(path, sizeof path, "%s/%s", folder, file->d_name);
        survey_vendor_file(survey, path);
    }
    closedir(files);
}

/* Looks in the same places as glvnd, in the same order. */
static struct vendor_survey survey_vendors(char *text, size_t size) {
    struct vendor_survey survey = {.size = size};
    survey.text = text;
    char setting[PATH_MAX];
    char item[EGLCTX_SHORT_PATH];
    const char *list = setting;
    if (eglctx__os_getenv("__EGL_VENDOR_LIBRARY_FILENAMES", setting, sizeof setting)) {
        while (take_list_item(&list, item))
            survey_vendor_file(&survey, item);
        return survey;
    }
    if (!eglctx__os_getenv("__EGL_VENDOR_LIBRARY_DIRS", setting, sizeof setting))
        list = VENDOR_FOLDERS;
    while (take_list_item(&list, item))
        survey_vendor_folder(&survey, item);
    return survey;
}

void eglctx__describe_broken_vendors(char *text, size_t size) {
    (void)survey_vendors(text, size);
}

static bool library_is_there(const char *name) {
    return dlopen(name, RTLD_LAZY | RTLD_LOCAL) || !eglctx__library_is_missing(name, dlerror());
}

void eglctx__describe_missing_vendor(const char *egl_name, char *text, size_t size) {
    struct vendor_survey survey = survey_vendors(text, size);
    if (survey.broken > 0)
        return;
    if (survey.registered > 0) { /* so this is another glvnd, which looks elsewhere */
        char path[EGLCTX_SHORT_PATH];
        eglctx__append(text, size, "; it does not take the vendors that the system registers");
        if (eglctx__find_loaded_path(eglctx__file_name(egl_name), path))
            eglctx__describe_shadowing(path, text, size);
    } else if (library_is_there(MESA_VENDOR)) {
        eglctx__append(text, size,
                       "; Mesa's (" EGLCTX_MESA_SOURCE
                       ") is there, but glvnd finds no JSON file that "
                       "names it, as one in " EGLCTX_VENDOR_FOLDER " should");
    } else {
        eglctx__append(text, size, "; install one (" EGLCTX_MESA_SOURCE ")");
    }
}

static bool find_dri_driver(const char *folders, const char *driver, char path[EGLCTX_SHORT_PATH]) {
    while (take_list_item(&folders, path)) {
        eglctx__append(path, EGLCTX_SHORT_PATH, "/%s_dri.so", driver);
        if (access(path, F_OK) == 0)
            return true;
    }
    return false;
}

/* Before 24.2, Mesa keeps its drivers apart. They are one file under many names, so whatever keeps
 * the software driver from loading keeps them all. */
static void describe_dri_drivers(const char *vendor_path, bool is_angle, char *text, size_t size) {
    char usual[EGLCTX_SHORT_PATH] = "";
    eglctx__append(usual, sizeof usual, "%s", vendor_path);
    eglctx__keep_folder(usual);
    eglctx__append(usual, sizeof usual, "/dri");
    char setting[PATH_MAX];
    bool is_set = eglctx__os_getenv("LIBGL_DRIVERS_PATH", setting, sizeof setting);

    char path[EGLCTX_SHORT_PATH];
    if (find_dri_driver(is_set ? setting : usual, "swrast", path)) {
        if (!describe_load_failure(path, text, size) && !is_angle)
            eglctx__append(text, size, "; Mesa's drivers are there and load, but none would start");
    } else if (find_dri_driver(usual, "swrast", path)) {
        eglctx__append(text, size,
                       "; Mesa's drivers (" EGLCTX_DRIVER_SOURCE ") are in %s, but it is told to "
                       "look elsewhere",
                       usual);
    } else {
        eglctx__append(text, size, "; install Mesa's drivers (" EGLCTX_DRIVER_SOURCE ")");
    }
}

void eglctx__describe_failed_driver(bool is_angle, char *text, size_t size) {
    char path[EGLCTX_SHORT_PATH];
    eglctx__describe_broken_vendors(text, size);
    bool has_drivers_inside = eglctx__find_loaded_path("libgallium-", path);
    if (!has_drivers_inside && eglctx__find_loaded_path("libEGL_mesa.so", path))
        describe_dri_drivers(path, is_angle, text, size);
}

/* ---- GPUs that are out of reach ---- */

static bool has_nvidia_gpu_node(void) {
    DIR *files = opendir("/dev");
    if (!files)
        return false;
    bool is_found = false;
    for (const struct dirent *file = readdir(files); file && !is_found; file = readdir(files)) {
        const char *number = eglctx__skip_prefix(file->d_name, "nvidia");
        is_found = number && eglctx__read_number(&number, 10) >= 0;
    }
    closedir(files);
    return is_found;
}

/* A container can be given any one of the three parts without the others. */
static void describe_nvidia_parts(char *text, size_t size) {
    char unused[2] = "";
    struct vendor_survey survey = survey_vendors(unused, sizeof unused);
    bool has_library = survey.nvidia_loads || library_is_there(NVIDIA_VENDOR);
    int node_error = access(NVIDIA_CONTROL_NODE, R_OK | W_OK) == 0 ? 0 : errno;
    bool has_gpu_node = has_nvidia_gpu_node();
    if (!has_library && !survey.has_nvidia && node_error == ENOENT && !has_gpu_node)
        return;

    if (!has_library)
        eglctx__append(text, size,
                       "; NVIDIA's library " NVIDIA_VENDOR " is missing (in a container, add "
                       "\"graphics\" to NVIDIA_DRIVER_CAPABILITIES)");
    if (!survey.has_nvidia)
        eglctx__append(text, size,
                       "; NVIDIA's JSON file is missing (glvnd finds none that names " NVIDIA_VENDOR
                       ", as " EGLCTX_VENDOR_FOLDER "/10_nvidia.json should)");
    if (node_error == ENOENT || !has_gpu_node)
        eglctx__append(text, size,
                       "; NVIDIA's device nodes are missing (" NVIDIA_CONTROL_NODE
                       " and /dev/nvidia0: "
                       "load the kernel module, or pass the GPU into the container)");
    else if (node_error)
        eglctx__append(text, size,
                       "; NVIDIA's device node " NVIDIA_CONTROL_NODE " cannot be opened (%s)",
                       strerror(node_error));
}

void eglctx__describe_missing_gpu(char *text, size_t size) {
    DIR *nodes = opendir("/dev/dri");
    if (nodes)
        closedir(nodes);
    else if (errno != ENOENT)
        eglctx__append(text, size, "; /dev/dri cannot be read (%s)", strerror(errno));
    describe_nvidia_parts(text, size);
}

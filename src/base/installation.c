/* What is wrong with the drivers on a system with glvnd. glvnd and Mesa silently drop a driver that
 * does not load, so this loads it again to learn why. */
#include <dirent.h>
#include <dlfcn.h>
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
static bool read_vendor_library(const char *path, char library[EGLCTX_SHORT_PATH]) {
    static const char key[] = "\"library_path\"";
    char json[2048] = "";
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    ssize_t length = read(file, json, sizeof json - 1);
    close(file);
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
};

static void survey_vendor_file(struct vendor_survey *survey, const char *path) {
    char library[EGLCTX_SHORT_PATH];
    if (!read_vendor_library(path, library))
        return;
    survey->registered++;
    if (describe_load_failure(library, survey->text, survey->size))
        survey->broken++;
}

static void survey_vendor_folder(struct vendor_survey *survey, const char *folder) {
    DIR *files = opendir(folder);
    if (!files)
        return;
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

static bool mesa_vendor_is_there(void) {
    if (dlopen(MESA_VENDOR, RTLD_LAZY | RTLD_LOCAL))
        return true;
    return strncmp(dlerror(), MESA_VENDOR, strlen(MESA_VENDOR)) != 0;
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
    } else if (mesa_vendor_is_there()) {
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

#include "display/library.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/system_names.h"
#include "base/text.h"

/* ---- Finding devices, without opening any ---- */

/* Like the record of its library, a list outlives eglctx_shutdown. */
static struct eglctx__device_list *allocate_device_list(size_t capacity) {
    return calloc(1, sizeof(struct eglctx__device_list) + capacity * sizeof(struct eglctx__device));
}

static struct eglctx__device *add_device(struct eglctx__device_list *list) {
    struct eglctx__device *device = &list->devices[list->count];
    device->index = (int)list->count;
    device->cuda_ordinal = -1;
    list->count++;
    return device;
}

static struct eglctx__device_list *list_angle_devices(const char *extensions) {
    /* The order follows ANGLE's own default on each system. */
    static const enum eglctx__angle_back_end_id windows_order[] = {
        EGLCTX_ANGLE_D3D11, EGLCTX_ANGLE_VULKAN,      EGLCTX_ANGLE_OPENGL,
        EGLCTX_ANGLE_WARP,  EGLCTX_ANGLE_SWIFTSHADER, EGLCTX_ANGLE_METAL};
    static const enum eglctx__angle_back_end_id other_order[] = {
        EGLCTX_ANGLE_METAL,  EGLCTX_ANGLE_D3D11, EGLCTX_ANGLE_OPENGL,
        EGLCTX_ANGLE_VULKAN, EGLCTX_ANGLE_WARP,  EGLCTX_ANGLE_SWIFTSHADER};
    bool on_windows = eglctx__has_word(extensions, "EGL_ANGLE_platform_angle_d3d");
    const enum eglctx__angle_back_end_id *order = on_windows ? windows_order : other_order;

    struct eglctx__device_list *list = allocate_device_list(EGLCTX_ANGLE_BACK_END_COUNT);
    if (!list)
        return NULL;
    for (size_t i = 0; i < EGLCTX_ANGLE_BACK_END_COUNT; i++) {
        const struct eglctx__angle_back_end *back_end = &eglctx__angle_back_ends[order[i]];
        if (!eglctx__has_word(extensions, back_end->extension))
            continue;
        struct eglctx__device *device = add_device(list);
        device->angle = back_end;
        device->software = back_end->device_type != 0;
        device->driver = back_end->name;
        eglctx__append(device->label, sizeof device->label, "angle:%s", back_end->name);
    }
    return list;
}

static void read_node(const struct eglctx__egl *egl, EGLDeviceEXT device, EGLint name, char *node,
                      size_t size) {
    const char *path = egl->eglQueryDeviceStringEXT(device, name);
    if (path)
        eglctx__append(node, size, "%s", path);
}

static void read_egl_device(const struct eglctx__egl *egl, struct eglctx__device *device) {
    const char *extensions = egl->eglQueryDeviceStringEXT(device->egl, EGL_EXTENSIONS);
    struct eglctx__drm_device *drm = &device->drm;
    device->extensions = extensions;
    device->software = eglctx__has_word(extensions, "EGL_MESA_device_software");
    device->is_nvidia = eglctx__has_word(extensions, "EGL_NV_device_cuda");
    if (eglctx__has_word(extensions, "EGL_EXT_device_drm"))
        read_node(egl, device->egl, EGL_DRM_DEVICE_FILE_EXT, drm->card, sizeof drm->card);
    if (eglctx__has_word(extensions, "EGL_EXT_device_drm_render_node"))
        read_node(egl, device->egl, EGL_DRM_RENDER_NODE_FILE_EXT, drm->render, sizeof drm->render);
}

static size_t query_egl_devices(const struct eglctx__egl *egl, const char *extensions,
                                EGLDeviceEXT handles[EGLCTX_MAX_DEVICES]) {
    bool offered = eglctx__has_word(extensions, "EGL_EXT_device_base") ||
                   eglctx__has_word(extensions, "EGL_EXT_device_enumeration");
    if (!offered || !egl->eglQueryDevicesEXT || !egl->eglQueryDeviceStringEXT)
        return 0;
    EGLint count = 0;
    if (!egl->eglQueryDevicesEXT(EGLCTX_MAX_DEVICES, handles, &count))
        return 0;
    return (size_t)count;
}

static bool is_same_gpu(const struct eglctx__drm_device *a, const struct eglctx__drm_device *b) {
    return eglctx__is_same_node(a->card, b->card) || eglctx__is_same_node(a->render, b->render);
}

/* Mesa lists every DRM node, also one that only NVIDIA's driver can draw on. Of two entries for one
 * GPU the first stays, as glvnd would prefer it, unless only the second is NVIDIA's. */
static void merge_egl_device(struct eglctx__device_list *list, const struct eglctx__egl *egl,
                             EGLDeviceEXT handle) {
    struct eglctx__device *added = add_device(list);
    added->egl = handle;
    read_egl_device(egl, added);
    for (struct eglctx__device *known = list->devices; known != added; known++) {
        if (known->software || added->software || !is_same_gpu(&known->drm, &added->drm))
            continue;
        EGLDeviceEXT twin = handle;
        if (added->is_nvidia && !known->is_nvidia) {
            twin = known->egl;
            added->index = known->index;
            *known = *added;
        }
        known->twin = twin;
        *added = (struct eglctx__device){0};
        list->count--;
        return;
    }
}

static void merge_drm_device(struct eglctx__device_list *list,
                             const struct eglctx__drm_device *drm) {
    bool is_known = false;
    for (size_t i = 0; i < list->count; i++) {
        struct eglctx__drm_device *known = &list->devices[i].drm;
        if (is_same_gpu(known, drm)) {
            *known = *drm;
            is_known = true;
        }
    }
    if (!is_known && list->count < EGLCTX_MAX_DEVICES)
        add_device(list)->drm = *drm;
}

/* Where /dev/dri is closed to the user, NVIDIA's driver names no node for its GPUs. The entries
 * that only have a node of its kernel driver are then the same GPUs again. */
static void drop_nvidias_twins(struct eglctx__device_list *list) {
    bool lacks_node = false;
    for (size_t i = 0; i < list->count; i++)
        lacks_node |= list->devices[i].is_nvidia && !*eglctx__device_node(&list->devices[i]);
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        struct eglctx__device device = list->devices[i];
        if (lacks_node && !device.is_nvidia && strcmp(device.drm.driver, "nvidia") == 0)
            continue;
        device.index = (int)kept;
        list->devices[kept] = device;
        kept++;
    }
    list->count = kept;
}

static void label_device(struct eglctx__device *device) {
    const char *node = eglctx__device_node(device);
    if (*node)
        eglctx__append(device->label, sizeof device->label, "%s", node);
    else if (device->software)
        eglctx__append(device->label, sizeof device->label, "software");
    else
        eglctx__append(device->label, sizeof device->label, "%d", device->index);
}

/* Its EGL devices, then the DRM devices that it left out. `extensions` are its client extensions.
 * NULL if memory runs out. */
static struct eglctx__device_list *list_egl_devices(const struct eglctx__egl *egl,
                                                    const char *extensions) {
    EGLDeviceEXT handles[EGLCTX_MAX_DEVICES];
    struct eglctx__drm_device drm[EGLCTX_MAX_DRM_DEVICES];
    size_t egl_count = query_egl_devices(egl, extensions, handles);
    size_t drm_count = eglctx__list_drm_devices(drm);
    struct eglctx__device_list *list = allocate_device_list(egl_count + drm_count);
    if (!list)
        return NULL;
    for (size_t i = 0; i < egl_count; i++)
        merge_egl_device(list, egl, handles[i]);
    for (size_t i = 0; i < drm_count; i++)
        merge_drm_device(list, &drm[i]);
    drop_nvidias_twins(list);
    for (size_t i = 0; i < list->count; i++)
        label_device(&list->devices[i]);
    return list;
}

/* ---- Questions that start a device's driver ---- */

struct eglctx__device eglctx__ask_device(const struct eglctx__library *library,
                                         const struct eglctx__device *listed, unsigned questions) {
    const struct eglctx__egl *egl = &library->egl;
    struct eglctx__device device = *listed;
    bool has_id = eglctx__has_word(device.extensions, "EGL_EXT_device_persistent_id");
    EGLAttrib ordinal = -1;
    if (questions & EGLCTX_ASK_CUDA_ORDINAL && device.is_nvidia && egl->eglQueryDeviceAttribEXT &&
        egl->eglQueryDeviceAttribEXT(device.egl, EGL_CUDA_DEVICE_NV, &ordinal))
        device.cuda_ordinal = (int)ordinal;

    unsigned char uuid[EGLCTX_UUID_BYTES];
    EGLint size = 0;
    if (questions & EGLCTX_ASK_UUID && has_id && egl->eglQueryDeviceBinaryEXT &&
        egl->eglQueryDeviceBinaryEXT(device.egl, EGL_DEVICE_UUID_EXT, sizeof uuid, uuid, &size) &&
        size == EGLCTX_UUID_BYTES)
        eglctx__format_uuid(uuid, device.uuid);

    if (questions & EGLCTX_ASK_NAMES && has_id)
        device.driver = egl->eglQueryDeviceStringEXT(device.egl, EGL_DRIVER_NAME_EXT);
    if (questions & EGLCTX_ASK_NAMES &&
        eglctx__has_word(device.extensions, "EGL_EXT_device_query_name")) {
        device.name = egl->eglQueryDeviceStringEXT(device.egl, EGL_RENDERER_EXT);
        device.vendor = egl->eglQueryDeviceStringEXT(device.egl, EGL_VENDOR);
    }
    return device;
}

bool eglctx__is_selected(const struct eglctx__library *library, const struct eglctx__device *device,
                         const struct eglctx__selector *selector) {
    unsigned questions = 0;
    if (selector->kind == EGLCTX_SELECT_CUDA)
        questions = EGLCTX_ASK_CUDA_ORDINAL;
    if (selector->kind == EGLCTX_SELECT_UUID)
        questions = EGLCTX_ASK_UUID;
    const struct eglctx__device answers = eglctx__ask_device(library, device, questions);
    return eglctx__selector_matches(selector, &answers);
}

/* ---- Libraries ---- */

static eglctx__mutex libraries_lock;
static struct eglctx__library *libraries;

struct egl_function {
    const char *name;
    size_t offset; /* in struct eglctx__egl */
};

#define EGL_FUNCTION(type, name, parameters) {#name, offsetof(struct eglctx__egl, name)},
static const struct egl_function core_egl_functions[] = {EGLCTX_EGL_CORE(EGL_FUNCTION)};
static const struct egl_function optional_egl_functions[] = {EGLCTX_EGL_OPTIONAL(EGL_FUNCTION)};

static bool load_egl_function(struct eglctx__library *library, struct egl_function function) {
    eglctx_proc address =
        library->linked ? NULL : eglctx__find_symbol(library->handle, function.name);
    if (!address && library->egl.eglGetProcAddress)
        address = library->egl.eglGetProcAddress(function.name);
    if (!address) /* a linked EGL's eglGetProcAddress need not know itself */
        return library->linked &&
               function.offset == offsetof(struct eglctx__egl, eglGetProcAddress);
    memcpy((char *)&library->egl + function.offset, &address, sizeof address);
    return true;
}

static eglctx_result read_library(struct eglctx__library *library) {
    library->egl.eglGetProcAddress = library->linked;
    library->handle = library->linked ? library : eglctx__load_egl(library->name);
    if (!library->handle)
        return EGLCTX_ERROR_NO_DRIVER;
    for (size_t i = 0; i < EGLCTX_COUNT(core_egl_functions); i++) {
        if (!load_egl_function(library, core_egl_functions[i]))
            return eglctx__fail(EGLCTX_ERROR_NO_DRIVER,
                                "%s is not an EGL library (it has no %s); name a real one",
                                library->name, core_egl_functions[i].name);
    }
    /* A program may link to the system's EGL, and name it elsewhere. That is still one library. */
    const struct eglctx__library *system = library->linked ? eglctx__loaded_system_library() : NULL;
    if (system && system->egl.eglMakeCurrent == library->egl.eglMakeCurrent)
        library->handle = system->handle;

    library->extensions = library->egl.eglQueryString(NULL, EGL_EXTENSIONS);
    if (!library->extensions)
        (void)library->egl.eglGetError();
    else if (*library->extensions == '\0') /* glvnd, with no vendor behind it */
        return eglctx__fail(EGLCTX_ERROR_NO_DRIVER, "%s has no vendor driver", library->name);
    /* Android's loader names ANGLE's platform too, but no back end of it. */
    library->is_angle = eglctx__has_word(library->extensions, "EGL_ANGLE_platform_angle") &&
                        strstr(library->extensions, "EGL_ANGLE_platform_angle_");
    const struct eglctx__driver driver = {.is_angle = library->is_angle,
                                          .client_extensions = library->extensions};
    library->quirks = eglctx__find_quirks(&driver);
    for (size_t i = 0; i < EGLCTX_COUNT(optional_egl_functions); i++)
        (void)load_egl_function(library, optional_egl_functions[i]);
    return EGLCTX_OK;
}

const char *eglctx__library_name(const eglctx_desc *desc, size_t index) {
    const char *name = desc->egl_libraries[index];
    if (desc->egl_get_proc_address)
        return "egl_get_proc_address";
    if (!name || eglctx__means_default(name) || eglctx__is_name(name, "system"))
        return EGLCTX_SYSTEM_LIBRARY;
    return name;
}

/* Returns the listed library of this name and function. If there is none, it lists and returns
 * `loaded`, which may be NULL. */
static struct eglctx__library *find_or_list_library(const char *name, eglctx__finder *linked,
                                                    struct eglctx__library *loaded) {
    eglctx__os_lock(&libraries_lock);
    struct eglctx__library *library = libraries;
    while (library && (library->linked != linked || strcmp(library->name, name) != 0))
        library = library->next;
    if (!library && loaded) {
        loaded->next = libraries;
        libraries = loaded;
        library = loaded;
    }
    eglctx__os_unlock(&libraries_lock);
    return library;
}

static eglctx_result load_library(const char *file_name, eglctx__finder *linked,
                                  struct eglctx__library **out) {
    *out = find_or_list_library(file_name, linked, NULL);
    if (*out)
        return EGLCTX_OK;

    /* The record outlives eglctx_shutdown, so it cannot come from the program's allocator. */
    size_t size = strlen(file_name) + 1;
    struct eglctx__library *loaded = calloc(1, sizeof *loaded + size);
    if (!loaded)
        return eglctx__fail_out_of_memory();
    memcpy(loaded->name, file_name, size);
    loaded->linked = linked;
    eglctx_result result = read_library(loaded);
    if (!result)
        *out = find_or_list_library(file_name, linked, loaded);
    if (*out != loaded) /* it failed, or another thread was quicker */
        free(loaded);
    return result;
}

eglctx_result eglctx__load_library(const eglctx_desc *desc, size_t index,
                                   struct eglctx__library **out) {
    return load_library(eglctx__library_name(desc, index), desc->egl_get_proc_address, out);
}

/* It is asked while other failures are cleaned up, so it leaves the error message alone. */
struct eglctx__library *eglctx__loaded_system_library(void) {
    if (!eglctx__system_egl_is_loaded())
        return NULL;
    char message[EGLCTX_MESSAGE_SIZE];
    size_t size = strlen(eglctx_error_message()) + 1;
    memcpy(message, eglctx_error_message(), size);
    struct eglctx__library *system = NULL;
    if (load_library(EGLCTX_SYSTEM_LIBRARY, NULL, &system))
        eglctx__set_message(message);
    return system;
}

static bool has_library(const struct eglctx__loaded_libraries *loaded,
                        const struct eglctx__library *library) {
    for (size_t i = 0; i < loaded->count; i++) {
        if (loaded->libraries[i]->handle == library->handle)
            return true;
    }
    return false;
}

static void add_loaded_libraries(struct eglctx__loaded_libraries *loaded, bool are_layered) {
    for (struct eglctx__library *library = libraries; library; library = library->next) {
        if (eglctx__binds_native_context(library) != are_layered || has_library(loaded, library) ||
            loaded->count == EGLCTX_MAX_LOADED)
            continue;
        loaded->libraries[loaded->count] = library;
        loaded->count++;
    }
}

struct eglctx__loaded_libraries eglctx__loaded_libraries(void) {
    struct eglctx__loaded_libraries loaded = {0};
    (void)eglctx__loaded_system_library(); /* which lists it */
    eglctx__os_lock(&libraries_lock);
    add_loaded_libraries(&loaded, true);
    add_loaded_libraries(&loaded, false);
    eglctx__os_unlock(&libraries_lock);
    return loaded;
}

void eglctx__outdate_devices(void) {
    eglctx__os_lock(&libraries_lock);
    for (struct eglctx__library *library = libraries; library; library = library->next)
        library->knows_devices = false;
    eglctx__os_unlock(&libraries_lock);
}

const struct eglctx__device_list *eglctx__library_devices(struct eglctx__library *library) {
    if (library->knows_devices)
        return library->devices;
    struct eglctx__device_list *list = library->is_angle
                                           ? list_angle_devices(library->extensions)
                                           : list_egl_devices(&library->egl, library->extensions);
    if (!list) {
        eglctx__fail_out_of_memory();
        return NULL;
    }

    /* Displays may point into the old list, so it stays. Only a change of GPUs adds another. */
    eglctx__os_lock(&libraries_lock);
    struct eglctx__device_list *old = library->devices;
    if (old && old->count == list->count &&
        memcmp((const char *)old->devices, list->devices, old->count * sizeof *old->devices) == 0) {
        free(list);
    } else {
        list->older = old;
        library->devices = list;
    }
    library->knows_devices = true;
    eglctx__os_unlock(&libraries_lock);
    return library->devices;
}

eglctx_result eglctx__library_fail(const struct eglctx__library *library, eglctx_result result,
                                   const char *call) {
    return eglctx__fail_egl(result, call, library->egl.eglGetError());
}

/* The public list of devices. Most drivers give a device's name only through a context on it. */
#include <string.h>

#include "alloc.h"
#include "negotiate.h"
#include "text.h"

struct listed_device {
    eglctx_device device;
    struct eglctx__device known;
    char name[160], vendor[64], problem[320];
};

static void note_renderer(void *user, const eglctx_info *info) {
    struct listed_device *listed = user;
    eglctx__utf8_copy(listed->name, sizeof listed->name, info->gl_renderer);
    eglctx__utf8_copy(listed->vendor, sizeof listed->vendor, info->gl_vendor);
    listed->device.software = !(info->flags & EGLCTX_HARDWARE);
}

static eglctx_result describe_device(const struct eglctx__library *library,
                                     struct listed_device *listed) {
    const struct eglctx__device *known = &listed->known;
    listed->device = (eglctx_device){.name = listed->name,
                                     .vendor = listed->vendor,
                                     .driver = known->driver ? known->driver : known->drm.driver,
                                     .card_node = known->drm.card,
                                     .render_node = known->drm.render,
                                     .pci_address = known->drm.pci,
                                     .uuid = known->uuid,
                                     .problem = listed->problem,
                                     .index = known->index,
                                     .cuda_ordinal = known->cuda_ordinal,
                                     .software = known->software};
    eglctx__utf8_copy(listed->name, sizeof listed->name, known->name ? known->name : "");
    eglctx__utf8_copy(listed->vendor, sizeof listed->vendor, known->vendor ? known->vendor : "");
    char index[12] = "";
    eglctx__append(index, sizeof index, "%d", known->index);
    eglctx_desc desc = {.device = index, .egl_libraries = {library->name}};
    eglctx_result result = eglctx__create_briefly(&desc, note_renderer, listed);
    if (result) {
        const char *cause = eglctx__after(eglctx_error_message(), "no context: ");
        eglctx__utf8_copy(listed->problem, sizeof listed->problem,
                          cause ? cause : eglctx_error_message());
        listed->problem[strcspn(listed->problem, "\n")] = '\0';
    }
    return result == EGLCTX_ERROR_OUT_OF_MEMORY ? result : EGLCTX_OK;
}

static eglctx_result describe_devices(struct eglctx__library *library,
                                      const eglctx_device **first) {
    eglctx_result result = eglctx__library_list_devices(library);
    if (result || !library->device_count)
        return result;
    struct listed_device *list = eglctx__alloc(library->device_count * sizeof *list);
    if (!list)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    for (size_t i = 0; i < library->device_count && !result; i++) {
        list[i].known = library->devices[i];
        result = describe_device(library, &list[i]);
        if (i)
            list[i - 1].device.next = &list[i].device;
    }
    if (result)
        eglctx__free(list);
    else
        *first = &list->device;
    return result;
}

eglctx_result eglctx_list_devices(const eglctx_desc *desc, const eglctx_device **first) {
    if (!first)
        return eglctx__fail_null("first");
    *first = NULL;
    eglctx_desc libraries = {.platform = EGLCTX_PLATFORM_DEVICE};
    struct eglctx__environment storage;
    struct eglctx__library *library = NULL;
    if (desc)
        memcpy(libraries.egl_libraries, desc->egl_libraries, sizeof libraries.egl_libraries);
    eglctx_result result = eglctx__check_fork();
    if (result || (result = eglctx__apply_environment(&libraries, &storage)))
        return result;
    size_t at = 0;
    do
        result = eglctx__library_acquire(libraries.egl_libraries[at++], &library);
    while (result == EGLCTX_ERROR_NO_DRIVER && at < EGLCTX_COUNT(libraries.egl_libraries) &&
           libraries.egl_libraries[at]);
    if (!result)
        result = describe_devices(library, first);
    eglctx__library_release(library);
    return result;
}

void eglctx_free_devices(const eglctx_device *first) {
    void *list;
    memcpy(&list, &first, sizeof list); /* const only to its reader */
    eglctx__free(list);
}

/* The public list of devices. Most drivers give a device's name only through a context on it. */
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "context/context.h"
#include "negotiation/negotiation.h"

/* An eglctx_device, and the strings that it points to. */
struct listed_device {
    eglctx_device device;
    struct eglctx__device known;
    char name[160];
    char vendor[64];
    char problem[EGLCTX_CAUSE_SIZE];
};

static void copy_device(struct listed_device *listed, const struct eglctx__library *library,
                        const struct eglctx__device *device) {
    listed->known = eglctx__ask_device(
        library, device, EGLCTX_ASK_NAMES | EGLCTX_ASK_UUID | EGLCTX_ASK_CUDA_ORDINAL);
    const struct eglctx__device *known = &listed->known;
    listed->device = (eglctx_device){
        .name = listed->name,
        .vendor = listed->vendor,
        .driver = known->driver ? known->driver : known->drm.driver,
        .card_node = known->drm.card,
        .render_node = known->drm.render,
        .pci_address = known->drm.pci,
        .uuid = known->uuid,
        .problem = listed->problem,
        .index = known->index,
        .cuda_ordinal = known->cuda_ordinal,
        .software = known->software,
    };
    eglctx__utf8_copy(listed->name, sizeof listed->name, known->name);
    eglctx__utf8_copy(listed->vendor, sizeof listed->vendor, known->vendor);
}

static eglctx_result probe_device(const struct eglctx__library *library,
                                  const struct eglctx__window_maker *maker,
                                  struct listed_device *listed) {
    char index[12] = "";
    eglctx__append(index, sizeof index, "%d", listed->known.index);
    struct eglctx__request request = {
        .desc = {.device = index,
                 .egl_libraries = {library->linked ? NULL : library->name},
                 .egl_get_proc_address = library->linked,
                 .keep_current = true},
        .maker = maker,
        .is_probe = true,
    };
    eglctx_context *context = NULL;
    eglctx__clear_record();
    eglctx_result result = eglctx__negotiate(&request, &context);
    if (result) {
        const char *cause = eglctx__skip_prefix(eglctx_error_message(), "no context: ");
        eglctx__utf8_copy(listed->problem, sizeof listed->problem,
                          cause ? cause : eglctx_error_message());
        listed->problem[strcspn(listed->problem, "\n")] = '\0';
        return result;
    }
    eglctx__utf8_copy(listed->name, sizeof listed->name, context->info.gl_renderer);
    eglctx__utf8_copy(listed->vendor, sizeof listed->vendor, context->info.gl_vendor);
    listed->device.software = !(context->info.flags & EGLCTX_HARDWARE);
    eglctx_destroy(context);
    return EGLCTX_OK;
}

static eglctx_result describe_devices(struct eglctx__library *library,
                                      const struct eglctx__window_maker *maker,
                                      const eglctx_device **first) {
    const struct eglctx__device_list *known = eglctx__library_devices(library);
    if (!known)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    if (known->count == 0)
        return EGLCTX_OK;
    struct listed_device *list = eglctx__alloc(known->count * sizeof *list);
    if (!list)
        return EGLCTX_ERROR_OUT_OF_MEMORY;
    for (size_t i = 0; i < known->count; i++) {
        copy_device(&list[i], library, &known->devices[i]);
        if (i > 0)
            list[i - 1].device.next = &list[i].device;
        if (probe_device(library, maker, &list[i]) == EGLCTX_ERROR_OUT_OF_MEMORY) {
            eglctx__free(list);
            return EGLCTX_ERROR_OUT_OF_MEMORY;
        }
    }
    *first = &list->device;
    return EGLCTX_OK;
}

eglctx_result eglctx__list_devices(const eglctx_desc *desc,
                                   const struct eglctx__window_maker *maker,
                                   const eglctx_device **first) {
    struct eglctx__request request;
    if (eglctx__prepare_libraries(desc, &request))
        return EGLCTX_ERROR_INVALID;
    struct eglctx__library *library = NULL;
    eglctx_result result = EGLCTX_ERROR_NO_DRIVER;
    size_t count = eglctx__library_count(&request.desc);
    for (size_t i = 0; i < count && result == EGLCTX_ERROR_NO_DRIVER; i++)
        result = eglctx__load_library(&request.desc, i, &library);
    if (!library)
        return eglctx__explain_libraries(result, &request.desc);
    return describe_devices(library, maker, first);
}

void eglctx_free_devices(const eglctx_device *first) {
    void *list;
    memcpy(&list, &first, sizeof list); /* const only to its reader */
    eglctx__free(list);
}

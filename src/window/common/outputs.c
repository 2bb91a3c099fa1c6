#include "window/common/outputs.h"

#include "base/text.h"
#include "base/utf8.h"
#include "window/common/objects.h"

void eglctx__add_output(struct eglctx__output_list *list, eglctx_output output) {
    size_t at = list->count;
    if (at == EGLCTX_MOST_OUTPUTS)
        return;
    eglctx__utf8_copy(list->names[at], sizeof list->names[at], output.name);
    output.name = list->names[at];
    list->outputs[at] = output;
    if (at > 0)
        list->outputs[at - 1].next = &list->outputs[at];
    list->count++;
}

bool eglctx__wants_output(const struct eglctx__window *window, const char *name) {
    return *window->output && eglctx__is_name(name, window->output);
}

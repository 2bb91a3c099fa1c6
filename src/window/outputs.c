#include "window/outputs.h"

#include "base/text.h"
#include "base/utf8.h"
#include "window/connection.h"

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

eglctx_result eglctx__read_outputs(const struct eglctx__platform *platform,
                                   eglctx_result (*read)(struct eglctx__connection *connection,
                                                         struct eglctx__output_list *list),
                                   struct eglctx__output_list *list) {
    struct eglctx__connection *connection = NULL;
    eglctx_result result = eglctx__connection_open(platform, &(eglctx_desc){0}, NULL, &connection);
    if (result)
        return result;
    eglctx__connection_enter(connection);
    result = read(connection, list);
    eglctx__connection_leave(connection);
    eglctx__connection_close(connection);
    return result;
}

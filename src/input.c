#include "input.h"

#include <string.h>

#include "text.h"

/* What is owed goes first, so that an up never comes after the next down. */
static bool begin_input(struct eglctx__window *window) {
    if (!window)
        return false;
    eglctx__os_lock(&window->link->news_lock);
    eglctx__push_owed_events(window);
    return true;
}

static void end_input(struct eglctx__window *window) {
    eglctx__os_unlock(&window->link->news_lock);
}

static bool push_input(struct eglctx__window *window, eglctx_event event) {
    event.modifiers = window->news.modifiers;
    if (event.type >= EGLCTX_EVENT_MOTION) {
        event.x = window->news.x;
        event.y = window->news.y;
    }
    return eglctx__push_event(window, event);
}

void eglctx__input_modifiers(struct eglctx__window *window, uint32_t modifiers) {
    if (!begin_input(window))
        return;
    window->news.modifiers = modifiers;
    end_input(window);
}

/* An up is only ever noted as state: events.c sends one for each down that the program was told. */
static void input_switch(struct eglctx__window *window, unsigned index, bool down,
                         eglctx_event event) {
    if (!begin_input(window))
        return;
    uint8_t bit = (uint8_t)(1 << index % 8);
    uint8_t *held = &window->news.held[index / 8], *told = &window->news.told_held[index / 8];
    *held = (uint8_t)(down ? *held | bit : *held & ~bit);
    if (*told & bit && event.key)
        event.type = EGLCTX_EVENT_KEY_REPEAT;
    if (!down)
        eglctx__push_owed_events(window);
    else if ((event.key || !(*told & bit)) && push_input(window, event))
        *told |= bit;
    end_input(window);
}

void eglctx__input_key(struct eglctx__window *window, unsigned key, bool down) {
    if (key && key <= EGLCTX_KEY_MAX)
        input_switch(window, key, down,
                     (eglctx_event){.type = EGLCTX_EVENT_KEY_DOWN, .key = (eglctx_key)key});
}

void eglctx__input_button(struct eglctx__window *window, eglctx_button button, bool down) {
    input_switch(window, EGLCTX_KEY_MAX + (unsigned)button, down,
                 (eglctx_event){.type = EGLCTX_EVENT_BUTTON_DOWN, .button = button});
}

void eglctx__input_text(struct eglctx__window *window, const char *text) {
    if (!begin_input(window))
        return;
    for (size_t length; *text && (length = eglctx__utf8_length(text)); text += length) {
        eglctx_event event = {.type = EGLCTX_EVENT_TEXT};
        memcpy(event.text, text, length);
        if ((unsigned char)*text >= ' ' && *text != 0x7f)
            (void)push_input(window, event);
    }
    end_input(window);
}

void eglctx__input_position(struct eglctx__window *window, float x, float y, bool moved) {
    if (!begin_input(window))
        return;
    struct eglctx__news *news = &window->news;
    eglctx_event event = {
        .type = EGLCTX_EVENT_MOTION, .dx = moved ? x - news->x : 0, .dy = moved ? y - news->y : 0};
    bool changed = x != news->x || y != news->y;
    news->x = x;
    news->y = y;
    if (changed)
        (void)push_input(window, event);
    end_input(window);
}

void eglctx__input_delta(struct eglctx__window *window, eglctx_event_type type, float dx,
                         float dy) {
    if ((dx == 0 && dy == 0) || !begin_input(window))
        return;
    (void)push_input(window, (eglctx_event){.type = type, .dx = dx, .dy = dy});
    end_input(window);
}

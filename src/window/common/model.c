#include "window/common/model.h"

static void want_switch(struct eglctx__switch *state, bool wanted) {
    state->wanted = wanted;
    state->is_due = true;
}

static void want_restored(struct eglctx__window_model *model) {
    struct eglctx__switch *minimized = &model->minimized;

    if (minimized->wanted || minimized->reported)
        want_switch(minimized, false);
}

void eglctx__model_want_visible(struct eglctx__window_model *model, bool visible) {
    if (visible && model->visible)
        want_restored(model);
    model->visible = visible;
}

void eglctx__model_want_showing_anew(struct eglctx__window_model *model) {
    model->needs_showing_anew = true;
}

void eglctx__model_want_state(struct eglctx__window_model *model, eglctx_window_state state) {
    if (state == EGLCTX_WINDOW_MINIMIZED) {
        want_switch(&model->minimized, true);
        return;
    }
    want_restored(model);
    if (model->resizable)
        want_switch(&model->maximized, state == EGLCTX_WINDOW_MAXIMIZED);
}

struct eglctx__size eglctx__model_limit_size(const struct eglctx__window_model *model,
                                             struct eglctx__size size) {
    if (size.width < model->min_size.width)
        size.width = model->min_size.width;
    if (size.height < model->min_size.height)
        size.height = model->min_size.height;
    return size;
}

void eglctx__model_want_fullscreen(struct eglctx__window_model *model, bool fullscreen) {
    want_switch(&model->fullscreen, fullscreen);
}

void eglctx__model_want_size(struct eglctx__window_model *model, struct eglctx__size size) {
    model->size = eglctx__model_limit_size(model, size);
    model->size_is_due = true;
    model->size_is_new = true;
    model->earlier_size = (struct eglctx__size){0};
    model->doubtful_size = (struct eglctx__size){0};
    if (model->resizable)
        want_switch(&model->maximized, false);
}

void eglctx__model_want_cursor(struct eglctx__window_model *model, eglctx_cursor cursor) {
    model->cursor = cursor;
    model->cursor_is_due = true;
}

bool eglctx__model_is_floating(const struct eglctx__window_model *model) {
    return !model->fullscreen.reported && !model->maximized.reported && !model->tiled;
}

/* ---- Reports ---- */

static void report_switch(struct eglctx__switch *state, bool reported, bool follows_user) {
    if (reported != state->reported)
        state->is_awaited = false;
    state->reported = reported;
    if (follows_user && !state->is_due && !state->is_awaited)
        state->wanted = reported;
}

static bool is_turning_on(const struct eglctx__switch *state) {
    return state->is_awaited && !state->reported && !state->is_overdue;
}

bool eglctx__model_heads_for_fullscreen(const struct eglctx__window_model *model) {
    return model->fullscreen.reported || is_turning_on(&model->fullscreen);
}

static void take_reported_size(struct eglctx__window_model *model) {
    if (!model->resizable || eglctx__is_same_size(model->size, model->reported_size))
        return;
    model->earlier_size = model->size;

    model->size = eglctx__model_limit_size(model, model->reported_size);
}

static void follow_floating_size(struct eglctx__window_model *model, bool has_changed) {
    if (model->size_is_due)
        return;
    if (is_turning_on(&model->fullscreen) || is_turning_on(&model->maximized))
        return; /* X11 may give the new size before the new state */
    if (model->dragged || eglctx__is_same_size(model->size, model->reported_size))
        model->size_is_awaited = false;
    if (model->size_is_awaited)
        model->has_other_answer |= has_changed;
    else if (has_changed)
        take_reported_size(model);
}

/* X11 may report the size of a state before the state. So if the state brings no new size, the last
 * one was probably not the user's. */
static void stop_floating(struct eglctx__window_model *model) {
    if (model->earlier_size.width && eglctx__is_same_size(model->size, model->reported_size)) {
        model->doubtful_size = model->size;
        model->size = model->earlier_size;
    }
    model->earlier_size = (struct eglctx__size){0};
    model->size_is_awaited = false;
}

/* If the state's own size comes after all, the doubtful one was the user's. */
static void resolve_doubt(struct eglctx__window_model *model,
                          const struct eglctx__window_report *report) {
    bool is_same_state = report->fullscreen == model->fullscreen.reported &&
                         report->maximized == model->maximized.reported &&
                         report->tiled == model->tiled;
    if (is_same_state && eglctx__is_same_size(report->size, model->doubtful_size))
        return;
    if (is_same_state && !eglctx__is_same_size(report->size, model->size))
        model->size = model->doubtful_size;
    model->doubtful_size = (struct eglctx__size){0};
}

static void report_states(struct eglctx__window_model *model,
                          const struct eglctx__window_report *report) {
    bool leaves_fullscreen = model->fullscreen.reported && !report->fullscreen;
    report_switch(&model->minimized, report->minimized, model->is_shown);
    report_switch(&model->fullscreen, report->fullscreen, model->is_shown);
    /* Some systems forget that a fullscreen window was maximised. */
    if (leaves_fullscreen && model->maximized.wanted && !report->maximized)
        model->maximized.is_due = true;
    bool is_windowed = !model->fullscreen.wanted && !report->fullscreen;
    report_switch(&model->maximized, report->maximized, model->is_shown && is_windowed);
    model->tiled = report->tiled;
    model->dragged = report->dragged;
}

void eglctx__model_report(struct eglctx__window_model *model,
                          const struct eglctx__window_report *report) {
    if (model->doubtful_size.width)
        resolve_doubt(model, report);
    bool was_floating = eglctx__model_is_floating(model);
    bool size_has_changed = !eglctx__is_same_size(model->reported_size, report->size);
    model->reported_size = report->size;
    report_states(model, report);

    bool is_floating = eglctx__model_is_floating(model);
    if (was_floating && !is_floating)
        stop_floating(model);
    else if (is_floating && !was_floating && !report->dragged)
        model->size_is_due = true; /* the system's idea of the size to go back to may be old */
    else if (is_floating && model->is_shown)
        follow_floating_size(model, size_has_changed);
}

void eglctx__model_take_offer(struct eglctx__window_model *model, struct eglctx__size size) {
    if (model->resizable && !model->size_is_new)
        model->size = eglctx__model_limit_size(model, size);
}

void eglctx__model_renew_size(struct eglctx__window_model *model) {
    model->size_is_due = true;
}

/* ---- Requests ---- */

static bool change_is_due(const struct eglctx__switch *state) {
    return state->is_due && state->wanted != state->reported;
}

bool eglctx__model_has_state_due(const struct eglctx__window_model *model) {
    return change_is_due(&model->fullscreen) || change_is_due(&model->maximized);
}

/* A request that reverses an unanswered one waits for the answer, which would otherwise look like
 * the user's doing. A request for the reported state is still made, because a newer report may be
 * on its way. */
static bool ask_for_switch(struct eglctx__switch *state, int64_t now) {
    if (!state->is_due || (state->is_awaited && state->wanted == state->reported))
        return false;
    state->is_due = false;
    state->is_awaited = state->wanted != state->reported;
    state->is_overdue = false;
    state->asked_at = now;
    return true;
}

static void ask_for_size(struct eglctx__window_model *model, int64_t now) {
    model->size_is_due = false;
    model->size_is_new = false;
    model->size_is_awaited = true;
    model->has_other_answer = false;
    model->size_asked_at = now;
}

/* To the system, a window that is shown again is a new one. */
static void ask_to_show(struct eglctx__window_model *model, int64_t now) {
    bool fullscreen = model->fullscreen.wanted;
    bool maximized = model->maximized.wanted;
    bool minimized = model->minimized.wanted && model->minimized.is_due;
    model->is_shown = true;
    model->fullscreen =
        (struct eglctx__switch){.wanted = fullscreen, .is_awaited = fullscreen, .asked_at = now};
    model->maximized = (struct eglctx__switch){
        .wanted = maximized, .is_awaited = maximized && !fullscreen, .asked_at = now};
    model->minimized = (struct eglctx__switch){.wanted = minimized, .is_due = minimized};
    model->needs_showing_anew = false;
    model->tiled = false;

    ask_for_size(model, now);
}

static eglctx_cursor cursor_for(const struct eglctx__window_model *model, bool focused) {
    bool can_lock = model->visible && model->is_shown && focused && !model->minimized.reported &&
                    !model->dragged;
    if (model->cursor == EGLCTX_CURSOR_LOCKED && !can_lock)
        return EGLCTX_CURSOR_SHOWN;
    return model->cursor;
}

enum eglctx__window_request eglctx__model_next_cursor_request(struct eglctx__window_model *model,
                                                              bool focused) {
    eglctx_cursor cursor = cursor_for(model, focused);
    if (!model->cursor_is_due && cursor == model->cursor_in_force)
        return EGLCTX_REQUEST_NONE;
    model->cursor_in_force = cursor;
    model->cursor_is_due = false;
    return EGLCTX_REQUEST_CURSOR;
}

static enum eglctx__window_request next_state_request(struct eglctx__window_model *model,
                                                      bool may_change_state, int64_t now) {
    if (ask_for_switch(&model->minimized, now))
        return EGLCTX_REQUEST_MINIMIZED;
    if (model->minimized.reported)
        return EGLCTX_REQUEST_NONE; /* any request might bring it back */

    bool fullscreen_waits = !may_change_state && change_is_due(&model->fullscreen);
    if (!fullscreen_waits && ask_for_switch(&model->fullscreen, now))
        return EGLCTX_REQUEST_FULLSCREEN;

    bool is_windowed = !model->fullscreen.reported && !is_turning_on(&model->fullscreen);
    bool maximized_waits = !may_change_state && change_is_due(&model->maximized);
    if (is_windowed && !maximized_waits && ask_for_switch(&model->maximized, now))
        return EGLCTX_REQUEST_MAXIMIZED;
    return EGLCTX_REQUEST_NONE;
}

static enum eglctx__window_request next_shape_request(struct eglctx__window_model *model,
                                                      bool may_change_state, int64_t now) {
    if (model->is_shown && (!model->visible || model->needs_showing_anew)) {
        model->is_shown = false;
        return EGLCTX_REQUEST_HIDE;
    }
    if (model->visible && !model->is_shown) {
        ask_to_show(model, now);
        return EGLCTX_REQUEST_SHOW;
    }
    enum eglctx__window_request request =
        model->is_shown ? next_state_request(model, may_change_state, now) : EGLCTX_REQUEST_NONE;
    if (request)
        return request;
    if (!model->size_is_due || !eglctx__model_is_floating(model) || model->minimized.reported)
        return EGLCTX_REQUEST_NONE;
    ask_for_size(model, now);
    return EGLCTX_REQUEST_SIZE;
}

/* If the system has answered with another size than the wanted one, that size is then accepted. */
static void give_up_on_late_answers(struct eglctx__window_model *model, int64_t now) {
    model->fullscreen.is_overdue = now - model->fullscreen.asked_at >= EGLCTX_ANSWER_MS;
    model->maximized.is_overdue = now - model->maximized.asked_at >= EGLCTX_ANSWER_MS;
    if (!model->size_is_awaited || now - model->size_asked_at < EGLCTX_ANSWER_MS)
        return;
    model->size_is_awaited = false;
    if (model->has_other_answer && !model->size_is_due && eglctx__model_is_floating(model))
        take_reported_size(model);
}

/* The pointer is let go before the window changes, and locked after it. */
enum eglctx__window_request eglctx__model_next_request(struct eglctx__window_model *model,
                                                       bool focused, bool may_change_state,
                                                       int64_t now) {
    give_up_on_late_answers(model, now);

    enum eglctx__window_request request = EGLCTX_REQUEST_NONE;
    if (cursor_for(model, focused) != EGLCTX_CURSOR_LOCKED)
        request = eglctx__model_next_cursor_request(model, focused);
    if (!request)
        request = next_shape_request(model, may_change_state, now);
    if (!request)
        request = eglctx__model_next_cursor_request(model, focused);
    return request;
}

void eglctx__model_refuse(struct eglctx__window_model *model, enum eglctx__window_request request) {
    if (request == EGLCTX_REQUEST_SHOW || request == EGLCTX_REQUEST_HIDE) {
        model->is_shown = request == EGLCTX_REQUEST_HIDE;
        model->visible = model->is_shown;
    }
    if (request == EGLCTX_REQUEST_MINIMIZED)
        model->minimized = (struct eglctx__switch){0};
    if (request == EGLCTX_REQUEST_MAXIMIZED)
        model->maximized = (struct eglctx__switch){0};
    if (request == EGLCTX_REQUEST_CURSOR)
        eglctx__model_want_cursor(model, EGLCTX_CURSOR_SHOWN);
}

/* What the program wants of a window, kept apart from what the system last reported.
 *
 * A wish becomes a request as soon as the window can take it. A report that answers no request is
 * the user's doing, and becomes what is wanted. Times are in milliseconds, on any steady clock. */
#ifndef EGLCTX_WINDOW_COMMON_MODEL_H
#define EGLCTX_WINDOW_COMMON_MODEL_H

#include "platform/platform.h"

/* A system may answer with another size than it was asked for, or not at all. */
#define EGLCTX_ANSWER_MS 1000

/* A state that is on or off, and that the user can change too. */
struct eglctx__switch {
    bool wanted;
    bool reported;
    bool is_due;     /* a request has yet to be made */
    bool is_awaited; /* one has been made, for the opposite of `reported` */
    bool is_overdue; /* its answer has taken over EGLCTX_ANSWER_MS */
    int64_t asked_at;
};

struct eglctx__window_report {
    struct eglctx__size size; /* in window units */
    bool fullscreen, maximized, minimized;
    bool tiled;   /* the system dictates the size for some other reason */
    bool dragged; /* the user is moving or resizing it */
};

struct eglctx__window_model {
    bool resizable;
    struct eglctx__size min_size;
    bool visible;  /* wanted */
    bool is_shown; /* the last of SHOW and HIDE was SHOW */
    bool needs_showing_anew;
    struct eglctx__switch fullscreen, maximized, minimized;
    bool tiled, dragged;

    struct eglctx__size size; /* wanted, while it floats */
    struct eglctx__size reported_size;
    bool size_is_due;
    bool size_is_new; /* the program has set it since the last request */
    bool size_is_awaited;
    bool has_other_answer; /* while it was awaited, another size was reported */
    int64_t size_asked_at;
    /* Each of these is all zeros if there is none. */
    struct eglctx__size earlier_size;  /* wanted, until the user's was taken over */
    struct eglctx__size doubtful_size; /* taken for the user's, but it may be that of a state */

    eglctx_cursor cursor; /* wanted */
    eglctx_cursor cursor_in_force;
    bool cursor_is_due;
};

/* Each request asks for what the model wants at that time. */
enum eglctx__window_request {
    EGLCTX_REQUEST_NONE,
    EGLCTX_REQUEST_SHOW, /* with the wanted size, and fullscreen or maximised if that is wanted */
    EGLCTX_REQUEST_HIDE,
    EGLCTX_REQUEST_MINIMIZED,
    EGLCTX_REQUEST_FULLSCREEN,
    EGLCTX_REQUEST_MAXIMIZED,
    EGLCTX_REQUEST_SIZE,
    EGLCTX_REQUEST_CURSOR /* for cursor_in_force */
};

/* The program's wishes. */
void eglctx__model_want_visible(struct eglctx__window_model *model, bool visible);
void eglctx__model_want_showing_anew(struct eglctx__window_model *model);
void eglctx__model_want_fullscreen(struct eglctx__window_model *model, bool fullscreen);
void eglctx__model_want_state(struct eglctx__window_model *model, eglctx_window_state state);
void eglctx__model_want_size(struct eglctx__window_model *model, struct eglctx__size size);
void eglctx__model_want_cursor(struct eglctx__window_model *model, eglctx_cursor cursor);

void eglctx__model_report(struct eglctx__window_model *model,
                          const struct eglctx__window_report *report);

/* Where the system only offers a size, and the window is free to take it. */
void eglctx__model_take_offer(struct eglctx__window_model *model, struct eglctx__size size);

/* Something other than the user is about to change the size, so it must be asked for again. */
void eglctx__model_renew_size(struct eglctx__window_model *model);

/* Whether a change of fullscreen or maximised has yet to be asked for. */
bool eglctx__model_has_state_due(const struct eglctx__window_model *model);

/* Returns the request to make now, which then counts as made. A change of fullscreen or maximised
 * waits until `may_change_state`. Only this gives up on an answer, so make all reports first. */
enum eglctx__window_request eglctx__model_next_request(struct eglctx__window_model *model,
                                                       bool focused, bool may_change_state,
                                                       int64_t now);

/* The same, while nothing but the cursor may change. */
enum eglctx__window_request eglctx__model_next_cursor_request(struct eglctx__window_model *model,
                                                              bool focused);

/* The request has failed, and its wish is dropped. */
void eglctx__model_refuse(struct eglctx__window_model *model, enum eglctx__window_request request);

/* Raises a size to the minimum. */
struct eglctx__size eglctx__model_limit_size(const struct eglctx__window_model *model,
                                             struct eglctx__size size);

/* Whether the window's size is its own to choose, by the last report. */
bool eglctx__model_is_floating(const struct eglctx__window_model *model);

/* Whether the system has made the window fullscreen, or has been asked to and has yet to answer. */
bool eglctx__model_heads_for_fullscreen(const struct eglctx__window_model *model);

static inline bool eglctx__is_same_size(struct eglctx__size a, struct eglctx__size b) {
    return a.width == b.width && a.height == b.height;
}

#endif

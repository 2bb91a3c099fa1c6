/* What the files of the KMS back end share. */
#ifndef EGLCTX_WINDOW_KMS_BACKEND_H
#define EGLCTX_WINDOW_KMS_BACKEND_H

#include "platform_gbm/gbm.h"
#include "window/common/window.h"
#include "window/kms/libdrm.h"

#define KMS_MAX_FRAMEBUFFERS 8
#define KMS_MAX_CLONES 8

/* The descriptors that report console switches and hot plugs. Each is -1 if it cannot be had. */
struct kms_watch {
    int console_fd; /* which console is active */
    int hotplug_fd; /* the kernel's device events */
    int retry_fd;   /* a timer, while another process has the screen that we want */
    bool is_retrying;
};

/* A card has one master, so the whole process shares one of these for each. */
struct kms_card {
    struct kms_card *next; /* the lock of the list of cards guards these two */
    int users;
    struct gbm_node *node;

    /* The lock guards the rest, and all of each window but its `base`. */
    eglctx__mutex lock;
    int kms_fd; /* the node's descriptor, unless that could not become master */
    struct kms_window *windows;
    struct kms_watch watch;
    int own_console, active_console; /* 0 if not known */
    int64_t outputs_checked_at;
    uintptr_t last_flip;
};

struct kms_desktop {
    struct eglctx__desktop base;
    struct kms_card *card; /* that of its windows; NULL until the first */
};

struct kms_framebuffer {
    struct gbm_bo *buffer; /* NULL if this slot is free */
    uint32_t id;
};

/* What a CRTC showed before us. */
struct kms_saved_screen {
    bool is_saved;
    struct kms_crtc crtc;
    uint32_t connectors[KMS_MAX_CLONES];
    int connector_count;
};

enum kms_output_state { KMS_OUTPUT_READY, KMS_OUTPUT_UNPLUGGED, KMS_OUTPUT_LACKS_MODE };

struct kms_window {
    struct eglctx__window base;
    struct gbm_surface *surface;
    bool buffers_are_gone; /* with their EGL surface, so they must not be released */

    struct kms_card *card; /* NULL until it is attached */
    struct kms_window *next_on_card;
    char output_name[32];
    uint32_t connector, crtc;
    struct drm_mode_modeinfo mode;
    enum kms_output_state output;
    struct kms_saved_screen saved;
    bool wants_screen; /* it is visible */
    bool has_screen;   /* and we are master, on our own console */
    bool is_seen;      /* and its monitor is there; as last reported */
    bool mode_is_set;
    struct gbm_bo *shown, *flipping;
    uintptr_t awaited_flip; /* its number; 0 once it has ended */
    int64_t flip_asked_at;
    int flip_ended_fd; /* for whichever thread reads the flip's event to wake ours */
    struct kms_framebuffer framebuffers[KMS_MAX_FRAMEBUFFERS];
};

/* ---- card.c ---- */

/* What cannot be watched here, as in a container, stays -1. */
void eglctx__watch_open(struct kms_watch *watch);

/* Makes an epoll descriptor readable while there is news. */
void eglctx__watch_wake_epoll(const struct kms_watch *watch, int epoll_fd);

struct kms_news {
    bool console_changed;
    bool display_changed; /* some DRM device reported a hot plug */
};

/* Takes the news, without blocking. */
struct kms_news eglctx__watch_read(const struct kms_watch *watch);

/* Starts or stops news at short intervals. */
void eglctx__watch_set_retrying(struct kms_watch *watch, bool is_retrying);

/* Its number; 0 if there are no consoles. */
int eglctx__watch_active_console(const struct kms_watch *watch);

/* Call this after giving up a screen for a console switch. A desktop tries to become DRM master
 * only once, during the switch, when eglctx was still master. This repeats the switch, if
 * permissions allow. */
void eglctx__repeat_console_switch(const struct kms_watch *watch, int from, int to);

eglctx_result eglctx__card_acquire(const char *path, struct kms_card **out);
/* The card of the same GPU as a node, which may be a render node. */
eglctx_result eglctx__card_acquire_for_node(const struct gbm_node *node, struct kms_card **out);
void eglctx__card_release(struct kms_card *card); /* takes NULL */

/* The next four run under card->lock. */
/* Fails with EGLCTX_ERROR_BUSY if another process is master. It may change card->kms_fd. */
eglctx_result eglctx__take_master(struct kms_card *card);
bool eglctx__try_master(struct kms_card *card); /* the same, with no message */
/* Says why this thread cannot drop master, if it cannot. */
eglctx_result eglctx__check_can_drop_master(const struct kms_card *card);
/* No window may have a framebuffer. Returns whether we were master, and no longer are. */
bool eglctx__drop_master(struct kms_card *card);

/* ---- outputs.c. All but the first two functions run under the card's lock ---- */

/* The back end's `list_outputs`: those of every card that this user can open. */
eglctx_result eglctx__kms_list_outputs(struct eglctx__output_list *list);

/* EGLCTX_ERROR_NO_PLATFORM if the node has no outputs. */
eglctx_result eglctx__kms_check_card(const struct gbm_node *node);

/* Sets the window's connector, crtc and mode. The kernel looks for
 * monitors only for its master; anyone else is told what it last found. */
eglctx_result eglctx__kms_choose_output(struct kms_window *window, const eglctx_surface_desc *desc);

/* Asks whether its monitor is there, and has its mode. */
enum kms_output_state eglctx__kms_read_output(const struct kms_window *window);

/* Notes what the window's CRTC shows, and on which connectors; and shows that again. */
void eglctx__kms_save_screen(struct kms_window *window);
void eglctx__kms_restore_screen(struct kms_window *window);

#endif

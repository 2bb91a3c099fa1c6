/* What the KMS back end keeps about a card, a connection and a window. */
#ifndef EGLCTX_WINDOW_KMS_OBJECTS_H
#define EGLCTX_WINDOW_KMS_OBJECTS_H

#include "base/os.h"
#include "platform_gbm/gbm.h"
#include "platform_gbm/libgbm.h"
#include "window/common/objects.h"
#include "window/kms/libdrm.h"

#define KMS_MAX_FRAMEBUFFERS 8
#define KMS_MAX_CLONES 8

/* What tells a card's windows that the world has changed. -1 where there is none. */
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

#endif

/* What the GBM back end keeps about a DRM node, a connection and a window. */
#ifndef EGLCTX_GBM_OBJECTS_H
#define EGLCTX_GBM_OBJECTS_H

#include <sys/types.h>

#include "platform_gbm/libdrm.h"
#include "platform_gbm/libgbm.h"
#include "window/platform.h"

/* Mesa gives a surface four buffers, and one must be left to draw in. */
#define GBM_MAX_HELD_FRAMES 3
#define KMS_MAX_FRAMEBUFFERS 8
#define KMS_MAX_CLONES 8

#define GBM_MODIFIER_LINEAR 0
#define GBM_MODIFIER_INVALID 0x00ffffffffffffffULL

/* What tells a card's windows that the world has changed. -1 where there is none. */
struct kms_watch {
    int console_fd; /* which console is active */
    int hotplug_fd; /* the kernel's device events */
    int retry_fd;   /* a timer, while another process has the screen that we want */
    bool is_retrying;
};

/* An open node. A card has one master, so the whole process shares one of these for each card. */
struct gbm_node {
    struct gbm_node *next; /* these three are under the lock of the list of cards */
    int users;
    struct gbm_device *device; /* NULL until a connection draws on it */
    dev_t id;
    char path[64];
    int fd;

    /* For KMS. The lock guards the rest, and the KMS part of each window. */
    eglctx__mutex lock;
    int kms_fd; /* `fd`, unless that could not become master */
    struct gbm_window *windows;
    struct kms_watch watch;
    int own_console, active_console; /* 0 if not known */
    int64_t outputs_checked_at;
    uintptr_t last_flip;
};

struct gbm_connection {
    struct eglctx__connection base;
    struct gbm_node *node; /* NULL for the caller's device */
    struct gbm_node *card; /* that of its windows; NULL until the first */
};

struct gbm_held_frame {
    eglctx_frame frame;
    struct gbm_bo *buffer; /* NULL if this slot is free */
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

struct gbm_window {
    struct eglctx__window base;
    struct gbm_surface *surface;
    bool buffers_are_gone; /* with their EGL surface, so they must not be released */
    bool knows_modifier;   /* better than GBM does: it is `modifier` */
    uint64_t modifier;
    struct gbm_held_frame held[GBM_MAX_HELD_FRAMES];

    /* The rest is for KMS. */
    struct gbm_node *card; /* NULL unless it is a window */
    struct gbm_window *next_on_card;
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

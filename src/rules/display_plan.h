/* Where to look for a display, and in which order. */
#ifndef EGLCTX_RULES_DISPLAY_PLAN_H
#define EGLCTX_RULES_DISPLAY_PLAN_H

#include "rules/names.h"
#include "rules/request.h"

#define EGLCTX_HOW_TO_FIND_THE_GPU "eglctx-info --require hardware looks for the reason"

/* What the build, the environment and one EGL library offer. */
struct eglctx__machine {
    bool has_platform[EGLCTX_PLATFORM_COUNT];
    bool wayland_is_named, x11_is_named; /* by the environment */
    bool is_angle;
    bool offers_no_platform; /* the library has only eglGetDisplay */
    bool software_is_forced; /* by LIBGL_ALWAYS_SOFTWARE */
    bool prime_is_set;       /* DRI_PRIME, by which Mesa chooses a GPU */
    bool has_gpu;            /* among all its devices */
    const struct eglctx__device *devices[EGLCTX_MAX_DEVICES]; /* those that the request may mean */
    size_t device_count;
    bool path_is_card_node; /* the request's device is a path, and leads to one */
};

struct eglctx__display_candidate {
    eglctx_platform platform;
    const struct eglctx__device *device;     /* NULL if the platform picks, or if there is none */
    const struct eglctx__device *steered_to; /* the named device, where the platform picks */
    const char *node;                        /* the DRM node to use, or NULL */
    const char *absence; /* if set, the candidate only says why it cannot be tried */
    bool is_hardware;    /* as far as is known; worth keeping a software rasteriser waiting for */
    bool only_software;  /* a GPU here would go against LIBGL_ALWAYS_SOFTWARE */
    bool is_tried;
};

/* A device has one candidate as an EGL device and two as GBM nodes; or, with ANGLE, one on each of
 * three platforms. Each step of the order may add one that only explains. */
#define EGLCTX_MAX_DISPLAY_CANDIDATES (3 * EGLCTX_MAX_DEVICES + 6)

struct eglctx__display_plan {
    const struct eglctx__device *named_device; /* the one that the request names, or NULL */
    bool software_waits;                       /* while hardware is left */
    size_t count;
    struct eglctx__display_candidate candidates[EGLCTX_MAX_DISPLAY_CANDIDATES];
};

/* Whether the platform, rather than we, chooses the device. ANGLE can be steered on those too. */
bool eglctx__platform_picks_device(eglctx_platform platform);

/* Whether planning needs machine->devices. Listing them can wake a sleeping GPU. */
bool eglctx__plan_needs_devices(const struct eglctx__request *request,
                                const struct eglctx__machine *machine);

/* The plan is empty if no platform can reach the device that the request names. */
void eglctx__plan_displays(const struct eglctx__request *request,
                           const struct eglctx__machine *machine,
                           struct eglctx__display_plan *plan) EGLCTX_COLD;

/* The device as eglctx_desc.device spells it, or "". */
const char *eglctx__candidate_label(const struct eglctx__display_candidate *candidate);

/* The first candidate that is still untried, or NULL. It counts as tried from now on. */
const struct eglctx__display_candidate *eglctx__take_next_display(struct eglctx__display_plan *plan,
                                                                  bool hardware_only);

/* Notes that a device turned out to be a software rasteriser. */
void eglctx__mark_software(struct eglctx__display_plan *plan, const struct eglctx__device *device);

/* Whether a software rasteriser must wait, because hardware other than `device` is untried. */
bool eglctx__hardware_is_left(const struct eglctx__display_plan *plan,
                              const struct eglctx__device *device);

#endif

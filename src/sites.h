/* Where to look for a display, and in which order. */
#ifndef EGLCTX_SITES_H
#define EGLCTX_SITES_H

#include "platform.h"
#include "selector.h"

struct eglctx__site {
    eglctx_platform id;
    const struct eglctx__platform *platform; /* NULL if this build lacks it */
    const struct eglctx__device *device;     /* NULL if the platform picks, or if there is none */
    const char *node;                        /* the DRM node to open, or NULL */
    bool hardware;                           /* worth keeping a software rasteriser waiting for */
    bool unnamed_server;                     /* the environment does not name one */
};

struct eglctx__sites {
    const struct eglctx__device *named; /* the one device that the selector names, or NULL */
    size_t count;
    struct eglctx__site at[];
};

/* Opens nothing. Free the list with eglctx__free. */
eglctx_result eglctx__list_sites(struct eglctx__library *library, const eglctx_desc *desc,
                                 const struct eglctx__selector *selector,
                                 struct eglctx__sites **out);

/* Fails, saying why, for a site that is listed only to explain that it is not there. */
eglctx_result eglctx__check_site(const struct eglctx__site *site);

const char *eglctx__site_label(const struct eglctx__site *site);

#endif

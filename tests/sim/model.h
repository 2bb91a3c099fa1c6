/* A whole simulated driver that draws nothing, as a back end for sim.h: several devices, each with
 * its own versions, extensions and bad habits. */
#ifndef TESTS_MODEL_H
#define TESTS_MODEL_H

#include <eglctx.h>

#include "sim.h"

#define MODEL_DEVICES 4
#define MODEL_CONFIGS 6

struct model_device {
    bool says_software, is_software, is_broken;
    int cuda; /* from 1; 0 for none. Its UUID is sixteen bytes of 0xa0 + index. */
    bool egl_1_5;
    char extensions[512];
    int core, compat, gles; /* highest, as 45; or 0 */
    bool gives_exact_version;
    eglctx_flags refuses, ignores;
    EGLint error;             /* its one code for every refusal */
    unsigned missing_configs; /* a bit for each of model_formats */

    bool initialised;
    int wakings;
};

struct model_context {
    eglctx_version version;
    eglctx_flags flags;
};

extern struct model {
    int count;
    struct model_device devices[MODEL_DEVICES];
    int bad_gl_queries;

    /* What is current, for a test to hold against eglctx_info. */
    struct model_device *device;
    struct model_context *context;
    struct model_surface {
        const eglctx_format *format;
        eglctx_flags flags;
    } * surface;
} model;

extern const eglctx_format model_formats[MODEL_CONFIGS];

/* What a device gives when asked for this version and profile, with these flags. */
bool model_grant(const struct model_device *device, eglctx_version asked, eglctx_flags flags,
                 struct model_context *granted);
int model_channel_bits(const eglctx_format *format, int channel); /* r, g, b, a, depth, stencil */
eglctx_proc model_find_gl(const char *name);

#endif

/* What the bed's driver has. Plain EGL finds it out, so that eglctx is not its own judge. */
#ifndef TESTS_DRIVER_H
#define TESTS_DRIVER_H

#include "test.h"

/* It is that of the surfaceless platform, unless TEST_EGL_DEVICE has a place in EGL's own list. */
struct driver {
    char device[64]; /* that device, as eglctx_desc.device takes it; else "" */
    char renderer[160];
    int highest[EGLCTX_GLES + 1]; /* for each API: 45 for version 4.5, or 0 if it lacks the API */
    eglctx_flags grants[EGLCTX_GLES + 1]; /* the context flags that it gives with that version */
    int largest_size;                     /* of a viewport */
    bool is_hardware;
    bool is_mesa;
    bool has_gles_1;
    bool has_srgb_pbuffers;
    bool has_multisampled_pbuffers; /* which can be read back */
    bool has_wayland;
    bool loads_dri_driver; /* from LIBGL_DRIVERS_PATH, as Mesa did before 24.2 */
};

/* A child process fills this before main, in each program that refers to it. */
extern struct driver driver;

/* For a test that any API will do for, if it is not the default one. */
static inline eglctx_version gles_if_any(int major, int minor) {
    if (driver.highest[EGLCTX_GLES])
        return (eglctx_version){EGLCTX_GLES, major, minor};
    return (eglctx_version){EGLCTX_GL_COMPAT, major, minor};
}

/* All zeros if the driver has every version. */
static inline eglctx_version missing_version(void) {
    if (driver.highest[EGLCTX_GL_CORE] < 46)
        return (eglctx_version){EGLCTX_GL_CORE, 4, 6};
    if (driver.highest[EGLCTX_GLES] < 32)
        return (eglctx_version){EGLCTX_GLES, 3, 2};
    return driver.has_gles_1 ? (eglctx_version){0} : (eglctx_version){EGLCTX_GLES, 1, 1};
}

#define needs_gles() skip_unless(driver.highest[EGLCTX_GLES], "the driver has no GLES")

#endif

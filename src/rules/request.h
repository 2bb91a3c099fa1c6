/* A request: finding what is wrong with it on every machine, and filling in its defaults. */
#ifndef EGLCTX_RULES_REQUEST_H
#define EGLCTX_RULES_REQUEST_H

#include "rules/device.h"

/* ---- Checking ---- */

/* Finds what is wrong with a request on every machine. Each function fails with
 * EGLCTX_ERROR_INVALID, and names the field. */

#define EGLCTX_MAX_SIZE 32767
#define EGLCTX_MAX_MODIFIERS 64

#define EGLCTX_GENERIC_HAS_NO_WINDOWS                                                              \
    "platform generic, like a display of other code's, has no windows of ours;"                    \
    " pass yours as an EGLCTX_SURFACE_NATIVE"

eglctx_result eglctx__check_desc(const eglctx_desc *desc) EGLCTX_COLD;
eglctx_result eglctx__check_surface_desc(const eglctx_surface_desc *desc) EGLCTX_COLD;
eglctx_result eglctx__check_size(int width, int height, int least);

/* Whether this kind of surface goes with the platform, and with having a native display or not. */
eglctx_result eglctx__check_native(const eglctx_surface_desc *surface, eglctx_platform platform,
                                   bool has_native_display);

/* In a build without src/window/, these fail with EGLCTX_ERROR_UNSUPPORTED and name the option. The
 * first does so only if `desc` asks for a window of eglctx's own. */
eglctx_result eglctx__check_windows_are_built(const eglctx_surface_desc *desc);
eglctx_result eglctx__fail_without_windows(const char *what);

/* ---- Completing ---- */

struct eglctx__display;
struct eglctx__window_maker;

struct eglctx__request {
    eglctx_desc desc;
    const struct eglctx__window_maker *maker; /* NULL in a build without windows of its own */
    bool is_probe; /* for a listing, which ignores the EGLCTX_ variables and keeps no display */
    char library_variable[1024];      /* the value of EGLCTX_EGL_LIBRARY, for `desc` to point to */
    struct eglctx__selector selector; /* desc.device, parsed */
    struct eglctx__display *display;  /* of desc.share or desc.egl_display, retained; or NULL */
    eglctx_version share_version;     /* of the context to share with; only the API of a raw one */
    eglctx_flags share_flags;         /* what that context dictates, of EGLCTX_SHARED_FLAGS */
};

/* Fills in the default versions and format, and fails if the flags leave nothing to try. Afterwards
 * 0 bits means none, and no flag is both required and preferred. */
eglctx_result eglctx__complete_request(struct eglctx__request *request) EGLCTX_COLD;

/* How many entries desc.versions has. */
size_t eglctx__entry_count(const struct eglctx__request *request);

/* Whether an entry of desc.versions goes with the required flags and with desc.share. */
bool eglctx__entry_applies(const struct eglctx__request *request, eglctx_version entry);

/* Says why it does not, and returns `result`. */
eglctx_result eglctx__fail_entry(const struct eglctx__request *request, eglctx_version entry,
                                 eglctx_result result);

#endif

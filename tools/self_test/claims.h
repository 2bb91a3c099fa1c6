/* Judging what eglctx_info claims or denies by what then happens. tests/core/truth.c uses this too.
 */
#ifndef EGLCTX_TOOLS_SELF_TEST_CLAIMS_H
#define EGLCTX_TOOLS_SELF_TEST_CLAIMS_H

#include "eglctx.h"

#define TRIAL_SIZE 64
#define TRIAL_FORMAT_COUNT 7

/* Between them they have each colour format, samples, and each buffer missing. */
extern const eglctx_format trial_formats[TRIAL_FORMAT_COUNT];

/* A current context, and its bound surface. */
struct trial {
    eglctx_context *context;
    eglctx_surface *surface;
    char failure[400]; /* the first; "" while there is none */
};

/* Each of these returns whether the trial is still without a failure. */

/* Makes the context. If `desc` has no surface, an offscreen one is added afterwards. The trial must
 * be ended even after a failure. */
bool begin_trial(struct trial *trial, const eglctx_desc *desc);
void end_trial(struct trial *trial);

/* These record a failure: with eglctx's message if `result` is one, or unless `holds`. */
bool expect_ok(struct trial *trial, eglctx_result result, const char *call);
bool expect_true(struct trial *trial, bool holds, const char *failure);
/* Records a failure if the claim and the behaviour differ. */
bool judge(struct trial *trial, const char *claim, bool is_claimed, bool happens);

/* The flags and the colour format. This swaps once. */
bool judge_flags_and_color(struct trial *trial);
/* The version, the profile, depth, stencil and samples. This draws a triangle with shaders. */
bool judge_drawing(struct trial *trial);
/* If the driver can be made to reset, the context is lost afterwards. */
bool judge_reset(struct trial *trial);

/* Asks for a square size, and waits for it. It returns false, with no failure, if the desktop keeps
 * the window as it is. */
bool resize_trial(struct trial *trial, int size, int patience_ms);

/* Makes a square texture and binds a framebuffer on it. `texture` may instead name one to use. */
unsigned bind_texture_framebuffer(unsigned texture, int size, const void *pixels);

#endif

/* Connectors, modes and CRTCs. All but the first two run under the card's lock. */
#ifndef EGLCTX_WINDOW_KMS_KMS_OUTPUT_H
#define EGLCTX_WINDOW_KMS_KMS_OUTPUT_H

#include "platform_gbm/gbm.h"
#include "platform_gbm/libgbm.h"
#include "window/common/outputs.h"
#include "window/kms/objects.h"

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

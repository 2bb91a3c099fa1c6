/* Compiles only if the library's own declarations agree with these libraries' headers. */
#include <X11/Xcursor/Xcursor.h>
#include <libdecor-0/libdecor.h>
#include <stddef.h>
#include <xcb/randr.h>
#include <xcb/xinput.h>
#include <xcb/xkb.h>
#include <xf86drm.h>
#include <xf86drmMode.h>
#include <xkbcommon/xkbcommon-compose.h>
#include <xkbcommon/xkbcommon-x11.h>

#include "window/common/libxkbcommon.h"
#include "window/kms/libdrm.h"
#include "window/wayland/libdecor.h"
#include "window/x11/extensions.h"
#include "window/x11/libxcursor.h"
#include "window/x11/libxkbcommon_x11.h"

#define SAME_TYPE(type, name, parameters)                                                          \
    _Static_assert(__builtin_types_compatible_p(__typeof__(name), type parameters), #name);

EGLCTX_XKB(SAME_TYPE)
EGLCTX_XKB_X11(SAME_TYPE)
EGLCTX_DECOR(SAME_TYPE)

_Static_assert(sizeof(struct decor_listener) == sizeof(struct libdecor_interface), "");
_Static_assert(sizeof(struct decor_frame_listener) == sizeof(struct libdecor_frame_interface), "");
_Static_assert(offsetof(struct decor_frame_listener, commit) ==
                   offsetof(struct libdecor_frame_interface, commit),
               "");
_Static_assert((int)DECOR_CAN_RESIZE == (int)LIBDECOR_ACTION_RESIZE, "");
_Static_assert((int)DECOR_STATE_MAXIMIZED == (int)LIBDECOR_WINDOW_STATE_MAXIMIZED, "");
_Static_assert((int)DECOR_STATE_FULLSCREEN == (int)LIBDECOR_WINDOW_STATE_FULLSCREEN, "");

#define SAME_FIELD(ours, theirs, field)                                                            \
    _Static_assert(offsetof(struct ours, field) == offsetof(theirs, field), #field);

SAME_FIELD(xi_raw_event, xcb_input_raw_motion_event_t, event_type)
SAME_FIELD(xi_raw_event, xcb_input_raw_motion_event_t, flags)
SAME_FIELD(xi_valuator_class, xcb_input_valuator_class_t, number)
SAME_FIELD(xi_valuator_class, xcb_input_valuator_class_t, mode)
_Static_assert(sizeof(struct xi_raw_event) == sizeof(xcb_input_raw_motion_event_t), "");
_Static_assert(sizeof(struct xi_valuator_class) == sizeof(xcb_input_valuator_class_t), "");
_Static_assert(XI_SELECT_EVENTS == XCB_INPUT_XI_SELECT_EVENTS, "");
_Static_assert(XI_QUERY_VERSION == XCB_INPUT_XI_QUERY_VERSION, "");
_Static_assert(XI_QUERY_DEVICE == XCB_INPUT_XI_QUERY_DEVICE, "");
_Static_assert(XI_RAW_MOTION == XCB_INPUT_RAW_MOTION, "");

#define SAME_PLACE(ours, our_field, theirs, their_field)                                           \
    _Static_assert(offsetof(struct ours, our_field) == offsetof(theirs, their_field), #our_field);
#define SAME_SIZE(ours, theirs) _Static_assert(sizeof(struct ours) == sizeof(theirs), #ours);

_Static_assert(RANDR_QUERY_VERSION == XCB_RANDR_QUERY_VERSION, "");
_Static_assert(RANDR_GET_OUTPUT_INFO == XCB_RANDR_GET_OUTPUT_INFO, "");
_Static_assert(RANDR_GET_CRTC_INFO == XCB_RANDR_GET_CRTC_INFO, "");
_Static_assert(RANDR_GET_SCREEN_RESOURCES_CURRENT == XCB_RANDR_GET_SCREEN_RESOURCES_CURRENT, "");
_Static_assert(RANDR_GET_MONITORS == XCB_RANDR_GET_MONITORS, "");
SAME_SIZE(randr_version_request, xcb_randr_query_version_request_t)
SAME_SIZE(randr_monitors_request, xcb_randr_get_monitors_request_t)
SAME_SIZE(randr_info_request, xcb_randr_get_output_info_request_t)
SAME_SIZE(randr_info_request, xcb_randr_get_crtc_info_request_t)
SAME_SIZE(randr_resources_request, xcb_randr_get_screen_resources_current_request_t)
SAME_SIZE(randr_monitors_reply, xcb_randr_get_monitors_reply_t)
SAME_SIZE(randr_resources_reply, xcb_randr_get_screen_resources_current_reply_t)
SAME_PLACE(randr_version_request, minor_version, xcb_randr_query_version_request_t, minor_version)
SAME_PLACE(randr_monitors_request, only_active, xcb_randr_get_monitors_request_t, get_active)
SAME_PLACE(randr_info_request, id, xcb_randr_get_output_info_request_t, output)
SAME_PLACE(randr_info_request, id, xcb_randr_get_crtc_info_request_t, crtc)
SAME_PLACE(randr_monitors_reply, monitor_count, xcb_randr_get_monitors_reply_t, nMonitors)
SAME_PLACE(randr_output_reply, crtc, xcb_randr_get_output_info_reply_t, crtc)
SAME_PLACE(randr_crtc_reply, mode, xcb_randr_get_crtc_info_reply_t, mode)
SAME_PLACE(randr_resources_reply, crtc_count, xcb_randr_get_screen_resources_current_reply_t,
           num_crtcs)
SAME_PLACE(randr_resources_reply, output_count, xcb_randr_get_screen_resources_current_reply_t,
           num_outputs)
SAME_PLACE(randr_resources_reply, mode_count, xcb_randr_get_screen_resources_current_reply_t,
           num_modes)
SAME_FIELD(randr_monitor, xcb_randr_monitor_info_t, height)
SAME_FIELD(randr_mode, xcb_randr_mode_info_t, htotal)
SAME_FIELD(randr_mode, xcb_randr_mode_info_t, vtotal)
SAME_SIZE(randr_monitor, xcb_randr_monitor_info_t)
SAME_SIZE(randr_mode, xcb_randr_mode_info_t)
_Static_assert(XKB_USE_EXTENSION == XCB_XKB_USE_EXTENSION, "");
_Static_assert(XKB_SELECT_EVENTS == XCB_XKB_SELECT_EVENTS, "");
_Static_assert(XKB_PER_CLIENT_FLAGS == XCB_XKB_PER_CLIENT_FLAGS, "");
SAME_SIZE(xkb_use_request, xcb_xkb_use_extension_request_t)
SAME_SIZE(xkb_select_request, xcb_xkb_select_events_request_t)
SAME_SIZE(xkb_flags_request, xcb_xkb_per_client_flags_request_t)
SAME_PLACE(xkb_select_request, whole_events, xcb_xkb_select_events_request_t, selectAll)
SAME_PLACE(xkb_flags_request, flags, xcb_xkb_per_client_flags_request_t, value)
SAME_FIELD(xcursor_image, XcursorImage, yhot)
SAME_FIELD(xcursor_image, XcursorImage, pixels)

SAME_FIELD(kms_resources, drmModeRes, crtcs)
SAME_FIELD(kms_resources, drmModeRes, connectors)
SAME_FIELD(kms_connector, drmModeConnector, connection)
SAME_FIELD(kms_connector, drmModeConnector, modes)
SAME_FIELD(kms_connector, drmModeConnector, encoders)
SAME_FIELD(kms_encoder, drmModeEncoder, possible_crtcs)
SAME_FIELD(kms_crtc, drmModeCrtc, mode)
SAME_FIELD(kms_event_context, drmEventContext, page_flip_handler)
_Static_assert(sizeof(struct drm_mode_modeinfo) == sizeof(drmModeModeInfo), "");
_Static_assert((int)KMS_CONNECTED == (int)DRM_MODE_CONNECTED, "");
_Static_assert((int)KMS_DISCONNECTED == (int)DRM_MODE_DISCONNECTED, "");

/* With libdrm's own names for those structs, the functions are the same too. */
#define kms_resources _drmModeRes
#define kms_connector _drmModeConnector
#define kms_encoder _drmModeEncoder
#define kms_crtc _drmModeCrtc
#define kms_event_context _drmEventContext
#define drm_mode_modeinfo _drmModeModeInfo
EGLCTX_DRM(SAME_TYPE)
#define xcursor_image _XcursorImage
EGLCTX_XCURSOR(SAME_TYPE)

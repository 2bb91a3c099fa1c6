/* The few EGL and GL names that we use, so that building needs no Khronos header. The tests compile
 * this file after the real ones, where any difference is an error. */
#ifndef EGLCTX_BASE_KHRONOS_H
#define EGLCTX_BASE_KHRONOS_H

#include <stdint.h>

#include "eglctx.h"

typedef int32_t EGLint;
typedef unsigned int EGLBoolean, EGLenum;
typedef intptr_t EGLAttrib;
typedef void *EGLDisplay, *EGLConfig, *EGLContext, *EGLSurface, *EGLDeviceEXT, *EGLSyncKHR;

typedef int GLint, GLsizei;
typedef unsigned int GLenum, GLuint, GLbitfield;
typedef unsigned char GLboolean, GLubyte;

#define EGL_TRUE 1
#define EGL_SUCCESS 0x3000
#define EGL_NOT_INITIALIZED 0x3001
#define EGL_BAD_ACCESS 0x3002
#define EGL_BAD_ALLOC 0x3003
#define EGL_BAD_CONTEXT 0x3006
#define EGL_BAD_DISPLAY 0x3008
#define EGL_BAD_MATCH 0x3009
#define EGL_BAD_NATIVE_WINDOW 0x300B
#define EGL_BAD_SURFACE 0x300D
#define EGL_BAD_CURRENT_SURFACE 0x3007
#define EGL_CONTEXT_LOST 0x300E
#define EGL_NONE 0x3038
#define EGL_VENDOR 0x3053
#define EGL_VERSION 0x3054
#define EGL_EXTENSIONS 0x3055
#define EGL_CLIENT_APIS 0x308D
#define EGL_DRAW 0x3059
#define EGL_READ 0x305A
#define EGL_CORE_NATIVE_ENGINE 0x305B
#define EGL_CONFIG_ID 0x3028
#define EGL_CONTEXT_CLIENT_TYPE 0x3097
#define EGL_OPENGL_ES_API 0x30A0
#define EGL_OPENGL_API 0x30A2

#define EGL_ALPHA_SIZE 0x3021
#define EGL_BLUE_SIZE 0x3022
#define EGL_GREEN_SIZE 0x3023
#define EGL_RED_SIZE 0x3024
#define EGL_DEPTH_SIZE 0x3025
#define EGL_STENCIL_SIZE 0x3026
#define EGL_CONFIG_CAVEAT 0x3027
#define EGL_NATIVE_VISUAL_ID 0x302E
#define EGL_SAMPLES 0x3031
#define EGL_SURFACE_TYPE 0x3033
#define EGL_MIN_SWAP_INTERVAL 0x303B
#define EGL_MAX_SWAP_INTERVAL 0x303C
#define EGL_TRANSPARENT_TYPE 0x3034
#define EGL_COLOR_BUFFER_TYPE 0x303F
#define EGL_RENDERABLE_TYPE 0x3040
#define EGL_COLOR_COMPONENT_TYPE_EXT 0x3339
#define EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT 0x333B
#define EGL_PBUFFER_BIT 0x0001
#define EGL_WINDOW_BIT 0x0004
#define EGL_OPENGL_ES_BIT 0x0001
#define EGL_OPENGL_ES2_BIT 0x0004
#define EGL_OPENGL_BIT 0x0008
#define EGL_OPENGL_ES3_BIT 0x00000040

#define EGL_CONTEXT_MAJOR_VERSION 0x3098
#define EGL_CONTEXT_MINOR_VERSION 0x30FB
#define EGL_CONTEXT_FLAGS_KHR 0x30FC
#define EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR 0x00000001
#define EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR 0x00000002
#define EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR 0x00000004
#define EGL_CONTEXT_OPENGL_PROFILE_MASK 0x30FD
#define EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT 0x00000001
#define EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT 0x00000002
#define EGL_CONTEXT_OPENGL_DEBUG 0x31B0
#define EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE 0x31B1
#define EGL_CONTEXT_OPENGL_ROBUST_ACCESS 0x31B2
#define EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT 0x30BF
#define EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY 0x31BD
#define EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT 0x3138
#define EGL_LOSE_CONTEXT_ON_RESET 0x31BF
#define EGL_CONTEXT_OPENGL_NO_ERROR_KHR 0x31B3
#define EGL_CONTEXT_PRIORITY_LEVEL_IMG 0x3100
#define EGL_CONTEXT_PRIORITY_HIGH_IMG 0x3101
#define EGL_CONTEXT_PRIORITY_LOW_IMG 0x3103
#define EGL_CONTEXT_RELEASE_BEHAVIOR_KHR 0x2097
#define EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR 0

#define EGL_HEIGHT 0x3056
#define EGL_WIDTH 0x3057
#define EGL_GL_COLORSPACE 0x309D
#define EGL_GL_COLORSPACE_SRGB 0x3089
#define EGL_BUFFER_AGE_EXT 0x313D
#define EGL_PRESENT_OPAQUE_EXT 0x31DF
#define EGL_SYNC_NATIVE_FENCE_ANDROID 0x3144

#define EGL_PLATFORM_DEVICE_EXT 0x313F
#define EGL_PLATFORM_X11_KHR 0x31D5
#define EGL_PLATFORM_GBM_KHR 0x31D7
#define EGL_PLATFORM_WAYLAND_KHR 0x31D8
#define EGL_PLATFORM_SURFACELESS_MESA 0x31DD
#define EGL_DEVICE_EXT 0x322C
#define EGL_TRACK_REFERENCES_KHR 0x3352
#define EGL_DRM_DEVICE_FILE_EXT 0x3233
#define EGL_DRM_RENDER_NODE_FILE_EXT 0x3377
#define EGL_CUDA_DEVICE_NV 0x323A
#define EGL_DEVICE_UUID_EXT 0x335C
#define EGL_DRIVER_NAME_EXT 0x335E
#define EGL_RENDERER_EXT 0x335F

/* From ANGLE's extension specifications, which are not in the Khronos registry. */
#define EGL_ROBUST_RESOURCE_INITIALIZATION_ANGLE 0x3453
#define EGL_CONTEXT_VIRTUALIZATION_GROUP_ANGLE 0x3481
#define EGL_PLATFORM_ANGLE_ANGLE 0x3202
#define EGL_PLATFORM_ANGLE_TYPE_ANGLE 0x3203
#define EGL_PLATFORM_ANGLE_TYPE_DEFAULT_ANGLE 0x3206
#define EGL_PLATFORM_ANGLE_TYPE_D3D11_ANGLE 0x3208
#define EGL_PLATFORM_ANGLE_TYPE_OPENGL_ANGLE 0x320D
#define EGL_PLATFORM_ANGLE_TYPE_OPENGLES_ANGLE 0x320E
#define EGL_PLATFORM_ANGLE_TYPE_METAL_ANGLE 0x3489
#define EGL_PLATFORM_ANGLE_TYPE_VULKAN_ANGLE 0x3450
#define EGL_PLATFORM_ANGLE_DEVICE_TYPE_ANGLE 0x3209
#define EGL_PLATFORM_ANGLE_DEVICE_TYPE_D3D_WARP_ANGLE 0x320B
#define EGL_PLATFORM_ANGLE_DEVICE_TYPE_SWIFTSHADER_ANGLE 0x3487
#define EGL_PLATFORM_ANGLE_NATIVE_PLATFORM_TYPE_ANGLE 0x348F

#define GL_NONE 0
#define GL_FRONT_LEFT 0x0400
#define GL_BACK_LEFT 0x0402
#define GL_FRONT 0x0404
#define GL_BACK 0x0405
#define GL_UNSIGNED_BYTE 0x1401
#define GL_FLOAT 0x1406
#define GL_RGBA 0x1908
#define GL_COLOR 0x1800
#define GL_DEPTH 0x1801
#define GL_STENCIL 0x1802
#define GL_VENDOR 0x1F00
#define GL_RENDERER 0x1F01
#define GL_VERSION 0x1F02
#define GL_EXTENSIONS 0x1F03
#define GL_NUM_EXTENSIONS 0x821D
#define GL_CONTEXT_FLAGS 0x821E
#define GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT 0x00000001
#define GL_CONTEXT_FLAG_DEBUG_BIT 0x00000002
#define GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT 0x00000004
#define GL_CONTEXT_FLAG_NO_ERROR_BIT 0x00000008
#define GL_CONTEXT_PROFILE_MASK 0x9126
#define GL_CONTEXT_CORE_PROFILE_BIT 0x00000001
#define GL_CONTEXT_ROBUST_ACCESS 0x90F3
#define GL_CONTEXT_RELEASE_BEHAVIOR 0x82FB
#define GL_DEBUG_OUTPUT 0x92E0
#define GL_RESET_NOTIFICATION_STRATEGY 0x8256
#define GL_LOSE_CONTEXT_ON_RESET 0x8252
#define GL_GUILTY_CONTEXT_RESET 0x8253
#define GL_INNOCENT_CONTEXT_RESET 0x8254
#define GL_MAX_VIEWPORT_DIMS 0x0D3A
#define GL_VIEWPORT 0x0BA2
#define GL_SCISSOR_BOX 0x0C10
#define GL_SCISSOR_TEST 0x0C11
#define GL_RASTERIZER_DISCARD 0x8C89
#define GL_DOUBLEBUFFER 0x0C32
#define GL_DRAW_BUFFER 0x0C01
#define GL_DRAW_BUFFER0 0x8825
#define GL_FRAMEBUFFER 0x8D40
#define GL_READ_FRAMEBUFFER 0x8CA8
#define GL_DRAW_FRAMEBUFFER_BINDING 0x8CA6
#define GL_READ_FRAMEBUFFER_BINDING 0x8CAA
#define GL_FRAMEBUFFER_COMPLETE 0x8CD5
#define GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE 0x8CD0
#define GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE 0x8212
#define GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE 0x8213
#define GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE 0x8214
#define GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE 0x8215
#define GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE 0x8216
#define GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE 0x8217
#define GL_RED_BITS 0x0D52
#define GL_GREEN_BITS 0x0D53
#define GL_BLUE_BITS 0x0D54
#define GL_ALPHA_BITS 0x0D55
#define GL_DEPTH_BITS 0x0D56
#define GL_STENCIL_BITS 0x0D57
#define GL_SAMPLES 0x80A9
#define GL_COLOR_CLEAR_VALUE 0x0C22
#define GL_DEPTH_CLEAR_VALUE 0x0B73
#define GL_STENCIL_CLEAR_VALUE 0x0B91
#define GL_COLOR_WRITEMASK 0x0C23
#define GL_DEPTH_WRITEMASK 0x0B72
#define GL_STENCIL_WRITEMASK 0x0B98
#define GL_COLOR_BUFFER_BIT 0x00004000
#define GL_SCISSOR_BIT 0x00080000
#define GL_ATTRIB_STACK_DEPTH 0x0BB0
#define GL_MAX_ATTRIB_STACK_DEPTH 0x0D35
#define GL_DEPTH_BUFFER_BIT 0x00000100
#define GL_STENCIL_BUFFER_BIT 0x00000400

/* clang-format off */
#define EGLCTX_EGL_CORE(X) \
    X(eglctx_proc, eglGetProcAddress, (const char *)) \
    X(EGLint, eglGetError, (void)) \
    X(const char *, eglQueryString, (EGLDisplay, EGLint)) \
    X(EGLDisplay, eglGetDisplay, (void *)) \
    X(EGLBoolean, eglInitialize, (EGLDisplay, EGLint *, EGLint *)) \
    X(EGLBoolean, eglTerminate, (EGLDisplay)) \
    X(EGLBoolean, eglBindAPI, (EGLenum)) \
    X(EGLenum, eglQueryAPI, (void)) \
    X(EGLBoolean, eglGetConfigs, (EGLDisplay, EGLConfig *, EGLint, EGLint *)) \
    X(EGLBoolean, eglGetConfigAttrib, (EGLDisplay, EGLConfig, EGLint, EGLint *)) \
    X(EGLContext, eglCreateContext, (EGLDisplay, EGLConfig, EGLContext, const EGLint *)) \
    X(EGLBoolean, eglDestroyContext, (EGLDisplay, EGLContext)) \
    X(EGLBoolean, eglQueryContext, (EGLDisplay, EGLContext, EGLint, EGLint *)) \
    X(EGLBoolean, eglMakeCurrent, (EGLDisplay, EGLSurface, EGLSurface, EGLContext)) \
    X(EGLContext, eglGetCurrentContext, (void)) \
    X(EGLDisplay, eglGetCurrentDisplay, (void)) \
    X(EGLSurface, eglGetCurrentSurface, (EGLint)) \
    X(EGLSurface, eglCreatePbufferSurface, (EGLDisplay, EGLConfig, const EGLint *)) \
    X(EGLSurface, eglCreateWindowSurface, (EGLDisplay, EGLConfig, uintptr_t, const EGLint *)) \
    X(EGLBoolean, eglDestroySurface, (EGLDisplay, EGLSurface)) \
    X(EGLBoolean, eglQuerySurface, (EGLDisplay, EGLSurface, EGLint, EGLint *)) \
    X(EGLBoolean, eglSwapBuffers, (EGLDisplay, EGLSurface)) \
    X(EGLBoolean, eglSwapInterval, (EGLDisplay, EGLint))

#define EGLCTX_EGL_OPTIONAL(X) \
    X(EGLBoolean, eglChooseConfig, (EGLDisplay, const EGLint *, EGLConfig *, EGLint, EGLint *)) \
    X(EGLBoolean, eglWaitNative, (EGLint)) \
    X(EGLDisplay, eglGetPlatformDisplay, (EGLenum, void *, const EGLAttrib *)) \
    X(EGLDisplay, eglGetPlatformDisplayEXT, (EGLenum, void *, const EGLint *)) \
    X(EGLBoolean, eglQueryDevicesEXT, (EGLint, EGLDeviceEXT *, EGLint *)) \
    X(const char *, eglQueryDeviceStringEXT, (EGLDeviceEXT, EGLint)) \
    X(EGLBoolean, eglQueryDeviceAttribEXT, (EGLDeviceEXT, EGLint, EGLAttrib *)) \
    X(EGLBoolean, eglQueryDeviceBinaryEXT, (EGLDeviceEXT, EGLint, EGLint, void *, EGLint *)) \
    X(EGLBoolean, eglQueryDisplayAttribEXT, (EGLDisplay, EGLint, EGLAttrib *)) \
    X(EGLBoolean, eglSwapBuffersWithDamageKHR, (EGLDisplay, EGLSurface, const EGLint *, EGLint)) \
    X(EGLBoolean, eglSwapBuffersWithDamageEXT, (EGLDisplay, EGLSurface, const EGLint *, EGLint)) \
    X(EGLSyncKHR, eglCreateSyncKHR, (EGLDisplay, EGLenum, const EGLint *)) \
    X(EGLBoolean, eglDestroySyncKHR, (EGLDisplay, EGLSyncKHR)) \
    X(EGLint, eglDupNativeFenceFDANDROID, (EGLDisplay, EGLSyncKHR))

#define EGLCTX_GL(X) \
    X(const GLubyte *, glGetString, (GLenum)) \
    X(const GLubyte *, glGetStringi, (GLenum, GLuint)) \
    X(GLenum, glGetError, (void)) \
    X(void, glGetIntegerv, (GLenum, GLint *)) \
    X(void, glGetFloatv, (GLenum, float *)) \
    X(GLboolean, glIsEnabled, (GLenum)) \
    X(void, glEnable, (GLenum)) \
    X(void, glDisable, (GLenum)) \
    X(void, glEnablei, (GLenum, GLuint)) \
    X(void, glDisablei, (GLenum, GLuint)) \
    X(void, glViewport, (GLint, GLint, GLsizei, GLsizei)) \
    X(void, glScissor, (GLint, GLint, GLsizei, GLsizei)) \
    X(void, glFlush, (void)) \
    X(void, glFinish, (void)) \
    X(void, glBindFramebuffer, (GLenum, GLuint)) \
    X(GLenum, glCheckFramebufferStatus, (GLenum)) \
    X(void, glGetFramebufferAttachmentParameteriv, (GLenum, GLenum, GLenum, GLint *)) \
    X(void, glGetFramebufferParameteriv, (GLenum, GLenum, GLint *)) \
    X(void, glDrawBuffer, (GLenum)) \
    X(void, glDrawBuffers, (GLsizei, const GLenum *)) \
    X(void, glReadBuffer, (GLenum)) \
    X(void, glClear, (GLbitfield)) \
    X(void, glClearBufferfv, (GLenum, GLint, const float *)) \
    X(void, glClearBufferiv, (GLenum, GLint, const GLint *)) \
    X(void, glPushAttrib, (GLbitfield)) \
    X(void, glPopAttrib, (void)) \
    X(void, glReadPixels, (GLint, GLint, GLsizei, GLsizei, GLenum, GLenum, void *)) \
    X(void, glClearColor, (float, float, float, float)) \
    X(void, glClearDepth, (double)) \
    X(void, glClearDepthf, (float)) \
    X(void, glClearStencil, (GLint)) \
    X(void, glColorMask, (GLboolean, GLboolean, GLboolean, GLboolean)) \
    X(void, glColorMaski, (GLuint, GLboolean, GLboolean, GLboolean, GLboolean)) \
    X(void, glDepthMask, (GLboolean)) \
    X(void, glStencilMask, (GLuint)) \
    X(void, glStencilMaskSeparate, (GLenum, GLuint)) \
    X(GLenum, glGetGraphicsResetStatus, (void))
/* clang-format on */

#define EGLCTX_POINTER(type, name, parameters) type(EGLCTX_CALL *name) parameters;

struct eglctx__egl {
    EGLCTX_EGL_CORE(EGLCTX_POINTER)
    EGLCTX_EGL_OPTIONAL(EGLCTX_POINTER)
};

struct eglctx__gl {
    EGLCTX_GL(EGLCTX_POINTER)
};

#endif

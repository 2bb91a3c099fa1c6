/* A host with a context of its own, made without eglctx: by EGL, by GLX or by ANGLE. */
#ifndef TESTS_HOSTS_H
#define TESTS_HOSTS_H

#include "test.h"

enum host_kind { EGL_HOST, X11_HOST, ANGLE_HOST, GLX_HOST, HOST_KINDS };

/* Each leaves some state and a GL error of its own, for assert_host_is_current to find. */
void start_host(enum host_kind kind);
void bind_host(void);
/* Its context, surfaces and bound API are as it left them, and its GL calls reach them. */
void assert_host_is_current(void);
void end_host(void);

const char *host_library(void);
EGLDisplay host_display(void);
EGLContext host_context(void);
eglctx_proc host_function(const char *name);
#define HOST(name) ((__typeof__(&(name)))host_function(#name))

#endif

/* What the files of the simulated EGL share. */
#ifndef TESTS_SIM_BACK_END_H
#define TESTS_SIM_BACK_END_H

#include <dlfcn.h>
#include <stddef.h>

#include "sim.h"

extern void *sim_back_end;

#define REAL(name) ((__typeof__(&name))dlsym(sim_back_end, #name))
#define REAL_EXT(type, name) ((type)REAL(eglGetProcAddress)(name))

/* gpus.c */
EGLBoolean gpus_query_devices(EGLint most, EGLDeviceEXT *devices, EGLint *count);
const char *gpus_query_device_string(EGLDeviceEXT device, EGLint name);
EGLBoolean gpus_query_device_attrib(EGLDeviceEXT device, EGLint name, EGLAttrib *value);
EGLBoolean gpus_query_display_attrib(EGLDisplay display, EGLint name, EGLAttrib *value);
EGLDeviceEXT gpus_real_device(EGLDeviceEXT device);

/* gl_calls.c. NULL for a call that goes straight to the back end. */
void (*find_watched_gl_call(const char *name))(void);

/* late_commit.c. It serves one window at a time. */
void late_commit_start(void *display, void *egl_window);
bool late_commit_swap(void);
void late_commit_end(void);

#endif

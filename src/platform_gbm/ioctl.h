/* The few KMS calls are the kernel's own ioctls, so libdrm is not needed at run time. */
#ifndef EGLCTX_GBM_IOCTL_H
#define EGLCTX_GBM_IOCTL_H

/* Returns errno, or 0. */
int eglctx__drm_ioctl(int fd, unsigned long request, void *argument);

#endif

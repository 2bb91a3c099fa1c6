/* Hearing of console switches and of monitors that come and go, with no signal and no thread. */
#ifndef EGLCTX_WINDOW_KMS_WATCH_H
#define EGLCTX_WINDOW_KMS_WATCH_H

#include "window/kms/objects.h"

/* What cannot be watched here, as in a container, stays -1. */
void eglctx__watch_open(struct kms_watch *watch);
void eglctx__watch_close(struct kms_watch *watch);

/* Makes an epoll descriptor readable while there is news. */
void eglctx__watch_wake_epoll(const struct kms_watch *watch, int epoll_fd);

struct kms_news {
    bool console_changed;
    bool display_changed; /* some DRM device reported a hot plug */
};

/* Takes the news, without blocking. */
struct kms_news eglctx__watch_read(const struct kms_watch *watch);

/* Starts or stops news at short intervals. */
void eglctx__watch_set_retrying(struct kms_watch *watch, bool is_retrying);

/* Its number; 0 if there are no consoles. */
int eglctx__watch_active_console(const struct kms_watch *watch);

/* For after we have given up a screen for a console switch. A desktop tries for DRM master once, as
 * the switch happens, when we still had it. This repeats the switch, if permissions allow. */
void eglctx__repeat_console_switch(const struct kms_watch *watch, int from, int to);

#endif

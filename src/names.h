/* Values as words, for messages. Each function returns the buffer that it filled. */
#ifndef EGLCTX_NAMES_H
#define EGLCTX_NAMES_H

#include "eglctx.h"

typedef char eglctx__label[200];

const char *eglctx__version_label(eglctx__label label, eglctx_version version);
const char *eglctx__flags_label(eglctx__label label, eglctx_flags flags);
const char *eglctx__format_label(eglctx__label label, eglctx_format format);

#endif

/* Values as words, for messages. Each function returns the buffer that it filled. */
#ifndef EGLCTX_RULES_NAMES_H
#define EGLCTX_RULES_NAMES_H

#include "eglctx.h"

#define EGLCTX_PLATFORM_COUNT (EGLCTX_PLATFORM_GENERIC + 1)

#define EGLCTX_LABEL_SIZE 200
typedef char eglctx__label[EGLCTX_LABEL_SIZE];

const char *eglctx__version_label(eglctx__label label, eglctx_version version);
const char *eglctx__flags_label(eglctx__label label, eglctx_flags flags);
const char *eglctx__format_label(eglctx__label label, eglctx_format format);

#endif

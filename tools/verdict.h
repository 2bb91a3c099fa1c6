/* The parts of the report that are only for people: its first line, and the table of attempts. */
#ifndef EGLCTX_TOOLS_VERDICT_H
#define EGLCTX_TOOLS_VERDICT_H

#include <stdio.h>

#include "eglctx.h"

/* Appends it as in "GL 3.3 core". */
void label_version(char *text, size_t size, eglctx_version version);

void print_success(const eglctx_info *info);

/* The first line of the error message, and the attempts if `has_attempts`; on stderr. */
void print_failure(bool has_attempts);

/* A reason that `verdict` or an earlier attempt has given is not given again. */
void print_attempts(FILE *file, const char *verdict);

#endif

/* eglctx-info --self-test: which parts run where, and the report. */
#ifndef EGLCTX_TOOLS_SELF_TEST_SELF_TEST_H
#define EGLCTX_TOOLS_SELF_TEST_SELF_TEST_H

#include "eglctx.h"

/* Only the libraries and the device of `desc` count. Returns whether something was tested and
 * nothing failed. */
bool run_self_test(const eglctx_desc *desc, bool json);

#endif

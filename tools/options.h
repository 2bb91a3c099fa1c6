/* The command line of eglctx-info. */
#ifndef EGLCTX_TOOLS_OPTIONS_H
#define EGLCTX_TOOLS_OPTIONS_H

#include "eglctx.h"

struct options {
    eglctx_desc desc;
    bool json, list_devices, list_outputs, self_test, help, version;
    char error[512];
};

/* Cuts the arguments up in place. False, with options->error set, for bad usage. */
bool parse_options(int argc, char **argv, struct options *options);

const char *api_name(eglctx_api api);

#endif

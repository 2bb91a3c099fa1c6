/* Seeded random requests, and what every successful one must satisfy. */
#ifndef TESTS_RANDOM_REQUEST_H
#define TESTS_RANDOM_REQUEST_H

#include "test.h"

extern const int gl_versions[19], gles_versions[6];

void seed_random(uint64_t seed);
unsigned random_below(unsigned limit);
eglctx_flags random_flags(unsigned one_in);
#define PICK(array) (array)[random_below(COUNT(array))]

eglctx_desc random_request(void);
int number_of(eglctx_version version);
bool satisfies(eglctx_version entry, eglctx_version got);
/* The first entry that the granted version fits, or -1. */
int entry_met(const eglctx_desc *desc, eglctx_version got);

#endif

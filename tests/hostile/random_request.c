#include "random_request.h"

const int gl_versions[19] = {10, 11, 12, 13, 14, 15, 20, 21, 30, 31,
                             32, 33, 40, 41, 42, 43, 44, 45, 46};
const int gles_versions[6] = {10, 11, 20, 30, 31, 32};

static uint64_t random_state;

void seed_random(uint64_t seed) {
    random_state = seed * 0x9e3779b97f4a7c15U + 1;
}

unsigned random_below(unsigned limit) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(random_state >> 33) % limit;
}

eglctx_flags random_flags(unsigned one_in) {
    eglctx_flags flags = 0;
    for (eglctx_flags flag = 1; eglctx_flag_name(flag); flag <<= 1)
        flags |= random_below(one_in) ? 0 : flag;
    return flags;
}

eglctx_desc random_request(void) {
    static const eglctx_format formats[] = {{0},
                                            {EGLCTX_COLOR_RGB565, 16, EGLCTX_NONE, 0},
                                            {EGLCTX_COLOR_RGBA8, 0, 0, 4},
                                            {EGLCTX_COLOR_RGB10_A2, 0, 0, 0},
                                            {EGLCTX_COLOR_RGB8, EGLCTX_NONE, EGLCTX_NONE, 0},
                                            {0, 32, 0, 16}};
    eglctx_desc desc = {.require = random_flags(14)};
    desc.prefer = random_flags(3);
    desc.format = PICK(formats);
    if (random_below(2))
        desc.surface = (eglctx_surface_desc)OFFSCREEN(8, 8);
    for (unsigned i = 0, count = 1 + random_below(4); i < count; i++) {
        eglctx_api api = (eglctx_api)(1 + random_below(3));
        int number = !random_below(5)     ? 0
                     : api == EGLCTX_GLES ? PICK(gles_versions)
                                          : PICK(gl_versions);
        desc.versions[i] = (eglctx_version){api, number / 10, number % 10};
    }
    return desc;
}

int number_of(eglctx_version version) {
    return version.major * 10 + version.minor;
}

bool satisfies(eglctx_version entry, eglctx_version got) {
    if (!entry.major)
        return got.api == entry.api && (got.api != EGLCTX_GL_CORE || number_of(got) >= 32);
    if (number_of(got) < number_of(entry))
        return false;
    if (entry.api == EGLCTX_GLES)
        return got.api == EGLCTX_GLES && (got.major == 1) == (entry.major == 1);
    return got.api == entry.api || (got.api == EGLCTX_GL_COMPAT && number_of(entry) < 32);
}

int entry_met(const eglctx_desc *desc, eglctx_version got) {
    for (int i = 0; desc->versions[i].api; i++)
        if (satisfies(desc->versions[i], got))
            return i;
    return -1;
}

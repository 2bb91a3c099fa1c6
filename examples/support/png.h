#ifndef EXAMPLES_PNG_H
#define EXAMPLES_PNG_H

#include <stdbool.h>

/* Saves RGBA rows as glReadPixels gives them, bottom first, uncompressed. Width below 16,384. */
bool png_save(const char *path, const unsigned char *pixels, int width, int height);

#endif

/* The types under which programs exchange text, and the encodings behind them. */
#ifndef EGLCTX_WINDOW_COMMON_ENCODINGS_H
#define EGLCTX_WINDOW_COMMON_ENCODINGS_H

#include <stddef.h>
#include <stdint.h>

enum eglctx__encoding {
    EGLCTX_ENCODING_UTF_8,
    EGLCTX_ENCODING_UNNAMED, /* written as UTF-8; read as Latin-1 if it is not good UTF-8 */
    EGLCTX_ENCODING_LATIN_1,
    EGLCTX_ENCODING_COMPOUND_TEXT /* of X11; eglctx knows its Latin-1 and UTF-8 parts */
};

struct eglctx__text_type {
    const char *name; /* an X11 target, or a Wayland MIME type */
    enum eglctx__encoding encoding;
};

/* A copy is offered under all of these, and a paste asks for the first that the owner has. */
#define EGLCTX_TEXT_TYPE_COUNT 7
extern const struct eglctx__text_type eglctx__text_types[EGLCTX_TEXT_TYPE_COUNT];

/* NULL if the name is no type of text. */
const struct eglctx__text_type *eglctx__find_text_type(const char *name);

/* Each of these returns the length of its result. Unless `out` is NULL, it also writes the result
 * there, with a NUL after it. */

/* From any bytes to good UTF-8, with U+FFFD for what has no meaning. */
size_t eglctx__decode_text(enum eglctx__encoding encoding, const char *bytes, char *out);
/* From good UTF-8, with a question mark for what the encoding lacks. */
size_t eglctx__encode_text(enum eglctx__encoding encoding, const char *text, char *out);
/* From a code point to UTF-8, which takes up to four bytes. */
size_t eglctx__encode_character(uint32_t character, char *out);

#endif

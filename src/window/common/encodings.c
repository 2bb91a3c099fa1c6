#include "window/common/encodings.h"

#include <string.h>

#include "base/text.h"

#define REPLACEMENT_CHARACTER 0xfffd
#define ESCAPE '\033'
#define START_OF_UTF_8 "\033%G"
#define END_OF_UTF_8 "\033%@"

/* weston keeps only the first type of a program that has quit. */
const struct eglctx__text_type eglctx__text_types[EGLCTX_TEXT_TYPE_COUNT] = {
    {"text/plain;charset=utf-8", EGLCTX_ENCODING_UTF_8},
    {"UTF8_STRING", EGLCTX_ENCODING_UTF_8},
    {"text/plain;charset=UTF-8", EGLCTX_ENCODING_UTF_8},
    {"text/plain", EGLCTX_ENCODING_UNNAMED},
    {"STRING", EGLCTX_ENCODING_LATIN_1},
    {"COMPOUND_TEXT", EGLCTX_ENCODING_COMPOUND_TEXT},
    {"TEXT", EGLCTX_ENCODING_UNNAMED},
};

const struct eglctx__text_type *eglctx__find_text_type(const char *name) {
    for (size_t i = 0; i < EGLCTX_TEXT_TYPE_COUNT; i++) {
        if (strcmp(name, eglctx__text_types[i].name) == 0)
            return &eglctx__text_types[i];
    }
    return NULL;
}

/* ---- Writing, or only counting ---- */

struct text_writer {
    char *out; /* or NULL */
    size_t size;
};

static void write_bytes(struct text_writer *writer, const char *bytes, size_t size) {
    if (writer->out)
        memcpy(writer->out + writer->size, bytes, size);
    writer->size += size;
}

static void write_byte(struct text_writer *writer, uint32_t value) {
    char byte = (char)value;
    write_bytes(writer, &byte, 1);
}

static void write_character(struct text_writer *writer, uint32_t character) {
    static const uint32_t first_byte_marks[] = {0, 0xc0, 0xe0, 0xf0};
    bool is_surrogate = character >= 0xd800 && character <= 0xdfff;
    if (is_surrogate || character > 0x10ffff)
        character = REPLACEMENT_CHARACTER;
    int more_bytes = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    write_byte(writer, first_byte_marks[more_bytes] | character >> (6 * more_bytes));
    for (int i = more_bytes - 1; i >= 0; i--)
        write_byte(writer, 0x80 | (character >> (6 * i) & 0x3f));
}

static size_t end_text(struct text_writer *writer) {
    if (writer->out)
        writer->out[writer->size] = '\0';
    return writer->size;
}

size_t eglctx__encode_character(uint32_t character, char *out) {
    struct text_writer writer = {.out = out};
    write_character(&writer, character);
    return end_text(&writer);
}

/* ---- Decoding ---- */

/* Returns the length of the good UTF-8 that `bytes` starts with, up to a NUL or to `stop`. */
static size_t count_good_utf_8(const char *bytes, char stop) {
    size_t size = 0;
    while (bytes[size] && bytes[size] != stop) {
        size_t length = eglctx__utf8_length(bytes + size);
        if (length == 0)
            break;
        size += length;
    }
    return size;
}

/* Returns where it has stopped, which is at a NUL or at `stop`. */
static const char *mend_utf_8(struct text_writer *writer, const char *bytes, char stop) {
    for (;;) {
        size_t size = count_good_utf_8(bytes, stop);
        write_bytes(writer, bytes, size);
        bytes += size;
        if (!*bytes || *bytes == stop)
            return bytes;
        write_character(writer, REPLACEMENT_CHARACTER);
        bytes++;
    }
}

/* Compound text has one character set for the bytes below 128, and one for the rest. */
struct compound_sets {
    bool low_is_ascii, high_is_latin_1;
};

/* An escape sequence is ESC, any bytes from 0x20 to 0x2f, and a last one. It returns the end. */
static const char *read_escape_sequence(const char *escape, struct compound_sets *sets) {
    const char *last = escape + 1;
    while (*last >= 0x20 && *last <= 0x2f)
        last++;
    if (!*last)
        return last;
    bool is_plain = last == escape + 2;
    if (last[-1] == '(')
        sets->low_is_ascii = is_plain && *last == 'B';
    else if (last[-1] == ')' || last[-1] == '-' || last[-1] == '/')
        sets->high_is_latin_1 = is_plain && last[-1] == '-' && *last == 'A';
    return last + 1;
}

static void decode_compound_text(struct text_writer *writer, const char *bytes) {
    struct compound_sets sets = {.low_is_ascii = true, .high_is_latin_1 = true};
    while (*bytes) {
        unsigned char byte = (unsigned char)*bytes;
        if (strncmp(bytes, START_OF_UTF_8, strlen(START_OF_UTF_8)) == 0) {
            bytes = mend_utf_8(writer, bytes + strlen(START_OF_UTF_8), ESCAPE);
        } else if (byte == ESCAPE) {
            bytes = read_escape_sequence(bytes, &sets);
        } else {
            bool is_known = byte < 0x80 ? byte <= ' ' || sets.low_is_ascii : sets.high_is_latin_1;
            write_character(writer, is_known ? byte : REPLACEMENT_CHARACTER);
            bytes++;
        }
    }
}

size_t eglctx__decode_text(enum eglctx__encoding encoding, const char *bytes, char *out) {
    struct text_writer writer = {.out = out};
    if (encoding == EGLCTX_ENCODING_UNNAMED && bytes[count_good_utf_8(bytes, '\0')])
        encoding = EGLCTX_ENCODING_LATIN_1;
    if (encoding == EGLCTX_ENCODING_COMPOUND_TEXT) {
        decode_compound_text(&writer, bytes);
    } else if (encoding == EGLCTX_ENCODING_LATIN_1) {
        for (; *bytes; bytes++)
            write_character(&writer, (unsigned char)*bytes);
    } else {
        (void)mend_utf_8(&writer, bytes, '\0');
    }
    return end_text(&writer);
}

/* ---- Encoding ---- */

/* The Latin-1 code of a good UTF-8 character, or 0 if it has none. */
static uint32_t latin_1_of(const char *character) {
    const unsigned char *bytes = (const unsigned char *)character;
    if (bytes[0] < 0x80)
        return bytes[0];
    return bytes[0] <= 0xc3 ? (bytes[0] & 3U) << 6 | (bytes[1] & 0x3fU) : 0;
}

size_t eglctx__encode_text(enum eglctx__encoding encoding, const char *text, char *out) {
    struct text_writer writer = {.out = out};
    bool is_compound = encoding == EGLCTX_ENCODING_COMPOUND_TEXT;
    if (!is_compound && encoding != EGLCTX_ENCODING_LATIN_1) {
        write_bytes(&writer, text, strlen(text));
        return end_text(&writer);
    }
    bool is_in_utf_8 = false;
    for (; *text; text += eglctx__utf8_length(text)) {
        uint32_t code = latin_1_of(text);
        bool needs_utf_8 = is_compound && !code;
        if (needs_utf_8 != is_in_utf_8)
            write_bytes(&writer, needs_utf_8 ? START_OF_UTF_8 : END_OF_UTF_8, strlen(END_OF_UTF_8));
        is_in_utf_8 = needs_utf_8;
        if (is_in_utf_8)
            write_bytes(&writer, text, eglctx__utf8_length(text));
        else if (!code || (is_compound && code == ESCAPE))
            write_byte(&writer, '?');
        else
            write_byte(&writer, code);
    }
    if (is_in_utf_8)
        write_bytes(&writer, END_OF_UTF_8, strlen(END_OF_UTF_8));
    return end_text(&writer);
}

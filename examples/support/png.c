#include "png.h"

#include <stdint.h>
#include <stdio.h>

struct png {
    FILE *file;
    uint32_t crc, adler_low, adler_high;
};

static void put_byte(struct png *png, uint32_t byte) {
    (void)fputc((int)(byte & 0xff), png->file);
    png->crc ^= byte & 0xff;
    for (int bit = 0; bit < 8; bit++)
        png->crc = png->crc >> 1 ^ (png->crc & 1 ? 0xedb88320 : 0);
}

static void put_big_endian(struct png *png, uint32_t value, int bytes) {
    while (bytes--)
        put_byte(png, value >> 8 * bytes);
}

static void begin_chunk(struct png *png, const char *type, uint32_t length) {
    put_big_endian(png, length, 4);
    png->crc = UINT32_MAX;
    while (*type)
        put_byte(png, (uint32_t)*type++);
}

static void end_chunk(struct png *png) {
    put_big_endian(png, ~png->crc, 4);
}

/* One stored deflate block: the filter byte, then the row. */
static void put_row(struct png *png, const unsigned char *row, uint32_t length, bool last) {
    const uint32_t header[] = {last, length, length >> 8, ~length, ~length >> 8};
    for (int i = 0; i < 5; i++)
        put_byte(png, header[i]);
    for (uint32_t i = 0; i < length; i++) {
        uint32_t byte = i ? row[i - 1] : 0;
        put_byte(png, byte);
        png->adler_low = (png->adler_low + byte) % 65521;
        png->adler_high = (png->adler_high + png->adler_low) % 65521;
    }
}

bool png_save(const char *path, const unsigned char *pixels, int width, int height) {
    struct png png = {.file = fopen(path, "wb"), .adler_low = 1};
    if (!png.file)
        return false;
    uint32_t stride = 4 * (uint32_t)width;
    (void)fputs("\x89PNG\r\n\x1a\n", png.file);
    begin_chunk(&png, "IHDR", 13);
    put_big_endian(&png, (uint32_t)width, 4);
    put_big_endian(&png, (uint32_t)height, 4);
    put_big_endian(&png, 0x0806, 2); /* 8 bits, RGBA */
    put_big_endian(&png, 0, 3);
    end_chunk(&png);
    begin_chunk(&png, "IDAT", 6 + (uint32_t)height * (stride + 6));
    put_big_endian(&png, 0x7801, 2); /* zlib's header */
    for (int y = height - 1; y >= 0; y--)
        put_row(&png, pixels + (size_t)y * stride, stride + 1, y == 0);
    put_big_endian(&png, png.adler_high << 16 | png.adler_low, 4);
    end_chunk(&png);
    begin_chunk(&png, "IEND", 0);
    end_chunk(&png);
    bool written = !ferror(png.file);
    return fclose(png.file) == 0 && written;
}

// Whole files in and out, for the programs that call a peer's library. They exit at once, and so free nothing.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(holds) ((holds) ? (void)0 : (fprintf(stderr, "failed: %s\n", #holds), exit(1)))

typedef struct { uint8_t *data; size_t size; } Bytes;

// 8-bit RGB, with no gap between rows.
typedef struct { uint32_t width, height; Bytes samples; } Picture;

static Bytes allocate(size_t size) {
    Bytes bytes = {malloc(size), size};
    REQUIRE(bytes.data);
    return bytes;
}

static Picture new_picture(uint32_t width, uint32_t height) {
    return (Picture){width, height, allocate((size_t)3 * width * height)};
}

static FILE *open_file(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    if (!file) {
        perror(path);
        exit(1);
    }
    return file;
}

static Bytes read_file(const char *path) {
    FILE *file = open_file(path, "rb");
    REQUIRE(fseek(file, 0, SEEK_END) == 0);
    Bytes bytes = allocate(ftell(file));
    rewind(file);
    REQUIRE(fread(bytes.data, 1, bytes.size, file) == bytes.size);
    return bytes;
}

static Picture read_ppm(const char *path) {
    FILE *file = open_file(path, "rb");
    uint32_t width, height, most;
    REQUIRE(fscanf(file, "P6 %u %u %u%*c", &width, &height, &most) == 3 && most == 255);
    Picture picture = new_picture(width, height);
    REQUIRE(fread(picture.samples.data, 1, picture.samples.size, file) == picture.samples.size);
    return picture;
}

static void append(FILE *file, const uint8_t *data, size_t size) {
    REQUIRE(fwrite(data, 1, size, file) == size && fflush(file) == 0);
}

static void write_ppm(const char *path, Picture picture) {
    FILE *file = open_file(path, "wb");
    fprintf(file, "P6\n%u %u\n255\n", picture.width, picture.height);
    append(file, picture.samples.data, picture.samples.size);
}

// libavif on one thread, between PPM and AVIF: libaom with full chroma, and dav1d.
#include <avif/avif.h>
#include "files.h"

static avifRGBImage view(const avifImage *image, Picture picture) {
    avifRGBImage rgb;
    avifRGBImageSetDefaults(&rgb, image);
    rgb.format = AVIF_RGB_FORMAT_RGB;
    rgb.pixels = picture.samples.data;
    rgb.rowBytes = 3 * picture.width;
    return rgb;
}

static void encode(const char *in, const char *out, int quality, const char *tune, int speed) {
    Picture picture = read_ppm(in);
    avifImage *image = avifImageCreate(picture.width, picture.height, 8, AVIF_PIXEL_FORMAT_YUV444);
    image->colorPrimaries = AVIF_COLOR_PRIMARIES_BT709;
    image->transferCharacteristics = AVIF_TRANSFER_CHARACTERISTICS_SRGB;
    image->matrixCoefficients = AVIF_MATRIX_COEFFICIENTS_BT601;
    avifRGBImage rgb = view(image, picture);
    REQUIRE(avifImageRGBToYUV(image, &rgb) == AVIF_RESULT_OK);

    avifEncoder *encoder = avifEncoderCreate();
    encoder->codecChoice = AVIF_CODEC_CHOICE_AOM;
    encoder->speed = speed;
    encoder->quality = quality;
    avifRWData file = AVIF_DATA_EMPTY;
    REQUIRE(avifEncoderSetCodecSpecificOption(encoder, "tune", tune) == AVIF_RESULT_OK);
    REQUIRE(avifEncoderWrite(encoder, image, &file) == AVIF_RESULT_OK);
    append(open_file(out, "wb"), file.data, file.size);
}

static void decode(const char *in, const char *out) {
    Bytes file = read_file(in);
    avifDecoder *decoder = avifDecoderCreate();
    decoder->codecChoice = AVIF_CODEC_CHOICE_DAV1D;
    REQUIRE(avifDecoderSetIOMemory(decoder, file.data, file.size) == AVIF_RESULT_OK);
    REQUIRE(avifDecoderParse(decoder) == AVIF_RESULT_OK && avifDecoderNextImage(decoder) == AVIF_RESULT_OK);
    Picture picture = new_picture(decoder->image->width, decoder->image->height);
    avifRGBImage rgb = view(decoder->image, picture);
    REQUIRE(avifImageYUVToRGB(decoder->image, &rgb) == AVIF_RESULT_OK);
    write_ppm(out, picture);
}

int main(int count, char **words) {
    if (count == 7 && !strcmp(words[1], "encode"))
        encode(words[2], words[3], atoi(words[4]), words[5], atoi(words[6]));
    else if (count == 4 && !strcmp(words[1], "decode"))
        decode(words[2], words[3]);
    else
        return fputs("avif encode IN.ppm OUT QUALITY iq|psnr SPEED\navif decode IN OUT.ppm\n", stderr), 2;
}

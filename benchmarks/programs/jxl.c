// libjxl on one thread, at its default effort: between PPM and JPEG XL, and between a JPEG and its repacked form.
#include <jxl/decode.h>
#include <jxl/encode.h>
#include "files.h"

enum { PIECE = 1 << 20 };

static const JxlPixelFormat RGB = {3, JXL_TYPE_UINT8, JXL_NATIVE_ENDIAN, 0};

static void finish(JxlEncoder *encoder, const char *out) {
    JxlEncoderCloseInput(encoder);
    FILE *file = open_file(out, "wb");
    Bytes piece = allocate(PIECE);
    for (JxlEncoderStatus status = JXL_ENC_NEED_MORE_OUTPUT; status != JXL_ENC_SUCCESS;) {
        Bytes rest = piece;
        status = JxlEncoderProcessOutput(encoder, &rest.data, &rest.size);
        REQUIRE(status != JXL_ENC_ERROR);
        append(file, piece.data, piece.size - rest.size);
    }
}

static void encode(const char *in, const char *out, float distance) {
    Picture picture = read_ppm(in);
    JXL_BOOL lossless = distance == 0;
    JxlBasicInfo info;
    JxlEncoderInitBasicInfo(&info);
    info.xsize = picture.width;
    info.ysize = picture.height;
    info.uses_original_profile = lossless;
    JxlColorEncoding colour;
    JxlColorEncodingSetToSRGB(&colour, JXL_FALSE);

    JxlEncoder *encoder = JxlEncoderCreate(NULL);
    REQUIRE(JxlEncoderSetBasicInfo(encoder, &info) == JXL_ENC_SUCCESS);
    REQUIRE(JxlEncoderSetColorEncoding(encoder, &colour) == JXL_ENC_SUCCESS);
    JxlEncoderFrameSettings *frame = JxlEncoderFrameSettingsCreate(encoder, NULL);
    REQUIRE(JxlEncoderSetFrameDistance(frame, distance) == JXL_ENC_SUCCESS);
    REQUIRE(JxlEncoderSetFrameLossless(frame, lossless) == JXL_ENC_SUCCESS);
    REQUIRE(JxlEncoderAddImageFrame(frame, &RGB, picture.samples.data, picture.samples.size) == JXL_ENC_SUCCESS);
    finish(encoder, out);
}

static void pack(const char *in, const char *out) {
    Bytes jpeg = read_file(in);
    JxlEncoder *encoder = JxlEncoderCreate(NULL);
    REQUIRE(JxlEncoderStoreJPEGMetadata(encoder, JXL_TRUE) == JXL_ENC_SUCCESS);
    REQUIRE(JxlEncoderAddJPEGFrame(JxlEncoderFrameSettingsCreate(encoder, NULL), jpeg.data, jpeg.size) == JXL_ENC_SUCCESS);
    finish(encoder, out);
}

// A decoder that has read a file up to the given event.
static JxlDecoder *read_up_to(const char *in, JxlDecoderStatus event) {
    Bytes file = read_file(in);
    JxlDecoder *decoder = JxlDecoderCreate(NULL);
    REQUIRE(JxlDecoderSubscribeEvents(decoder, event | JXL_DEC_FULL_IMAGE) == JXL_DEC_SUCCESS);
    REQUIRE(JxlDecoderSetInput(decoder, file.data, file.size) == JXL_DEC_SUCCESS);
    JxlDecoderCloseInput(decoder);
    REQUIRE(JxlDecoderProcessInput(decoder) == event);
    return decoder;
}

static void decode(const char *in, const char *out) {
    JxlDecoder *decoder = read_up_to(in, JXL_DEC_BASIC_INFO);
    JxlBasicInfo info;
    REQUIRE(JxlDecoderGetBasicInfo(decoder, &info) == JXL_DEC_SUCCESS);
    Picture picture = new_picture(info.xsize, info.ysize);
    REQUIRE(JxlDecoderProcessInput(decoder) == JXL_DEC_NEED_IMAGE_OUT_BUFFER);
    REQUIRE(JxlDecoderSetImageOutBuffer(decoder, &RGB, picture.samples.data, picture.samples.size) == JXL_DEC_SUCCESS);
    REQUIRE(JxlDecoderProcessInput(decoder) == JXL_DEC_FULL_IMAGE);
    write_ppm(out, picture);
}

static void unpack(const char *in, const char *out) {
    JxlDecoder *decoder = read_up_to(in, JXL_DEC_JPEG_RECONSTRUCTION);

    // Given too little room, libjxl would write the JPEG again from its start. Pages that it leaves alone cost nothing.
    Bytes room = allocate((size_t)1 << 30);
    REQUIRE(JxlDecoderSetJPEGBuffer(decoder, room.data, room.size) == JXL_DEC_SUCCESS);
    REQUIRE(JxlDecoderProcessInput(decoder) == JXL_DEC_FULL_IMAGE);
    append(open_file(out, "wb"), room.data, room.size - JxlDecoderReleaseJPEGBuffer(decoder));
}

int main(int count, char **words) {
    if (count == 5 && !strcmp(words[1], "encode"))
        encode(words[2], words[3], atof(words[4]));
    else if (count == 4 && !strcmp(words[1], "decode"))
        decode(words[2], words[3]);
    else if (count == 4 && !strcmp(words[1], "pack"))
        pack(words[2], words[3]);
    else if (count == 4 && !strcmp(words[1], "unpack"))
        unpack(words[2], words[3]);
    else
        return fputs("jxl encode IN.ppm OUT DISTANCE (0 is lossless)\njxl decode IN OUT.ppm\n"
                     "jxl pack IN.jpg OUT\njxl unpack IN OUT.jpg\n", stderr), 2;
}

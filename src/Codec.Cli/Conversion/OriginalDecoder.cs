using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Conversion;

/// <summary>Gives repacked JPEGs back under their old names. A folder's other files become PNG, so none is missing.</summary>
internal sealed class OriginalDecoder(Invocation call, ImageInput images, bool isFolder)
    : Decoder(call, images, ".png", new(ImageFormat.Png), images.DecoderOptions(call))
{
    public override bool RestoresNames => true;

    protected override bool Restores => true;

    public override string ExtensionFor(string source) => isFolder && JpegOriginal.In(source) is null ? ".png" : ".jpg";

    public override string NameFor(string source, string place) =>
        JpegOriginal.In(source) is { } jpeg ? OriginalNames.Restore(place, jpeg.Ending) : base.NameFor(source, place);

    protected override (PictureInfo, EncodeResult?) Convert(Stream input, Stream output, ConversionJob job, Losses losses)
    {
        if (Omk.HasSignature(ImageInput.Head(input)) && JpegOriginal.In(input) is null)
        {
            if (!isFolder)
                throw new OmkException("the file holds pixels, and no original JPEG; decode it without --original");
            losses.About(job.Source)(new("the file holds pixels, and no original JPEG, so it becomes a PNG"));
        }

        return base.Convert(input, output, job, losses);
    }
}

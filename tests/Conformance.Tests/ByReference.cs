using System.Runtime.CompilerServices;
using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>What the reference decoder makes of a specimen.</summary>
internal static class ByReference
{
    private static readonly ConditionalWeakTable<byte[], DictionaryFile> Dictionaries = [];

    public static DictionaryFile DictionaryOf(Specimen specimen) =>
        specimen.Dictionary is null ? null : Dictionaries.GetValue(specimen.Dictionary, bytes => new DictionaryFile(bytes));

    /// <summary>The outputs that a file with this header has.</summary>
    public static IEnumerable<Output> Outputs(Specimen specimen)
    {
        var header = new Header(new ByteReader(specimen.Bytes));
        return Enum.GetValues<Output>().Where(output => output switch
        {
            Output.Preview => header.Sections.Exists(section => section.Tag == 'v'),
            Output.Frames => header.Has(Features.Animation),
            Output.Jpeg => header.Has(Features.Jpeg),
            Output.Attachments => header.Has(Features.Attachments) && !header.Has(Features.Jpeg),
            _ => true,
        });
    }

    public static Decoded Decode(Specimen specimen, Output output)
    {
        Dictionary given = DictionaryOf(specimen)?.Content;
        if (output == Output.Preview)
        {
            OmkFile preview = Preview.Of(new Header(new ByteReader(specimen.Bytes)));
            return Samples(Decoder.Picture(preview ?? throw new RefusalException("There is no preview."), given));
        }

        var file = OmkFile.Read(specimen.Bytes);
        return output switch
        {
            Output.Frames => Decoded.OfFrames(
                (file.Header.Timeline ?? throw new RefusalException("There are no frames.")).Plays,
                Decoder.Frames(file, given).Select(frame => (frame.Picture.ToBytes(), frame.Duration))),
            Output.Jpeg => new Decoded(file.Jpeg?.Rebuild() ?? throw new RefusalException("There is no JPEG.")),
            Output.Attachments => new Decoded([.. file.Attachments.SelectMany(bytes => bytes)]),
            _ => Samples(Decoder.Picture(file, given)),
        };
    }

    private static Decoded Samples(Raster raster) =>
        new(raster.ToBytes(), (raster.Width, raster.Height, raster.Channels, raster.Depth));
}

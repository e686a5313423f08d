using System.Runtime.CompilerServices;
using OmegaK.Codec;
using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>What the library makes of a specimen.</summary>
internal static class ByLibrary
{
    private static readonly ConditionalWeakTable<byte[], FlatDictionary> Dictionaries = [];

    public static FlatDictionary DictionaryOf(Specimen specimen) => specimen.Dictionary is null
        ? null
        : Dictionaries.GetValue(specimen.Dictionary, bytes => FlatDictionary.Load(new MemoryStream(bytes)));

    public static Decoded Decode(Specimen specimen, Output output, DecoderOptions options = null)
    {
        options = (options ?? new()) with { Dictionary = DictionaryOf(specimen), Preview = output == Output.Preview };
        using var file = new MemoryStream(specimen.Bytes);
        return output switch
        {
            Output.Frames => Frames(Omk.OpenAnimation(file, options)),
            Output.Jpeg => Jpeg(file, options),
            Output.Attachments => Attachments(Omk.Decode(specimen.Bytes, options).Info),
            _ => Samples(Omk.Decode(specimen.Bytes, options)),
        };
    }

    private static Decoded Samples(Picture picture) =>
        new(picture.Samples.ToArray(), (picture.Info.Width, picture.Info.Height, picture.Info.Channels, picture.Info.BitDepth));

    private static Decoded Frames(OmkAnimation animation) =>
        Decoded.OfFrames(animation.Plays, animation.Frames.Select(frame => (frame.Picture.Samples.ToArray(), frame.Duration)));

    private static Decoded Jpeg(Stream file, DecoderOptions options)
    {
        using var jpeg = new MemoryStream();
        Omk.RestoreJpeg(file, jpeg, options);
        return new Decoded(jpeg.ToArray());
    }

    /// <summary>The library does not show attachments, but it writes them into the next file that it encodes.</summary>
    private static Decoded Attachments(PictureInfo info)
    {
        byte[] carrier = Omk.Encode(new Picture(info with { Width = 1, Height = 1 }), new() { Target = Target.Lossless });
        return new Decoded([.. OmkFile.Read(carrier).Attachments.SelectMany(bytes => bytes)]);
    }
}

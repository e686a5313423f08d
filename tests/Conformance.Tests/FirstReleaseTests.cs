using OmegaK.Codec;

namespace OmegaK.Conformance.Tests;

/// <summary>The conformance tests decode the first release's files. This encodes with the dictionary that it trained.</summary>
public sealed class FirstReleaseTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Its_dictionary_still_encodes_a_photo_to_a_file_of_version_1(int latestFormat)
    {
        Specimen old = Corpus.Load("first-release/with-dictionary/photo.omk");
        FlatDictionary dictionary = ByLibrary.DictionaryOf(old);
        Picture photo = Omk.Decode(Corpus.Load("first-release/lossless.omk").Bytes);
        var options = new EncoderOptions { Dictionary = dictionary, Target = Target.Psnr(36), FormatVersion = latestFormat };

        Specimen fresh = old with { Bytes = Omk.Encode(photo, options) };

        OmkFileInfo info = Omk.Identify(new MemoryStream(fresh.Bytes));
        Assert.Equal((1, 0xEC66D11E), (info.FormatVersion, info.DictionaryId));
        Decoded decoded = ByReference.Decode(fresh, Output.Picture);
        Assert.Equal(decoded, ByLibrary.Decode(fresh, Output.Picture));
        double error = decoded.Bytes.Zip(photo.Samples.ToArray(), (a, b) => Math.Pow(a - b, 2)).Average();
        Assert.InRange(10 * Math.Log10(255 * 255 / error), 36, 38);
    }
}

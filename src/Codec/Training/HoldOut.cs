namespace OmegaK.Codec.Training;

/// <summary>Pictures that are kept out of a training, to measure what its dictionary saves over the built-in one.</summary>
internal sealed class HoldOut
{
    // One picture in seven, but no more than are quick to encode three times.
    private const int Spacing = 7, MostPictures = 8, MostPixels = 1 << 20;

    // The trained dictionary is measured at the default quality. The second gives the built-in one's bytes for a decibel.
    private const double Quality = 75, SecondQuality = 85;

    private readonly (Picture Picture, EncodeResult First, EncodeResult Second)[] _held;
    private readonly int _threads;

    /// <summary>Encodes the pictures with the built-in dictionary.</summary>
    public HoldOut(IEnumerable<Picture> pictures, int threads)
    {
        _threads = threads;
        _held = [.. pictures.Select(picture => Corner.Of(picture, MostPixels)).Select(picture =>
            (picture, Encode(picture, FlatDictionary.BuiltIn, Quality), Encode(picture, FlatDictionary.BuiltIn, SecondQuality)))];
    }

    /// <summary>The indices of the pictures to hold out, evenly spread. One picture alone is needed for training.</summary>
    public static int[] Choose(int pictures)
    {
        int count = pictures < 2 ? 0 : Math.Clamp(pictures / Spacing, 1, MostPictures);
        return [.. Enumerable.Range(0, count).Select(i => (2 * i + 1) * pictures / (2 * count))];
    }

    /// <summary>
    /// The share of all bytes that <paramref name="trained"/> saves at the same PSNR, or null with no pictures.
    /// </summary>
    public double? Saving(FlatDictionary trained)
    {
        double before = 0, after = 0;
        foreach ((Picture picture, EncodeResult first, EncodeResult second) in _held)
        {
            EncodeResult result = Encode(picture, trained, Quality);
            after += result.Bytes;

            // Where a file is exact, or its quality does not move with its size, the bytes are compared as they are.
            double place = (result.Psnr - first.Psnr) / (second.Psnr - first.Psnr) ?? 0;
            before += first.Bytes * Math.Pow((double)second.Bytes / first.Bytes, Math.Abs(place) < 3 ? place : 0);
        }

        return _held.Length == 0 ? null : 1 - after / before;
    }

    private EncodeResult Encode(Picture picture, FlatDictionary dictionary, double quality)
    {
        using PictureReader reader = picture.OpenReader();
        var options = new EncoderOptions { Target = Target.Quality(quality), Dictionary = dictionary, Threads = _threads };
        return Omk.Encode(reader, Stream.Null, options with { MeasurePsnr = true });
    }
}

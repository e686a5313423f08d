using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>A piece of a picture, and the settings to code it with.</summary>
internal sealed record Crop(Planes Source, Codebook Codebook);

/// <summary>Draws random crops, each with a random step and tuning.</summary>
/// <param name="pictures">What to learn from.</param>
/// <param name="varies">Whether to vary the pictures and add drawings, for a dictionary that must serve any image.</param>
internal sealed class CropSource(IReadOnlyList<Picture> pictures, bool varies)
{
    /// <summary>Large enough that few of a crop's root squares lie at its edge.</summary>
    public const int Side = 384;

    private readonly long[] _areas = Cumulative(pictures);

    /// <summary>The mean number of pixels in a crop.</summary>
    public double MeanArea { get; } =
        pictures.Sum(picture => (double)Area(picture) * Math.Min(picture.Info.Width, Side) * Math.Min(picture.Info.Height, Side))
        / pictures.Sum(Area);

    public Crop Draw(int seed, DictionaryContent dictionary, bool plainOnly)
    {
        var random = new Random(seed);
        int found = Array.BinarySearch(_areas, random.NextInt64(_areas[^1]) + 1);
        Picture picture = varies && random.NextDouble() < 0.025
            ? Drawing.Make(Side, random)
            : pictures[found < 0 ? ~found : found];
        bool grey = picture.Info.Channels < 3 || (varies && random.NextDouble() < 0.03);
        Planes source = varies ? Variation.Of(picture, Side, grey, random) : Cut(picture, random);

        // Steps run from 9 to 144, and now and then far beyond. Fine steps make many more blocks, so they are drawn less often.
        double place = random.NextDouble() < 0.08 ? 1.7 * random.NextDouble() - 0.55 : Math.Pow(random.NextDouble(), 0.85);
        int logStep = (int)(Fixed.Octave * (YCoCg.FractionBits + StepMap.FractionBits + 3.2 + 4 * place));
        bool perceptual = random.NextDouble() < 0.5;
        Emphasis emphasis = perceptual
            ? new(random.Next(5, 9), random.Next(9, 13), random.Next(9, 12), random.Next(5, 8))
            : Emphasis.Even;

        // The plain flat keeps some crops to itself, as it alone serves files without a dictionary.
        var header = new LossyHeader(
            dictionary.Id, logStep - (perceptual ? Fixed.Octave / 2 : 0), emphasis, perceptual,
            plainOnly || random.NextDouble() < 0.03);
        if (perceptual)
            ColourSpace.AddTint(source);
        return new Crop(source, new Codebook(header with { IsTinted = perceptual }, dictionary, grey));
    }

    private static long Area(Picture picture) => (long)picture.Info.Width * picture.Info.Height;

    private static long[] Cumulative(IReadOnlyList<Picture> pictures)
    {
        long total = 0;
        return [.. pictures.Select(picture => total += Area(picture))];
    }

    /// <summary>
    /// A crop on the picture's own grid of blocks, since images of one kind may have their features in the same places.
    /// </summary>
    private static Planes Cut(Picture picture, Random random)
    {
        int width = Math.Min(picture.Info.Width, Side), height = Math.Min(picture.Info.Height, Side);
        int Start(int spare) => random.Next(spare / Square.MinSide + 1) * Square.MinSide;
        return ColourSpace.ToPlanes(
            picture, new(Start(picture.Info.Width - width), Start(picture.Info.Height - height), width, height), isTinted: false);
    }
}

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>
/// VVC's reference encoder, VTM, on the 24 Kodak photos. It takes minutes a photo, so these are not measured here: they are the
/// means that InterDigital's CompressAI publishes, in results/image/kodak/vtm.json.
/// </summary>
internal static class Vvc
{
    public const string Name = "VVC, as published";

    private const long KodakPixels = 24 * 768 * 512, KodakSampleSum = 3_022_045_835;

    private static readonly (double BitsPerPixel, double Psnr)[] Published =
    [
        (0.04824, 26.145), (0.11250, 28.493), (0.24582, 31.200), (0.49055, 34.262),
        (0.87481, 37.420), (1.43085, 40.424), (2.32461, 43.506), (3.63261, 46.592),
    ];

    /// <summary>The mean curve, or null unless the photos are Kodak's, whatever their names and order.</summary>
    public static Trip[]? On(IReadOnlyList<Photo> photos)
    {
        bool areKodak = photos.Sum(photo => photo.Pixels) == KodakPixels
            && photos.Sum(photo => Photo.Read(photo.Path).Samples.ToArray().Sum(sample => (long)sample)) == KodakSampleSum;
        return !areKodak ? null : Array.ConvertAll(Published, point => Trip.Untimed(
            new(Name, "", "", ""), KodakPixels, (long)(point.BitsPerPixel * KodakPixels / 8), point.Psnr, double.NaN));
    }
}

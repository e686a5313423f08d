namespace OmegaK.Benchmarks.Peers;

/// <summary>A checked round trip of one image, or the total of several.</summary>
/// <param name="Coder">What made it.</param>
/// <param name="File">The encoded file; in a total, the first.</param>
/// <param name="Psnr">Of the decoded pixels; in a total, the mean.</param>
/// <param name="Score">Their SSIMULACRA 2, likewise.</param>
internal sealed record Trip(
    Coder Coder, string File, long Pixels, long Bytes, double Psnr, double Score, Usage Encoding, Usage Decoding)
{
    public double BitsPerPixel => 8.0 * Bytes / Pixels;

    public static Trip Total(IReadOnlyList<Trip> trips) => trips.Aggregate((sum, trip) => sum with
    {
        Pixels = sum.Pixels + trip.Pixels,
        Bytes = sum.Bytes + trip.Bytes,
        Encoding = sum.Encoding + trip.Encoding,
        Decoding = sum.Decoding + trip.Decoding,
    }) with { Psnr = trips.Average(trip => trip.Psnr), Score = trips.Average(trip => trip.Score) };
}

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

    public static Trip Untimed(Coder coder, long pixels, long bytes, double psnr, double score) =>
        new(coder, "", pixels, bytes, psnr, score, default, default);

    public static Trip Total(IReadOnlyList<Trip> trips) => trips[0] with
    {
        Pixels = trips.Sum(trip => trip.Pixels),
        Bytes = trips.Sum(trip => trip.Bytes),
        Psnr = trips.Average(trip => trip.Psnr),
        Score = trips.Average(trip => trip.Score),
        Encoding = Usage.Total(trips.Select(trip => trip.Encoding)),
        Decoding = Usage.Total(trips.Select(trip => trip.Decoding)),
    };
}

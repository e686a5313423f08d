using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>A picture so small that starting the process is most of the work.</summary>
internal static class StartUp
{
    private const int Side = 64, Runs = 20;

    public static string Measure(Bench bench)
    {
        var whole = bench.FirstPicture();
        var middle = Photo.Window(whole, new(whole.Info.Width / 2, whole.Info.Height / 2, Side, Side));
        Photo photo = bench.Add("a thumbnail", middle);
        var table = new TripTable();
        foreach (Coder coder in (Coder[])[Coder.Omk(), Speed.Avif, Speed.Jxl])
            table.Add(bench.RoundTrip(coder, photo, Runs, scored: false));
        return $"{table}\nThe picture is {Side}×{Side} pixels of the first image, and each time is the least of {Runs} runs.\n";
    }
}

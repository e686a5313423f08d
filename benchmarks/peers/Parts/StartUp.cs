using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>A picture so small that starting the process is most of the work.</summary>
internal static class StartUp
{
    private const int Side = 64, Runs = 20;

    public static string Measure(Bench bench)
    {
        var whole = Photo.Read(bench.Photos[0].Ppm);
        var middle = Photo.Window(whole, new(whole.Info.Width / 2, whole.Info.Height / 2, Side, Side));
        Photo photo = bench.Add("a thumbnail", middle);
        Trip omk = bench.RoundTrip(Coder.Omk(), photo, Runs), jxl = bench.RoundTrip(Coder.Jxl("-d 2"), photo, Runs);
        var goals = new GoalTable();
        goals.Excess($"decode {Side}×{Side} pixels, against `djxl`", omk.Decoding, jxl.Decoding, mostMilliseconds: 40);
        goals.Excess($"encode {Side}×{Side} pixels, against `cjxl`", omk.Encoding, jxl.Encoding);
        return $"{goals}\nEach is the fastest of {Runs} runs.\n";
    }
}

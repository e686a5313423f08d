using OmegaK.Codec;
using OmegaK.Codec.Metrics;

namespace OmegaK.Benchmarks.Peers;

/// <summary>The inputs, a scratch folder, and the round trip that every part is made of.</summary>
internal sealed class Bench : IDisposable
{
    // The lowest settings in use stay far above this, and a wrong picture far below.
    private const double LeastPsnr = 15;

    private readonly DirectoryInfo _scratch;
    private int _files;

    public Bench(Settings settings)
    {
        Settings = settings;
        FileInfo[] files =
            [.. settings.Folder.GetFiles().Where(Photo.IsImage).OrderBy(file => file.Name, StringComparer.Ordinal)];
        BenchmarkException.Unless(files.Length > 0, $"{settings.Folder} holds no image");
        int count = Math.Min(files.Length, settings.Images ?? files.Length);
        var pictures = Enumerable.Range(0, count).Select(i => files[(2 * i + 1) * files.Length / (2 * count)]);
        _scratch = Directory.CreateTempSubdirectory("omk-benchmark-");
        try
        {
            Photos = [.. pictures.Select(file => Add(file.Name, Photo.Read(file.FullName)))];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Settings Settings { get; }

    public IReadOnlyList<Photo> Photos { get; }

    /// <summary>How often a timed command runs. Other load only ever adds time, so the fastest run counts.</summary>
    public int Runs => Settings.Quick ? 1 : 3;

    public Photo Add(string name, Picture picture) => Photo.Save(name, picture, NewFile(""));

    public string NewFile(string extension) => Path.Join(_scratch.FullName, $"{Interlocked.Increment(ref _files)}{extension}");

    /// <summary>The fastest of some runs of a command line in which IN and OUT stand for the two files.</summary>
    public Usage Time(string line, string input, string output, int runs)
    {
        string[] command = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word switch { "omk" => Settings.Omk, "IN" => input, "OUT" => output, _ => word })];
        return Enumerable.Range(0, runs).Select(_ =>
        {
            File.Delete(output);
            return Tool.Measure(command);
        }).MinBy(usage => usage.Seconds);
    }

    /// <summary>Each coder's round trip of each photo. The coders take turns, so that a slow spell falls on all.</summary>
    public Trip[][] Compare(params Coder[] coders)
    {
        Trip[][] byPhoto = [.. Photos.Select(photo => Array.ConvertAll(coders, coder => RoundTrip(coder, photo, Runs)))];
        return [.. coders.Select((_, index) => Array.ConvertAll(byPhoto, trips => trips[index]))];
    }

    /// <summary>Encodes, decodes, and checks the decoded pixels. The score is NaN unless it is asked for.</summary>
    public Trip RoundTrip(Coder coder, Photo photo, int runs, bool scored = true)
    {
        string file = NewFile("." + coder.Extension), decoded = NewFile(coder.DecodeToPng is null ? ".ppm" : ".y4m");
        Usage encoding = Time(coder.Encode, coder.ReadsPpm ? photo.Ppm : photo.Png, file, runs);
        Usage decoding = Time(coder.Decode, file, decoded, runs);
        if (coder.DecodeToPng is { } line)
        {
            File.Delete(decoded);
            Time(line, file, decoded = NewFile(".png"), runs: 1);
        }

        Picture original = Photo.Read(photo.Ppm), back = Photo.Read(decoded);
        File.Delete(decoded);
        double psnr = original.Info == back.Info ? PixelError.Between(original, back).Psnr : 0;
        double least = coder.IsLossless ? double.PositiveInfinity : LeastPsnr;
        BenchmarkException.Unless(psnr >= least, $"{coder.Name}: {photo.Name} came back at {psnr:F1} dB");
        double score =
            scored && !coder.IsLossless ? new Ssimulacra2(original, Environment.ProcessorCount).Score(back) : double.NaN;
        return new Trip(coder, file, photo.Pixels, new FileInfo(file).Length, psnr, score, encoding, decoding);
    }

    public void Dispose() => _scratch.Delete(recursive: true);
}

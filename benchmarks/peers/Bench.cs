using OmegaK.Codec;
using OmegaK.Codec.Metrics;
using OmegaK.ImageSharp;

namespace OmegaK.Benchmarks.Peers;

/// <summary>The inputs, a scratch folder, and the round trip that most parts are made of.</summary>
internal sealed class Bench : IDisposable
{
    public const int UsualRuns = 3;

    // A decode is so short that one slow spell can cover all its runs, so each run brings this many more, in turns.
    private const int DecodeTurns = 4;

    // The lowest settings in use stay far above this, and a wrong picture far below.
    private const double LeastPsnr = 15;

    private readonly DirectoryInfo _scratch;
    private readonly Lazy<Photo[]> _photos;
    private int _files;

    public Bench(Settings settings, Programs programs)
    {
        (Settings, Programs) = (settings, programs);
        FileInfo[] files = [.. settings.Inputs.SelectMany(ImagesAt)];
        int count = Math.Min(files.Length, settings.Images ?? files.Length);
        Files = [.. Enumerable.Range(0, count).Select(i => files[(2 * i + 1) * files.Length / (2 * count)])];
        _photos = new(() => [.. Files.Select(file => Add(file.Name, Photo.Read(file.FullName)))]);
        _scratch = Directory.CreateTempSubdirectory("omk-benchmark-");
    }

    public Settings Settings { get; }

    public Programs Programs { get; }

    /// <summary>The chosen images, as they lie on disk.</summary>
    public IReadOnlyList<FileInfo> Files { get; }

    /// <summary>Their pixels.</summary>
    public IReadOnlyList<Photo> Photos => _photos.Value;

    /// <summary>How often a timed command runs.</summary>
    public int Runs => Settings.Runs ?? UsualRuns;

    public Picture FirstPicture() => Photo.Read(Files[0].FullName);

    public Photo Add(string name, Picture picture, ImageFormat format = ImageFormat.Ppm) =>
        Photo.Save(name, picture, NewFile($".{format}".ToLowerInvariant()), format);

    public string NewFile(string extension) => Path.Join(_scratch.FullName, $"{Interlocked.Increment(ref _files)}{extension}");

    /// <summary>Each coder's round trip of each photo. The coders take turns, so that a slow spell falls on all.</summary>
    public Trip[][] Compare(Coder[] coders, bool scored)
    {
        Trip[][] byPhoto = [.. Photos.Select(photo => Compare(coders, photo, scored))];
        return [.. coders.Select((_, index) => Array.ConvertAll(byPhoto, trips => trips[index]))];
    }

    /// <summary>Encodes, decodes to PPM, and checks the decoded pixels. The score is NaN unless it is asked for.</summary>
    public Trip RoundTrip(Coder coder, Photo photo, int runs, bool scored = true)
    {
        string file = NewFile("." + coder.Extension), decoded = NewFile(".ppm");
        Usage encoding = Programs.Run(coder.Encode, photo.Path, file, runs);
        Usage decoding = Programs.Run(coder.Decode, file, decoded, runs);
        Picture original = Photo.Read(photo.Path), back = Photo.Read(decoded);
        File.Delete(decoded);
        double psnr = original.Info == back.Info ? PixelError.Between(original, back).Psnr : 0;
        double least = coder.IsLossless ? double.PositiveInfinity : LeastPsnr;
        BenchmarkException.Unless(psnr >= least, $"{coder.Name}: {photo.Name} came back at {psnr:F1} dB");
        double score = scored ? new Ssimulacra2(original, Environment.ProcessorCount).Score(back) : double.NaN;
        return new Trip(coder, file, photo.Pixels, new FileInfo(file).Length, psnr, score, encoding, decoding);
    }

    public void Dispose() => _scratch.Delete(recursive: true);

    private Trip[] Compare(Coder[] coders, Photo photo, bool scored)
    {
        Trip[] trips = Array.ConvertAll(coders, coder => RoundTrip(coder, photo, Runs, scored));
        string decoded = NewFile(".ppm");
        for (int turn = 0; turn < DecodeTurns * Runs; turn++)
        {
            trips = Array.ConvertAll(trips, trip => trip with
            {
                Decoding = Usage.Best([trip.Decoding, Programs.Run(trip.Coder.Decode, trip.File, decoded, runs: 1)]),
            });
        }

        File.Delete(decoded);
        return trips;
    }

    private static FileInfo[] ImagesAt(string path)
    {
        FileInfo[] files = Directory.Exists(path) ? new DirectoryInfo(path).GetFiles() : [new(path)];
        FileInfo[] images = [.. files.Where(Photo.IsImage).OrderBy(file => file.Name, StringComparer.Ordinal)];
        BenchmarkException.Unless(images.Length > 0, $"{path} holds no image");
        return images;
    }
}

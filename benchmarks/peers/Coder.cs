namespace OmegaK.Benchmarks.Peers;

/// <summary>An encoder and its decoder, as command lines on one thread in which IN and OUT stand for files.</summary>
/// <param name="Name">What tables call it.</param>
/// <param name="Extension">Of its files.</param>
/// <param name="Encode">Reads PNG, unless <see cref="ReadsPpm"/>.</param>
/// <param name="Decode">Writes PPM, unless there is a <see cref="DecodeToPng"/>.</param>
internal sealed record Coder(string Name, string Extension, string Encode, string Decode)
{
    public bool ReadsPpm { get; init; }

    public bool IsLossless { get; init; }

    /// <summary>For a decoder that cannot write PPM: it is timed on raw Y4M, and checked by this command.</summary>
    public string? DecodeToPng { get; init; }

    public static Coder Omk(string flags = "", int threads = 1) => new(
        $"omk {flags}".TrimEnd(), "omk",
        $"omk encode IN OUT --threads {threads} {flags}", $"omk decode IN OUT --threads {threads}");

    public static Coder Avif(int quantiser) => new(
        $"avifenc -s 6 --min {quantiser} --max {quantiser}", "avif",
        $"avifenc -j 1 -s 6 --min {quantiser} --max {quantiser} IN OUT", "avifdec -j 1 IN OUT")
    {
        DecodeToPng = "avifdec -j 1 --png-compress 0 IN OUT",
    };

    // To some versions of djxl, no threads means one for each core.
    public static Coder Jxl(string flags) =>
        new($"cjxl {flags}", "jxl", $"cjxl IN OUT --num_threads=0 {flags}", "djxl IN OUT --num_threads=1");

    public static Coder WebP(string flags) => new($"cwebp {flags}", "webp", $"cwebp {flags} IN -o OUT", "dwebp IN -ppm -o OUT");

    public static Coder Jpeg(int quality) => new(
        $"cjpeg -optimize -quality {quality}", "jpg",
        $"cjpeg -optimize -quality {quality} -outfile OUT IN", "djpeg -outfile OUT IN")
    {
        ReadsPpm = true,
    };
}

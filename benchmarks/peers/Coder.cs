namespace OmegaK.Benchmarks.Peers;

/// <summary>An encoder and its decoder, as command lines on one thread in which IN and OUT stand for files.</summary>
/// <param name="Name">What tables call it.</param>
/// <param name="Extension">Of its files.</param>
internal sealed record Coder(string Name, string Extension, string Encode, string Decode)
{
    /// <summary>The default of avifenc, and the next slower, which makes clearly smaller files.</summary>
    public const int UsualAvifSpeed = 6, SlowAvifSpeed = 5;

    public static Coder JxlRepacker { get; } = new("JPEG XL", "jxl", "jxl pack IN OUT", "jxl unpack IN OUT");

    public static Coder Brunsli { get; } = new("Brunsli", "brn", "cbrunsli IN OUT", "dbrunsli IN OUT");

    public bool IsLossless { get; init; }

    public bool IsOmk => Extension == "omk";

    public static Coder Omk(string flags = "", int threads = 1) => new(
        $"`{$"omk {flags}".TrimEnd()}`", "omk",
        $"omk encode IN OUT --threads {threads} {flags}", $"omk decode IN OUT --threads {threads}");

    public static Coder Avif(int quality, string tune, int speed = UsualAvifSpeed) => new(
        $"AVIF, speed {speed}, quality {quality}", "avif",
        $"avif encode IN OUT {quality} {tune} {speed}", "avif decode IN OUT");

    public static Coder Jxl(double distance) =>
        new($"JPEG XL, distance {distance}", "jxl", $"jxl encode IN OUT {distance}", "jxl decode IN OUT");

    public static Coder WebP(string flags) => new($"`cwebp {flags}`", "webp", $"cwebp {flags} IN -o OUT", "dwebp IN -ppm -o OUT");

    public static Coder Jpeg(int quality) => new(
        $"`cjpeg -optimize -quality {quality}`", "jpg",
        $"cjpeg -optimize -quality {quality} -outfile OUT IN", "djpeg -outfile OUT IN");
}

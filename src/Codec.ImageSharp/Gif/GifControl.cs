using OmegaK.ImageSharp.Frames;

namespace OmegaK.ImageSharp.Gif;

/// <summary>A graphic control extension, which applies to the next image alone.</summary>
/// <param name="Delay">In hundredths of a second.</param>
/// <param name="Transparent">The index that is not painted.</param>
internal readonly record struct GifControl(Disposal Disposal, int Delay, int? Transparent)
{
    public const int Length = 4, TickMilliseconds = 10;

    private const int DisposalShift = 2;

    /// <summary>Some writers give 4 for 3, which browsers accept.</summary>
    public static GifControl Parse(ReadOnlySpan<byte> body) => new(
        (body[0] >> DisposalShift & 7) switch { 2 => Disposal.Clear, 3 or 4 => Disposal.Restore, _ => Disposal.Keep },
        body[1] | body[2] << 8,
        (body[0] & 1) == 1 ? body[3] : null);

    public byte[] ToBytes() =>
    [
        (byte)(((int)Disposal + 1) << DisposalShift | (Transparent is null ? 0 : 1)),
        (byte)Delay,
        (byte)(Delay >> 8),
        (byte)(Transparent ?? 0),
    ];
}

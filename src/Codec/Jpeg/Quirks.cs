using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Jpeg;

/// <summary>A choice that a JPEG's encoder was free to make, as a number that is 0 for the usual one.</summary>
internal enum Quirk
{
    /// <summary>How often "sixteen zeros" was written after a block's last coefficient.</summary>
    SpareRuns,

    /// <summary>1 if a block starts a new run of ended blocks, though it could have joined the last.</summary>
    Split,

    /// <summary>How many blocks a run counts beyond a restart marker or the scan's end.</summary>
    Overrun,

    /// <summary>1 if a bit that pads the last byte is 0.</summary>
    ZeroPadding,

    /// <summary>How many bytes lie between the last that a block needs and a restart marker.</summary>
    StrayBytes,
}

/// <summary>Codes a band's quirks as they are met.</summary>
internal sealed class QuirkWriter
{
    private readonly AdaptiveNumber[] _numbers = QuirkReader.NewNumbers();
    private RangeEncoder _coder = new();
    private bool _any;

    public void Note(Quirk quirk, int value)
    {
        _numbers[(int)quirk].Code(ref _coder, value);
        _any |= value != 0;
    }

    public void NoteStray(ReadOnlySpan<byte> bytes)
    {
        Note(Quirk.StrayBytes, bytes.Length);
        foreach (byte value in bytes)
            _coder.Bits(8, value);
    }

    /// <summary>The chunk, which is empty if every choice was the usual one.</summary>
    public byte[] Finish() => _any ? _coder.Finish() : [];
}

/// <summary>Gives back what a <see cref="QuirkWriter"/> noted, when asked in the same order.</summary>
internal sealed class QuirkReader(byte[] chunk)
{
    private readonly AdaptiveNumber[]? _numbers = chunk.Length == 0 ? null : NewNumbers();
    private RangeDecoder _coder = new(chunk);

    public static AdaptiveNumber[] NewNumbers() => [.. Enum.GetValues<Quirk>().Select(_ => new AdaptiveNumber())];

    public int Next(Quirk quirk) => _numbers is null ? 0 : _numbers[(int)quirk].Code(ref _coder, 0);

    public byte NextStray() => (byte)_coder.Bits(8, 0);
}

using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>All that was learned or tabulated for coding a JPEG's coefficients.</summary>
internal sealed class JpegModel
{
    /// <summary>A full and a quick network, each for the first plane and for the others.</summary>
    public const int NetworkCount = 4;

    private static readonly Lazy<JpegModel> Embedded = new(() => new(ResourceMemory.Open("jpeg.omkj")));

    private readonly CoefficientNetwork[] _networks;

    public JpegModel(ReadOnlyMemory<byte> bytes)
    {
        var reader = new DictionaryReader(bytes);
        const int Length = CoefficientPlane.BlockLength;
        Tail = reader.Take<int>(LevelOdds.TailLength).Span.ToArray();
        NoShares = reader.Take<ushort>(LearnedBias.ShareCount).Span.ToArray();
        Waves = CacheLines.Copy(reader.Take<short>(Length * Length).Span);
        TransposedWaves = CacheLines.Copy<short>([.. Waves.Select((_, at) => Waves[at % Length * Length + at / Length])]);
        _networks = [.. Enumerable.Range(0, NetworkCount).Select(_ => new CoefficientNetwork(reader))];
    }

    public static JpegModel BuiltIn => Embedded.Value;

    /// <summary>The share of a coefficient's distribution that lies above each distance from its mean.</summary>
    public int[] Tail { get; }

    /// <summary>The probability of no, for each logarithm of the odds of yes.</summary>
    public ushort[] NoShares { get; }

    /// <summary>The samples of each of the DCT's waves, in zigzag order and in 32,768ths.</summary>
    public ArraySegment<short> Waves { get; }

    public ArraySegment<short> TransposedWaves { get; }

    public static int IndexOf(bool quick, bool firstPlane) => (quick ? 2 : 0) + (firstPlane ? 0 : 1);

    public CoefficientNetwork Network(bool quick, bool firstPlane) => _networks[IndexOf(quick, firstPlane)];
}

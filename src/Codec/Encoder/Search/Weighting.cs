using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// The encoder's tables for one size of square: the forward DCT, and the inverse of the emphasis at each frequency.
/// </summary>
internal sealed class Weighting
{
    private static readonly ConditionalWeakTable<Codebook, Weighting?[]> Made = [];

    private Weighting(Emphasis emphasis, int scale)
    {
        Axes axes = Axes.At(scale);
        int side = axes.Side, area = side * side;
        (Waves, TransposedWaves, All, Kept) =
            (new float[area], new float[area], new float[Planes.Count * area], new float[axes.Count]);
        for (int at = 0; at < area; at++)
        {
            Waves[at] = (float)(Math.Sqrt((at < side ? 1 : 2) / 8.0) * Math.Cos(Math.PI * (at % side + 0.5) * (at / side) / side)
                / (1 << scale));
        }

        FloatMatrix.Transpose(Waves, TransposedWaves, side, side);
        for (int at = 0; at < All.Length; at++)
        {
            All[at] = (float)(1 << Emphasis.Bits) / emphasis.Factor(
                new((byte)(at / area), (byte)(at % side), (byte)(at / side % side), 0), side);
        }

        for (int axis = 0; axis < Kept.Length; axis++)
            Kept[axis] = All[axes.Places(transposed: false)[axis]];
    }

    /// <summary>One to a row, scaled to undo <see cref="Axes.Waves"/>.</summary>
    public float[] Waves { get; }

    public float[] TransposedWaves { get; }

    /// <summary>By place in the spectrum.</summary>
    public float[] All { get; }

    /// <summary>By axis.</summary>
    public float[] Kept { get; }

    /// <summary>The tables are made once, and last as long as the codebook.</summary>
    public static Weighting Of(Codebook codebook, int scale) =>
        Made.GetValue(codebook, _ => new Weighting?[Square.Scales])[scale] ??= new(codebook.Header.Emphasis, scale);
}

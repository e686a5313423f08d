using System.Runtime.CompilerServices;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// A square's coordinates on one flat of the dictionary, in steps: the inverse of <see cref="CodingFlat.Synthesise"/>.
/// </summary>
internal sealed class Projection(FlatFamily family)
{
    // Rounding leaves a basis 2 to 3% off orthonormal. So the energy that it seems to miss is unsure by this share of the whole,
    // which matters from the first of these energies up, and from the second the coordinates themselves are worth correcting.
    private const float Doubt = 0.004f, EnergyToCheck = 12, EnergyToRefine = 150;

    private static readonly ConditionalWeakTable<FlatFamily, sbyte[]?[]> Transposes = [];

    private readonly sbyte[]?[] _transposes = Transposes.GetValue(family, key => new sbyte[]?[key.Flats.Length]);
    private readonly float[] _residual = new float[family.Span], _coordinates = new float[family.Span];
    private float _energy;

    public int Label { get; private set; }

    public StoredFlat Flat => family.Flats[Label];

    /// <summary>One for each dimension, and zeros up to a multiple of 16.</summary>
    public Span<float> Coordinates => _coordinates.AsSpan(0, Fixed.RoundUp(Flat.Dimension, ByteMatrix.HalfGroup));

    /// <summary>The squared distance from the flat, within its span.</summary>
    public float Missed { get; private set; }

    private sbyte[] Transposed => _transposes[Label] ??= ProjectionKernel.Transpose(Flat.Basis.Span, Flat.Dimension, Flat.Span);

    /// <summary>Projects well enough to rank the flats by.</summary>
    public void Sketch(SourcePoint point, Forecast forecast, int label)
    {
        (Label, Missed) = (label, 0);
        StoredFlat flat = Flat;
        _energy = point.Residual(flat, forecast, flat.IsPlain ? _coordinates : _residual);
        if (flat.IsPlain)
            return;
        float kept = ProjectionKernel.Multiply(_residual, _energy, Transposed, CodingFlat.BasisBits, Coordinates);
        if (flat.Dimension < flat.Span)
            Missed = Math.Max(_energy * (_energy < EnergyToCheck ? 1 : 1 - Doubt) - kept, 0);
    }

    /// <summary>Makes a sketch exact enough to be coded.</summary>
    [SkipLocalsInit]
    public void Refine()
    {
        StoredFlat flat = Flat;
        bool isFull = flat.Dimension == flat.Span;
        if (flat.IsPlain || _energy < (isFull ? EnergyToRefine : EnergyToCheck))
            return;
        Span<float> excess = stackalloc float[flat.Span];
        ProjectionKernel.Multiply(Coordinates, 2 * _energy, flat.Basis.Span, CodingFlat.BasisBits, excess);
        FloatVector.AddScaled(excess, _residual, -1);
        float missed = FloatVector.Dot(excess, excess);
        if (_energy >= EnergyToRefine)
        {
            missed -= ProjectionKernel.Multiply(excess, missed, Transposed, CodingFlat.BasisBits, excess[..Coordinates.Length]);
            FloatVector.AddScaled(Coordinates, excess, -1);
        }

        Missed = isFull ? 0 : Math.Max(missed, 0);
    }
}

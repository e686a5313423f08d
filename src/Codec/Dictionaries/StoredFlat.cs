using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>A flat of a dictionary.</summary>
internal sealed class StoredFlat : CodingFlat
{
    private readonly Stored<AxisModel> _tail;

    public StoredFlat(DictionaryReader reader, DictionaryShape shape, int scale, int label, Stored<AxisModel> tail)
    {
        int start = reader.Position;
        (Span, (Dimension, Rank), _tail) = (shape.Families[scale].Span, shape.Families[scale].Flats[label], tail);
        Moves = Rank == 0 ? null : new(reader, DictionaryShape.Predictors, Fixed.RoundUp(Rank, ByteMatrix.HalfGroup));
        CentreMap = new(reader, Rank == 0 ? DictionaryShape.Predictors : Rank, Span);
        IsPlain = shape.Version > 1 && label == FlatFamily.Plain;
        Basis = reader.Take<sbyte>(IsPlain ? 0 : Dimension * Span);
        HeadModels = reader.Take<AxisModel>(Dimension + 1);
        Bytes = reader.Since(start);
    }

    public override int Span { get; }

    public override int Dimension { get; }

    /// <inheritdoc cref="FlatShape.Rank"/>
    public int Rank { get; }

    /// <summary>From the predictors to how far the centre moves in each of its directions. Null in version 1.</summary>
    public Layer? Moves { get; }

    /// <summary>From those moves, or else from the predictors, to the centre.</summary>
    public Layer CentreMap { get; }

    /// <summary>Whether its basis is the axes themselves, and is not stored.</summary>
    public bool IsPlain { get; }

    /// <summary>A <see cref="ByteMatrix"/> with a row for each basis vector.</summary>
    public Stored<sbyte> Basis { get; }

    public Stored<AxisModel> HeadModels { get; }

    /// <summary>All of it, as the dictionary holds it.</summary>
    public ReadOnlyMemory<byte> Bytes { get; }

    public override LevelModel Model => new(HeadModels.Span, _tail.Span);

    [SkipLocalsInit]
    public override void Centre(ReadOnlySpan<short> predictors, Span<int> centre)
    {
        Span<int> moves = stackalloc int[DictionaryShape.MaxRank];
        Span<short> narrow = stackalloc short[DictionaryShape.MaxRank];
        if (Moves is not null)
        {
            Moves.Apply(predictors, moves);
            ByteMatrix.Narrow(moves[..Fixed.RoundUp(Rank, ByteMatrix.Group)], short.MinValue, narrow);
        }

        CentreMap.Apply(Moves is null ? predictors : narrow, centre);
    }

    public override void Synthesise(ReadOnlySpan<short> coordinates, Span<int> residual)
    {
        if (!IsPlain)
        {
            ByteMatrix.Multiply(coordinates, Basis.Span, residual[..Span]);
            return;
        }

        residual[coordinates.Length..Span].Clear();
        for (int axis = 0; axis < coordinates.Length; axis++)
            residual[axis] = coordinates[axis] << BasisBits;
    }
}

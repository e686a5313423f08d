using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>A square as own flats of one kind see it: as it stands, or in its pose and less the plain flat's centre.</summary>
internal sealed class BlockPoint(int scale)
{
    private static readonly float[] BitsPerOctave = [.. Enumerable.Repeat(CostGuess.BitsPerOctave, Axes.MaxCount)];

    /// <summary>In the square's own step.</summary>
    public float[] Coordinates { get; } = new float[Axes.CountAt(scale)];

    public int[] State { get; } = new int[LevelState.Length];

    public int LogStep { get; private set; }

    public float Step => Fixed.Exp2(LogStep);

    /// <inheritdoc cref="SourcePoint.Lost"/>
    public float Lost { get; private set; }

    /// <summary>A quick guess at what coordinates cost, as bits.</summary>
    public static float GuessBits(ReadOnlySpan<float> coordinates) =>
        FloatVector.LogEnergy(coordinates, BitsPerOctave, CostGuess.Sharpness);

    /// <summary>Takes the square that <paramref name="source"/> has read under <paramref name="forecast"/>.</summary>
    public BlockPoint Take(SourcePoint source, Forecast forecast, StoredFlat? plain)
    {
        source.Weighted.CopyTo(Coordinates, 0);
        if (plain is not null)
            source.Residual(plain, forecast, Coordinates);
        forecast.InitialState.CopyTo(State);
        (LogStep, Lost) = (forecast.LogStep, source.Lost);
        return this;
    }
}

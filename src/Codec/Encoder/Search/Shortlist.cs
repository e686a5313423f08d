using System.Numerics;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// Asks the dictionary's selector which flats are worth trying on a square, and whether it had better be split.
/// </summary>
internal sealed class Shortlist(FlatFamily family)
{
    /// <summary>
    /// The leading residual from the plain flat's centre, two inputs for its size, the description, and what the rest of the
    /// square is like. Version 1 reads only as far as its own description.
    /// </summary>
    public const int InputCount = Leading + 2 + Description.Length + Rest;

    private const int Leading = 96, Rest = 14;

    private readonly short[] _inputs = new short[InputCount];
    private readonly int[] _scores = new int[family.Selector.Layers[^1].Outputs];

    /// <summary>The logarithm of the odds that the square is cheaper in quarters. Version 1 does not say.</summary>
    public int SplitOdds => _scores[family.Flats.Length];

    /// <param name="gain">How many times larger than their steps say the square's errors count.</param>
    public static void WriteInputs(FlatFamily family, SourcePoint source, Forecast forecast, float gain, Span<short> inputs)
    {
        Span<float> residual = stackalloc float[family.Span];
        float energy = source.Residual(family.Flats[FlatFamily.Plain], forecast, residual);
        float leading = FloatVector.Dot(residual[..Leading], residual), size = MathF.Sqrt(leading / Leading) + 0.08f / gain;
        FloatVector.Round(residual, Perceptron.One / size, inputs[..Leading]);
        inputs[Leading] = Input(0.7f * Log2(gain * size / 0.3f));
        inputs[Leading + 1] = Input(MathF.Min(forecast.Description.Amplitude * source.StepsPerUnit / size, 8));
        forecast.Description.Inputs.CopyTo(inputs[(Leading + 2)..]);

        Span<short> rest = inputs[^Rest..];
        ReadOnlySpan<float> tail = source.Weighted.AsSpan(family.Span);
        float squared = gain * gain;
        rest[0] = Size(squared * (energy - leading));
        rest[1] = Size(squared * FloatVector.Dot(tail, tail));
        rest[2] = Size(squared * source.Lost);
        rest[3] = Size(BlockPoint.GuessBits(residual[..Leading]) / 8);
        rest[4] = Size(FloatVector.SplitAt(residual[Leading..], 0.6f / gain).Others);
        rest[5] = Size(FloatVector.SplitAt(tail, 0.6f / gain).Others);
        for (int i = 0; i < source.Quarters.Length; i++)
            rest[6 + i] = Size(squared * source.Quarters[i]);
    }

    /// <summary>Runs the selector on the square that <paramref name="source"/> has read.</summary>
    public void Ask(SourcePoint source, Forecast forecast, float gain)
    {
        WriteInputs(family, source, forecast, gain, _inputs);
        family.Selector.Evaluate(_inputs, _scores);
    }

    /// <summary>The logarithm of a flat's odds, plus a constant.</summary>
    public int OddsOf(int label) => _scores[label];

    /// <summary>Fills <paramref name="labels"/> with the most promising labels, best first.</summary>
    public void Choose(Span<int> labels)
    {
        // A key is a score and then its label, so no two are equal, and each pass finds the largest one under the last.
        Span<int> keys = stackalloc int[Fixed.RoundUp(family.Flats.Length, Vector<int>.Count)];
        keys.Fill(int.MinValue);
        for (int label = 0; label < family.Flats.Length; label++)
            keys[label] = _scores[label] * DictionaryShape.MaxFlats + label;
        int last = int.MaxValue;
        foreach (ref int label in labels)
            label = (last = RankKernel.LargestUnder(keys, last)) & (DictionaryShape.MaxFlats - 1);
    }

    private static short Size(float energy) => Input(0.4f * Log2(1 + Math.Max(energy, 0)) - 1);

    // Linear between powers of two, which a perceptron does not mind.
    private static float Log2(float value) => (BitConverter.SingleToInt32Bits(value) - (127 << 23)) * (1f / (1 << 23));

    private static short Input(float value) => (short)float.ConvertToIntegerNative<int>(Perceptron.One * value);
}

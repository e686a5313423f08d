using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>Asks the dictionary's selector which flats are worth trying on a square.</summary>
internal sealed class Shortlist(FlatFamily family)
{
    /// <summary>The residual from the plain flat's centre, two inputs for its size, and the description.</summary>
    public const int InputCount = StoredFlat.Head + 2 + Description.Length;

    private readonly short[] _inputs = new short[InputCount];
    private readonly int[] _scores = new int[Perceptron.Padded(family.Flats.Length)];

    public static void WriteInputs(FlatFamily family, SourcePoint source, Forecast forecast, Span<short> inputs)
    {
        Span<float> residual = stackalloc float[StoredFlat.Head];
        source.Residual(family.Flats[FlatFamily.Plain], forecast, residual);
        float size = MathF.Sqrt(FloatVector.Dot(residual, residual) / StoredFlat.Head) + 0.08f;
        FloatVector.Round(residual, Perceptron.One / size, inputs[..StoredFlat.Head]);
        inputs[StoredFlat.Head] = (short)(Perceptron.One * 0.7f * MathF.Log2(size / 0.3f));
        inputs[StoredFlat.Head + 1] =
            Fixed.Saturate((long)(Perceptron.One * MathF.Min(forecast.Description.Amplitude * source.StepsPerUnit / size, 8)));
        forecast.Description.Inputs.CopyTo(inputs[(StoredFlat.Head + 2)..]);
    }

    /// <summary>Fills <paramref name="labels"/> with the most promising labels, best first.</summary>
    public void Choose(SourcePoint source, Forecast forecast, Span<int> labels)
    {
        WriteInputs(family, source, forecast, _inputs);
        family.Selector.Evaluate(_inputs, _scores);
        labels.Fill(int.MinValue);
        for (int label = 0; label < family.Flats.Length; label++)
        {
            int key = _scores[label] * FlatFamily.MaxFlats + label, place = labels.Length - 1;
            if (key < labels[place])
                continue;
            for (; place > 0 && labels[place - 1] < key; place--)
                labels[place] = labels[place - 1];
            labels[place] = key;
        }

        foreach (ref int key in labels)
            key &= FlatFamily.MaxFlats - 1;
    }
}

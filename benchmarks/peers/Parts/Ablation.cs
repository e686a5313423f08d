using System.Runtime.InteropServices;
using OmegaK.Codec;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Copies of the built-in dictionary in which one tool's weights are zero. The rest is not trained again.</summary>
internal static class Ablation
{
    /// <summary>Holds some of each forecaster's outputs at zero.</summary>
    public static DictionaryContent Silence(Range outputs) => Changed(copy =>
    {
        foreach (Layer last in copy.Families.Select(family => family.Forecaster.Layers[^1]))
        {
            Clear(last.Scales.Span[outputs]);
            Clear(last.Biases.Span[outputs]);
        }
    });

    public static DictionaryContent WithoutOutskirts() => Changed(copy =>
    {
        foreach (FlatFamily family in copy.Families)
            IgnoreLast(family.Forecaster.Layers[0], Outskirts.Length);
    });

    public static DictionaryContent WithoutSmoothing(bool textures = false, bool seams = false) => Changed(copy =>
    {
        foreach (SmoothingWeights set in copy.Smoothing)
        {
            Clear(textures ? set.Filters.Span : []);
            Clear(seams ? set.Ramps.Span : []);
        }
    });

    private static DictionaryContent Changed(Action<DictionaryContent> change)
    {
        var copy = new DictionaryContent(FlatDictionary.BuiltIn.Content.Bytes.ToArray(), verify: false);
        change(copy);
        return copy;
    }

    private static void IgnoreLast(Layer layer, int inputs)
    {
        for (int input = layer.Inputs - inputs; input < layer.Inputs; input++)
        {
            for (int output = 0; output < layer.Outputs; output++)
                Clear(layer.Weights.Span.Slice(ByteMatrix.Index(input, output, layer.Inputs, layer.Outputs), 1));
        }
    }

    private static void Clear<T>(ReadOnlySpan<T> part) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(part), part.Length).Clear();
}

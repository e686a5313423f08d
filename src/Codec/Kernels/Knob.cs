namespace OmegaK.Codec.Kernels;

internal static class Knob
{
    public static Dictionary<string, double> Values { get; set; } = [];

    public static float Of(string name, double usual) => (float)Values.GetValueOrDefault(name, usual);
}

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>An emphasis's factor on the step along every axis. It never changes, so files and threads share it.</summary>
internal sealed class StepFactors
{
    // The encoder has only a few emphases. Threads that race for a place here merely work some factors out twice.
    private static readonly StepFactors?[] Recent = new StepFactors?[8];
    private static int _made;

    private readonly Emphasis _emphasis;
    private readonly int[][] _factors = new int[Square.Scales][];

    private StepFactors(Emphasis emphasis)
    {
        _emphasis = emphasis;
        for (int scale = 0; scale < Square.Scales; scale++)
        {
            Axes axes = Axes.At(scale);
            _factors[scale] = new int[axes.Count];
            for (int axis = 0; axis < axes.Count; axis++)
                _factors[scale][axis] = emphasis.Factor(axes.Frequencies[axis], axes.Side);
        }
    }

    public ReadOnlySpan<int> this[int scale] => _factors[scale];

    public static StepFactors Of(Emphasis emphasis)
    {
        foreach (StepFactors? known in Recent)
        {
            if (known?._emphasis == emphasis)
                return known;
        }

        return Recent[_made++ & (Recent.Length - 1)] = new(emphasis);
    }
}

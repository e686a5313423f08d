namespace OmegaK.Cli.Plots;

/// <summary>A range of values with its name, linear or logarithmic.</summary>
internal sealed record Axis(string Name, double Least, double Most, bool Logarithmic = false)
{
    private const int MostTicks = 6;

    public double Length => Most - Least;

    /// <summary>What follows each tick's number.</summary>
    public string Unit { get; init; } = "";

    /// <summary>Round values within the range.</summary>
    public IEnumerable<double> Ticks => Logarithmic ? Decades() : Multiples();

    /// <summary>The linear axis that holds these values with a margin.</summary>
    public static Axis Around(string name, IEnumerable<double> values)
    {
        double least = values.Min(), most = values.Max();
        double margin = most > least ? 0.06 * (most - least) : Math.Max(1, Math.Abs(most) / 10);
        return new(name, least - margin, most + margin);
    }

    public Axis WidenedTo(double length) =>
        this with { Least = Least - (length - Length) / 2, Most = Most + (length - Length) / 2 };

    /// <summary>Where a value lies: 0 at the start, and 1 at the end.</summary>
    public double Share(double value) =>
        Logarithmic ? Math.Log(value / Least) / Math.Log(Most / Least) : (value - Least) / Length;

    public string Format(double tick) => Math.Abs(tick) switch
    {
        0 => "0",
        >= 1e9 or < 1e-4 => $"{tick:0.#####e0}",
        >= 1e6 => $"{tick / 1e6:0.######}M",
        >= 1e4 => $"{tick / 1e3:0.#####}k",
        _ => $"{tick:0.########}",
    } + Unit;

    private IEnumerable<double> Decades()
    {
        int first = (int)Math.Ceiling(Math.Log10(Least) - 1e-9), last = (int)Math.Floor(Math.Log10(Most) + 1e-9);
        int stride = (last - first) / (MostTicks + 2) + 1;
        for (int power = first; power <= last; power += stride)
            yield return Math.Pow(10, power);
    }

    private IEnumerable<double> Multiples()
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(Length / MostTicks)));
        double step = decade * (Length / MostTicks / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        double first = Math.Ceiling(Least / step);
        return Enumerable.Range(0, MostTicks + 1).Select(i => (first + i) * step).Where(tick => tick <= Most);
    }
}

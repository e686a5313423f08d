using System.Diagnostics;

namespace OmegaK.Cli.Shell;

/// <summary>A bar with the time left, shown on a terminal once work has gone on long enough to wonder about.</summary>
internal sealed class ProgressLine(Terminal terminal, string label) : IProgress<double>, IDisposable
{
    private const int BarWidth = 24;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5), Interval = TimeSpan.FromSeconds(0.1);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _lock = new();
    private TimeSpan _due = Patience;

    /// <summary>A few words before the bar. A line longer than the screen is wide could not be erased.</summary>
    public string Label { get; set; } = label;

    public bool Hidden { get; init; }

    public static string Describe(string label, double done, TimeSpan elapsed)
    {
        int filled = (int)(done * BarWidth);
        string bar = $"{label} [{new string('#', filled)}{new string('.', BarWidth - filled)}] {(int)(done * 100),3}%";
        return done > 0 ? $"{bar}, {Duration(elapsed.TotalSeconds * (1 - done) / done)} left" : bar;
    }

    /// <summary>Shows the share of the work that is done, from 0 to 1.</summary>
    public void Report(double value)
    {
        lock (_lock)
        {
            if (Hidden || _clock.Elapsed < _due)
                return;
            _due = _clock.Elapsed + Interval;
            terminal.ShowStatus(Describe(Label, Math.Clamp(value, 0, 1), _clock.Elapsed));
        }
    }

    public void Dispose() => terminal.ShowStatus(null);

    private static string Duration(double seconds) => seconds switch
    {
        < 90 => $"{Math.Ceiling(seconds)} s",
        < 90 * 60 => $"{seconds / 60:F0} min",
        _ => $"{seconds / 3600:F1} h",
    };
}

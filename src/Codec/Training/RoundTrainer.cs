using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Training;

/// <summary>
/// A training that goes round by round, and can be saved between two. The same pictures and options give the same result on any
/// number of threads.
/// </summary>
internal abstract class RoundTrainer
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly uint _identity;
    private TimeSpan _lastRound;

    protected RoundTrainer(IReadOnlyList<Picture> pictures, TrainingOptions options)
    {
        Options = options;
        var identity = new Crc32();
        identity.Append(MemoryMarshal.AsBytes<double>([
            options.Rounds, options.RoundPixels, options.Seed, options.Start?.Id ?? 0, options.IsGeneral ? 1 : 0,
            options.Budget ?? 0, options.Size ?? 0]));
        foreach (Picture picture in pictures)
            identity.Append(picture.Samples.Span);
        _identity = identity.GetCurrentHashAsUInt32();
    }

    public int RoundsDone { get; private set; }

    /// <summary>From 0 to 1, by rounds or by time, whichever is further on. It is 1 when another round would not fit.</summary>
    public double Progress => Math.Min(1, Math.Max(
        (double)RoundsDone / Options.Rounds, Options.TimeLimit is { } limit ? (_clock.Elapsed + _lastRound) / limit : 0));

    protected TrainingOptions Options { get; }

    /// <summary>All that a checkpoint must hold.</summary>
    protected abstract IEnumerable<float[]> State { get; }

    /// <summary>Runs rounds, at least one.</summary>
    /// <param name="goesOn">Is asked after each.</param>
    public void Run(Func<bool> goesOn, CancellationToken cancellation)
    {
        TimeSpan started = _clock.Elapsed;
        Improve(() =>
        {
            RoundsDone++;
            (_lastRound, started) = (_clock.Elapsed - started, _clock.Elapsed);
            return goesOn();
        }, cancellation);
    }

    public byte[] SaveCheckpoint() => Checkpoint.Save(_identity, RoundsDone, State);

    /// <exception cref="OmkException">The checkpoint is damaged, or from another training.</exception>
    public virtual void Resume(ReadOnlySpan<byte> checkpoint) => RoundsDone = Checkpoint.Load(checkpoint, _identity, State);

    /// <summary>The random numbers of the round that is about to start.</summary>
    protected Random NewRandom() => new(unchecked(Options.Seed * 1_000_003 + RoundsDone));

    /// <param name="endRound">Must be called after each round, and says whether another follows.</param>
    protected abstract void Improve(Func<bool> endRound, CancellationToken cancellation);
}

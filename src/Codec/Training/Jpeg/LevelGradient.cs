using System.Numerics;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training.Jpeg;

/// <summary>
/// <see cref="LevelOdds"/> and its answers in floating point, with the gradient of their cost. A share is a vector of its value
/// and its derivatives by the mean, in spreads, and by the log of the spread.
/// </summary>
internal ref struct LevelGradient : ILevelJudge
{
    // As the coder adds one unit to each side, but large enough for a float's differences.
    private const float LeastShare = 1e-7f;

    // A flat's guess can lie very many spreads away, and one such block should not decide a whole step.
    private const float MostGradient = 8;

    private static readonly Vector3[] Tail = [.. Enumerable.Range(0, LevelOdds.TailLength).Select(TailAt)];

    private readonly ReadOnlySpan<float> _outputs;
    private readonly Span<float> _errors, _outputGradient;

    // The step stays at zero for a level that has no distribution.
    private float _mean, _inverse, _step, _sign;
    private Vector3 _inner, _outer, _gradient;

    /// <param name="outputs">The outlooks and the blend.</param>
    /// <param name="errors">Zeros, which become what the coder would find.</param>
    /// <param name="outputGradient">Zeros, which become the gradient of the cost in nats.</param>
    public LevelGradient(ReadOnlySpan<float> outputs, Span<float> errors, Span<float> outputGradient)
    {
        _outputGradient = outputGradient;
        _outputs = outputs;
        _errors = errors;
    }

    /// <summary>The probability of the answers so far.</summary>
    public float Likelihood { get; private set; } = 1;

    /// <summary><see cref="JpegModel.Tail"/>.</summary>
    public static int[] IntegerTail() => [.. Tail.Select(share => (int)MathF.Round(share.X * (1 << LevelOdds.TailBits)))];

    /// <summary><see cref="JpegModel.NoShares"/>.</summary>
    public static ushort[] NoShares() =>
    [
        .. Enumerable.Range(-LearnedBias.ShareCount / 2, LearnedBias.ShareCount)
            .Select(index => Probability.One / (1 + double.Exp2((index + 0.5) / LearnedBias.ShareSteps)))
            .Select(share => (ushort)Math.Clamp(Math.Round(share), 1, Probability.One - 1)),
    ];

    public bool More(bool answer) => Ask(Outlook.More, Vector3.UnitX, Vector3.UnitX, answer);

    /// <summary>Answers for the sample's level at <paramref name="k"/> by the outlooks alone.</summary>
    public void Level(JpegSample sample, int k) =>
        LevelTree.Code(ref this, sample.Level(k), mayBeZero: k < CoefficientPlane.BlockLength - 1);

    /// <summary>Answers for it by its distribution.</summary>
    public void Level(JpegSample sample, int k, ReadOnlySpan<float> guesses, Span<float> guessGradient)
    {
        ReadOnlySpan<float> blend = _outputs.Slice(ShortMatrix.Outputs, NetworkShape.Flats);
        float plain = Exp2((float)sample.LogSize(k) / Fixed.Octave - 4) * Scale(Outlook.Spread), doubt = Scale(Outlook.Doubt) / 4;
        (_step, _sign) = (sample.Step(k), 1);
        _mean = plain * _outputs[(int)Outlook.Shift] + FloatVector.Dot(blend, guesses);
        _inverse = 1 / (plain + doubt * Math.Abs(_mean) + _step / (1 << LevelOdds.LeastSpreadShift));
        (_inner, _outer) = (Above(-1), Above(1));
        Level(sample, k);

        float bySpread = _gradient.Z * _inverse, byMean = _gradient.Y * _inverse + bySpread * float.CopySign(doubt, _mean);
        _outputGradient[(int)Outlook.Spread] =
            Inwards(Outlook.Spread, (bySpread + byMean * _outputs[(int)Outlook.Shift]) * plain * Nats.PerBit);
        _outputGradient[(int)Outlook.Doubt] = Inwards(Outlook.Doubt, bySpread * doubt * Math.Abs(_mean) * Nats.PerBit);
        _outputGradient[(int)Outlook.Shift] = byMean * plain;
        float side = _errors[(int)Outlook.Shift] = _sign * (1 - _inner.X - _outer.X);
        for (int flat = 0; flat < NetworkShape.Flats; flat++)
        {
            guessGradient[flat] = byMean * blend[flat];
            _outputGradient[ShortMatrix.Outputs + flat] = float.ClampNative(byMean * guesses[flat], -MostGradient, MostGradient);
            _errors[ShortMatrix.Outputs + flat] =
                side * float.ClampNative(_inverse * guesses[flat], -LevelOdds.MostAgreement, LevelOdds.MostAgreement);
        }
    }

    public bool NotZero(bool answer) => Ask(Outlook.NotZero, _inner - _outer, Vector3.UnitX - _inner + _outer, answer);

    public bool Negative(bool answer)
    {
        Ask(null, _outer, Vector3.UnitX - _inner, answer);
        (_inner, _outer, _sign) = (answer ? Vector3.UnitX - _inner : _outer, Vector3.Zero, answer ? -1 : 1);
        return answer;
    }

    public bool AtLeast(int size, Outlook? correction, bool answer)
    {
        Vector3 split = _sign < 0 ? Vector3.UnitX - Above(1 - 2 * size) : Above(2 * size - 1);
        Ask(correction, _inner - split, split - _outer, answer);
        (_inner, _outer) = answer ? (split, _outer) : (_inner, split);
        return answer;
    }

    /// <summary>A logistic distribution with a little of two wider ones, for the coefficients that nothing foretells.</summary>
    private static Vector3 TailAt(int index)
    {
        static double Share(double at) =>
            0.8 / (1 + Math.Exp(at)) + 0.18 / (1 + Math.Exp(at / 2)) + 0.02 / (1 + Math.Exp(at / 5));
        double at = (double)index / LevelOdds.TailSteps - LevelOdds.TailReach, beyond = Share(LevelOdds.TailReach);
        double density = (Share(at - 0.01) - Share(at + 0.01)) / 0.02;
        return new((float)((Share(at) - beyond) / (1 - 2 * beyond)), (float)density, (float)(at * density));
    }

    /// <summary>Linear between powers of two, as <see cref="Fixed.Exp2"/> is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Exp2(float octaves) =>
        BitConverter.Int32BitsToSingle(float.ConvertToIntegerNative<int>((octaves + 127) * (1 << 23)));

    private readonly float Scale(Outlook outlook) =>
        Exp2(float.ClampNative(_outputs[(int)outlook], LevelOdds.LeastOctaves, LevelOdds.MostOctaves));

    /// <summary>An output that lies beyond its limits may only be moved back.</summary>
    private readonly float Inwards(Outlook outlook, float gradient) => _outputs[(int)outlook] switch
    {
        < LevelOdds.LeastOctaves => Math.Min(gradient, 0),
        > LevelOdds.MostOctaves => Math.Max(gradient, 0),
        _ => gradient,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector3 Above(int halves)
    {
        float place = ((halves * _step / 2 - _mean) * _inverse + LevelOdds.TailReach) * LevelOdds.TailSteps;
        place = float.ClampNative(place, 0, LevelOdds.TailLength - 1.001f);
        int index = float.ConvertToIntegerNative<int>(place);
        return Tail[index] + (Tail[index + 1] - Tail[index]) * (place - index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Ask(Outlook? correction, Vector3 no, Vector3 yes, bool answer)
    {
        const int MostOctaves = LearnedBias.ShareReach;
        (no, yes) = _step == 0 ? (Vector3.UnitX, Vector3.UnitX) : (no, yes);
        float against = Math.Abs(no.X) + LeastShare, plain = Math.Abs(yes.X) + LeastShare;
        float octaves = correction is { } at ? float.ClampNative(_outputs[(int)at], -MostOctaves, MostOctaves) : 0;
        float weighed = plain * MathF.Exp(Nats.PerBit * octaves), total = against + weighed;
        float error = (answer ? against : -weighed) / total;
        Likelihood *= float.MaxNative((answer ? weighed : against) / total, 1f / (1 << 16));
        _gradient -= yes * (error / plain) - no * (error / against);
        if (correction is { } outlook)
        {
            _errors[(int)outlook] = float.MinNative(_errors[(int)outlook] + error, 2);
            _outputGradient[(int)outlook] -= error * Nats.PerBit;
        }

        return answer;
    }
}

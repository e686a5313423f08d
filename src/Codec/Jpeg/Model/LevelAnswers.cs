using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>The biases of a coefficient's questions: going on, zero, the sign, and each size from 2 to 30 or more.</summary>
[InlineArray(Count)]
internal struct QuestionBiases
{
    public const int Count = 32;

    private LearnedBias _first;
}

/// <summary>What a network says of a coefficient, by <see cref="Outlook"/>.</summary>
[InlineArray(ShortMatrix.Outputs)]
internal struct Outlooks
{
    private int _first;
}

/// <summary>In 4,096ths: each outlook's answers less their probabilities, then how well each flat agreed.</summary>
[InlineArray(NetworkShape.Errors)]
internal struct OutlookErrors
{
    public const int Bits = 12;

    private short _first;
}

/// <summary>Codes the answers about a level by its outlooks alone, as for a coefficient that has no flats.</summary>
internal ref struct PlainAnswers<T> : ILevelJudge where T : struct, ISymbolCoder
{
    public Outlooks Outlooks;
    public OutlookErrors Errors;

    private const int SignBias = 2;

    private readonly ref T _coder;
    private readonly ushort[] _noShares;
    private ref QuestionBiases _biases;

    public PlainAnswers(ref T coder, ushort[] noShares)
    {
        _coder = ref coder;
        _noShares = noShares;
    }

    /// <summary>Turns to another coefficient.</summary>
    public void Start(QuestionBiases[] biases, int k)
    {
        _biases = ref biases[k];
        Errors = default;
    }

    public bool More(bool answer) => Ask(Outlook.More, (int)Outlook.More, 0, answer);

    public bool NotZero(bool answer) => NotZero(0, answer);

    public bool NotZero(int logOdds, bool answer) => Ask(Outlook.NotZero, (int)Outlook.NotZero, logOdds, answer);

    public readonly bool Negative(bool answer) => _coder.Bits(1, answer ? 1 : 0) == 1;

    public readonly bool Negative(int logOdds, bool answer) => Ask(SignBias, logOdds, answer);

    public bool AtLeast(int size, Outlook? correction, bool answer) => AtLeast(size, correction, 0, answer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AtLeast(int size, Outlook? correction, int logOdds, bool answer)
    {
        int bias = Math.Min(SignBias + size - 1, QuestionBiases.Count - 1);
        return correction is { } outlook ? Ask(outlook, bias, logOdds, answer) : Ask(bias, logOdds, answer);
    }

    private readonly bool Ask(int bias, int logOdds, bool answer) =>
        _biases[bias].Code(ref _coder, _noShares, logOdds, answer) > 0;

    private bool Ask(Outlook outlook, int bias, int logOdds, bool answer)
    {
        int error = _biases[bias].Code(ref _coder, _noShares, logOdds + (Outlooks[(int)outlook] >> 2), answer);
        ref short sum = ref Errors[(int)outlook];
        sum = (short)Math.Min(sum + (error >> (Probability.Bits - OutlookErrors.Bits)), 2 << OutlookErrors.Bits);
        return error > 0;
    }
}

/// <summary>Codes the answers about a level by how much of its distribution lies on either side of each question.</summary>
internal ref struct WeighedAnswers<T>(ref T coder, JpegModel model) : ILevelJudge where T : struct, ISymbolCoder
{
    /// <summary>Corrects these odds, and codes.</summary>
    public PlainAnswers<T> Plain = new(ref coder, model.NoShares);

    private const int Whole = 1 << LevelOdds.TailBits;

    private readonly int[] _tail = model.Tail;
    private LevelOdds _odds;

    // The shares above the ends of the levels that remain.
    private int _inner, _outer;

    // All ones once the level is known to be negative. A sign cannot be foreseen, so nothing branches on it.
    private int _mirror;

    /// <summary>Sets the distribution, from the outlooks and the blend of the flats' guesses.</summary>
    public void Weigh(int blended, int logSize, int step)
    {
        _odds = new LevelOdds(Plain.Outlooks, blended, logSize, step);
        (_inner, _outer, _mirror) = (_odds.Above(-1, _tail), _odds.Above(1, _tail), 0);
    }

    /// <summary>Sets the errors of the mean, from how far above the middle of the distribution the coded level lay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Review(scoped ReadOnlySpan<int> guesses)
    {
        int side = Signed((Whole - _inner - _outer) >> (LevelOdds.TailBits - OutlookErrors.Bits));
        Plain.Errors[(int)Outlook.Shift] = (short)side;
        _odds.Agreements(guesses, side, Plain.Errors[ShortMatrix.Outputs..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NotZero(bool answer) => Plain.NotZero(LogOdds(_inner - _outer, Whole - _inner + _outer), answer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Negative(bool answer)
    {
        answer = Plain.Negative(LogOdds(_outer, Whole - _inner), answer);
        _mirror = -(answer ? 1 : 0);
        (_inner, _outer) = (_outer + ((Whole - _inner - _outer) & _mirror), 0);
        return answer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AtLeast(int size, Outlook? correction, bool answer)
    {
        int split = (Whole & _mirror) + Signed(_odds.Above(Signed(2 * size - 1), _tail));
        answer = Plain.AtLeast(size, correction, LogOdds(_inner - split, split - _outer), answer);
        int yes = -(answer ? 1 : 0);
        (_inner, _outer) = (_inner + ((split - _inner) & yes), split + ((_outer - split) & yes));
        return answer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LogOdds(int no, int yes) => Fixed.Log2(yes + 1) - Fixed.Log2(no + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Signed(int value) => (value ^ _mirror) - _mirror;
}

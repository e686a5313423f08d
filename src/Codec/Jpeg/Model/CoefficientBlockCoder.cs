using System.Runtime.CompilerServices;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>Codes one plane's blocks with a network, and holds what that learns from them.</summary>
internal sealed class CoefficientBlockCoder(CoefficientNetwork network, JpegModel model, Loan? loan = null)
{
    // From a point's eighths times a weight, to a guess.
    private const int GuessShift = 3 + NetworkShape.WeightBits - LevelOdds.GuessBits;

    private readonly NetworkShape _shape = network.Shape;
    private readonly QuestionBiases[] _biases = new QuestionBiases[CoefficientPlane.BlockLength];
    private readonly CoefficientClues _clues = new();

    private readonly ArraySegment<short>
        _readers = network.Shape.Rate > 0 ? CacheLines.Copy<short>(network.Readers, loan) : network.Readers,
        _reading = CacheLines.Allocate<short>(network.Shape.Reading),
        _state = CacheLines.Allocate<short>(network.Shape.State);

    /// <summary>Codes the first <paramref name="length"/> of a block's levels.</summary>
    /// <returns>The length.</returns>
    [SkipLocalsInit]
    public int Code<T>(ref T coder, BlockClues block, Span<short> levels, int length) where T : struct, ISymbolCoder
    {
        Start(block);
        var answers = new WeighedAnswers<T>(ref coder, model);
        Span<short> reading = _reading, state = _state, news = stackalloc short[CoefficientClues.News];
        int k = 0;
        for (bool mayEnd = false; k < CoefficientPlane.BlockLength; k++)
        {
            Span<short> reader = Reader(k);
            _clues.Describe(block, k, reading);
            answers.Plain.Start(_biases, k);
            ShortMatrix.Multiply(reading, reader, NetworkShape.WeightBits, answers.Plain.Outlooks);
            bool more = !mayEnd || answers.Plain.More(k < length), mayBeZero = k < CoefficientPlane.BlockLength - 1;
            if (more)
            {
                levels[k] = k < _shape.Guessed
                    ? CodeGuessed(ref answers, block, k, levels[k], mayBeZero)
                    : LevelTree.Code(ref answers.Plain, levels[k], mayBeZero);
            }

            if (_shape.Rate > 0)
            {
                ShortMatrix.Learn(reading, answers.Plain.Errors, (short)_shape.Rate, reader);
                ShortVector.Follow(answers.Plain.Errors, reading[^NetworkShape.Errors..]);
            }

            if (!more)
                break;
            _clues.Advance(block, k, levels[k]);
            mayEnd = k == 0 || levels[k] != 0;
            if (mayEnd && k < _shape.Guessed)
            {
                _clues.Report(block, k, levels[k], news);
                ShortMatrix.AddRows(news, network.Writers.AsSpan(k * news.Length * state.Length), state);
                ShortVector.Rectify(state, reading[CoefficientClues.Count..]);
            }
        }

        _clues.Finish(block, k);
        return k;
    }

    [SkipLocalsInit]
    private void Start(BlockClues block)
    {
        Span<short> inputs = stackalloc short[_shape.Inputs], state = _state;
        Span<int> outputs = stackalloc int[Perceptron.Padded(state.Length)];
        block.Describe(inputs);
        network.Start.Evaluate(inputs, outputs);
        for (int i = 0; i < state.Length; i++)
            state[i] = Fixed.Saturate(4L * outputs[i]);
        _reading.AsSpan().Clear();
        ShortVector.Rectify(state, _reading.AsSpan(CoefficientClues.Count));
        _clues.Start(block);
    }

    [SkipLocalsInit]
    private short CodeGuessed<T>(ref WeighedAnswers<T> answers, BlockClues block, int k, int level, bool mayBeZero)
        where T : struct, ISymbolCoder
    {
        Span<int> blend = stackalloc int[NetworkShape.Flats], guesses = stackalloc int[NetworkShape.Flats];
        Span<short> reading = _reading, blender = Reader(CoefficientPlane.BlockLength + k);
        _clues.Hint(block, k);
        ShortMatrix.Multiply(reading, blender, NetworkShape.WeightBits, blend);
        ReadOnlySpan<short> known = _clues.Known.Slice(BlockClues.BorderLength - _shape.Reach, _shape.FlatInputs(k));
        ShortMatrix.Multiply(known, network.Flats.AsSpan(network.FlatStarts[k]), GuessShift, guesses);
        answers.Weigh(ShortMatrix.Dot(blend, guesses), _clues.LogSize, block.Steps[k]);
        short coded = LevelTree.Code(ref answers, level, mayBeZero);
        if (_shape.Rate > 0)
        {
            answers.Review(guesses);
            ShortMatrix.Learn(reading, answers.Plain.Errors[ShortMatrix.Outputs..], (short)_shape.Rate, blender);
        }

        return coded;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<short> Reader(int index) =>
        _readers.AsSpan(index * _reading.Count * ShortMatrix.Outputs, _reading.Count * ShortMatrix.Outputs);
}

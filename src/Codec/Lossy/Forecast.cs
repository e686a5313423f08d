using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>
/// All that the surroundings say of a square before anything of it is read. One pass of the perceptron gives the odds of a split
/// and of each label, the levels' initial state, the colour turn, and hints that the centres use beside the border.
/// </summary>
internal sealed class Forecast(Codebook codebook, Tile tile)
{
    public const int HintCount = 24;

    // The perceptron's outputs, in order. Odds and states are logarithms.
    public const int FirstState = 0;
    public const int FirstHint = FirstState + LevelState.Length;
    public const int FirstAngle = FirstHint + HintCount;
    public const int Split = FirstAngle + 2;
    public const int FirstLabel = Split + 1;

    /// <summary>An output of zero starts a state at a quarter.</summary>
    public const int StateOffset = -2 * Fixed.Octave;

    /// <summary>The range of a state's logarithm, in the state's own units.</summary>
    public const int MinLogState = 4 * Fixed.Octave, MaxLogState = 22 * Fixed.Octave;

    // The outputs that are computed together with the odds of a split.
    private const int SplitGroup = Split / ByteMatrix.Group * ByteMatrix.Group;

    private readonly int[] _outputs = new int[Perceptron.Padded(FirstLabel + DictionaryShape.MaxFlats)];
    private readonly int[] _state = new int[LevelState.Length], _bounds = new int[DictionaryShape.MaxFlats];
    private readonly short[] _predictors = new short[DictionaryShape.Predictors], _activations = new short[Perceptron.MaxHidden];
    private Forecast? _upright;
    private bool _isComplete;

    public Square Square { get; private set; }

    public int LogStep { get; private set; }

    public Border Border { get; } = new();

    public Description Description { get; } = new();

    public ReadOnlySpan<int> Outputs => _outputs;

    public int SplitOdds => _outputs[Split];

    public ColourTurn Turn { get; private set; }

    /// <summary>What a flat's centre is a linear map of: the turned border, and the hints.</summary>
    public ReadOnlySpan<short> Predictors => _predictors;

    public ReadOnlySpan<int> InitialState => _state;

    /// <summary>The range coder's table for the labels of the dictionary's flats.</summary>
    public ReadOnlySpan<int> LabelBounds => _bounds.AsSpan(0, codebook.StoredFlats(Square.Scale));

    private Perceptron Perceptron => codebook.Dictionary.Families[Square.Scale].Forecaster;

    /// <summary>The forecast that a flat's levels are coded and painted under.</summary>
    public Forecast For(CodingFlat flat) => flat.IsFixed ? Upright(Square, LogStep) : this;

    /// <summary>A forecast that knows nothing: no pose, means or colour turn, so that equal squares give equal points.</summary>
    public Forecast Upright(Square square, int logStep)
    {
        _upright ??= new Forecast(codebook, tile) { Turn = new ColourTurn(0, 0) };
        (_upright.Square, _upright.LogStep) = (square, logStep);
        Array.Fill(_upright._state, Fixed.Exp2(StateOffset + LevelState.FractionBits * Fixed.Octave));
        return _upright;
    }

    /// <summary>Does as much as the split flag needs.</summary>
    public void Begin(Square square)
    {
        (Square, _isComplete) = (square, false);
        LogStep = tile.Steps.LogStep(square);
        Border.Read(tile, square);
        Description.Write(codebook, tile, square, Border, LogStep);
        Perceptron.Activate(Description.Inputs, _activations);
        Perceptron.Layers[^1].Apply(_activations, _outputs, SplitGroup, ByteMatrix.Group);
    }

    /// <summary>Does the rest, for a square that is coded whole.</summary>
    public void Complete()
    {
        if (_isComplete)
            return;
        _isComplete = true;
        const int Rest = SplitGroup + ByteMatrix.Group;
        Layer last = Perceptron.Layers[^1];
        last.Apply(_activations, _outputs, 0, SplitGroup);
        if (last.Outputs > Rest && !codebook.Header.PlainOnly)
            last.Apply(_activations, _outputs, Rest, last.Outputs - Rest);
        for (int i = 0; i < _state.Length; i++)
        {
            int log = _outputs[FirstState + i] + StateOffset + LevelState.FractionBits * Fixed.Octave;
            _state[i] = Fixed.Exp2(Math.Clamp(log, MinLogState, MaxLogState));
        }

        Turn = codebook.IsGrey ? new ColourTurn(0, 0) : new ColourTurn(_outputs[FirstAngle], _outputs[FirstAngle + 1]);
        Turn.Apply(Border.Values[..Border.SideLength], _predictors);
        Turn.Apply(Border.Values[Border.SideLength..], _predictors.AsSpan(Border.SideLength));
        for (int i = 0; i < HintCount; i++)
        {
            _predictors[Border.Length + i] =
                Fixed.Saturate(Fixed.RoundShift((long)_outputs[FirstHint + i] * Description.Amplitude, 8));
        }

        ShareKernel.ShareOut(_outputs.AsSpan(FirstLabel, LabelBounds.Length), Probability.One, _bounds);
    }
}

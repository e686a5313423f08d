using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>
/// What is known of a block before it is coded, for one plane's blocks in turn. Values are in eighths, and coefficients in
/// zigzag order.
/// </summary>
internal sealed class BlockClues
{
    /// <summary>The perceptron's inputs. The first say most, and are all that a quick network reads.</summary>
    public const int InputCount = 384, QuickInputCount = 96;

    public const int BorderLength = 64;

    /// <summary>The first guide and the second: above and left, or the first plane and the previous one.</summary>
    public BlockValues First, Second;

    /// <summary>Above left and above right, or above and left.</summary>
    public BlockValues Third, Fourth;

    /// <summary>The sizes of the first two guides, the mean size of the other two, and the running mean nearby.</summary>
    public BlockValues FirstSizes, SecondSizes, FarSizes, Usual;

    /// <summary>A mix of those sizes, as a first guess at the block's own.</summary>
    public BlockValues Expected;

    /// <summary>The samples around the block, from its level. The nearest come last.</summary>
    public BlockValues Border;

    public BlockValues Steps;

    // Larger steps than this mean nothing for 8-bit samples, and the limit keeps every product in range.
    private const int MaxStep = 1024;

    // Samples run from −128 to 127. Rounding takes them a little beyond, and only a broken file much further.
    private const int MaxSample = 8 * 255;

    private readonly PlaneHistory _history;
    private readonly PlaneHistory? _firstPlane, _previousPlane;
    private readonly JpegModel _model;
    private readonly int _index, _baseStep;
    private int _x, _y, _origin, _level, _guideBottom, _guideRight;

    public BlockClues(PlaneHistory[] planes, int index, JpegModel model)
    {
        (_history, _index, _model) = (planes[index], index, model);
        CoefficientPlane plane = _history.Plane;
        _firstPlane = index > 0 && planes[0].CanGuide(plane) ? planes[0] : null;
        if (index > 1 && (planes[index - 1].Plane.Across, planes[index - 1].Plane.Down) == (plane.Across, plane.Down))
            _previousPlane = planes[index - 1];
        for (int k = 0; k < CoefficientPlane.BlockLength; k++)
            Steps[k] = (short)Math.Clamp((int)plane.Steps[ZigZag.Positions[k]], 1, MaxStep);
        _baseStep = (Steps[0] + Steps[1] + Steps[2]) * 8 / 9;
    }

    public bool IsFirstPlane => _index == 0;

    public bool IsAtEdge => _x == 0 || _y == 0;

    /// <summary>How large the coefficients nearby are. Clues are measured by it, so one model serves every quality.</summary>
    public int Amplitude { get; private set; }

    public int AboveLength { get; private set; }

    public int LeftLength { get; private set; }

    /// <summary>That of the previous plane's block if there is one, or else of the block above right.</summary>
    public int OtherLength { get; private set; }

    public Slope FirstSlope { get; private set; }

    public Slope SecondSlope { get; private set; }

    private static ReadOnlySpan<byte> SampledSteps => [0, 2, 4, 12, 24, 39, 61];

    public void Gather(int x, int y)
    {
        (_x, _y) = (x, y);
        ReadOnlySpan<PastBlock> row = _history.Row(y), upper = y > 0 ? _history.Row(y - 1) : default;
        ref readonly PastBlock above = ref y > 0 ? ref upper[x] : ref x > 0 ? ref row[x - 1] : ref _history.Blank;
        ref readonly PastBlock left = ref x > 0 ? ref row[x - 1] : ref above;
        ref readonly PastBlock corner = ref y > 0 && x > 0 ? ref upper[x - 1] : ref above;
        ref readonly PastBlock right = ref x + 1 < upper.Length ? ref upper[x + 1] : ref above;
        GatherBorder(above.Samples, left.Samples, corner.Samples, right.Samples);
        (AboveLength, LeftLength, OtherLength) = (above.Length, left.Length, right.Length);
        (FirstSlope, SecondSlope) = (Inherit(above.First, left.First), Inherit(above.Second, left.Second));
        if (IsFirstPlane)
        {
            SetGuides(above.Point, left.Point, corner.Point, right.Point);
        }
        else if (_previousPlane is not null)
        {
            ref readonly PastBlock previous = ref _previousPlane.Row(y)[x];
            SetGuides(previous.Guide, previous.Point, above.Point, left.Point);
            OtherLength = previous.Length;
        }
        else
        {
            SetGuides(_history.Blank.Point, _history.Blank.Point, above.Point, left.Point);
            if (_firstPlane is not null)
                GatherFirstPlane(_firstPlane, above.GuideBottom + left.GuideRight);
        }

        ShortVector.Sizes(First, FirstSizes);
        ShortVector.Sizes(Second, SecondSizes);
        ShortVector.Sizes(Third, FarSizes);
        ShortVector.Sizes(Fourth, Usual);
        ShortVector.Mix(FarSizes, 4, Usual, 4, Usual, 0, FarSizes);
        ShortVector.Mix(above.Usual, 3, left.Usual, 3, right.Usual, 2, Usual);
        ShortVector.Mix(FirstSizes, 3, SecondSizes, 3, FarSizes, 2, Expected);
        ShortVector.Mix(Expected, 5, Usual, 3, Usual, 0, Expected);
        Amplitude = ShortVector.Total(Expected[..16]) / 32 + ShortVector.Total(Border[32..]) / 64 + _baseStep;
    }

    /// <summary>Writes <see cref="InputCount"/> or <see cref="QuickInputCount"/> inputs, in 256ths.</summary>
    public void Describe(Span<short> inputs)
    {
        int knee = Amplitude / 2, logAmplitude = Fixed.Log2(Amplitude);
        ShortVector.Soften(Border[48..], Amplitude, inputs[..16]);
        ShortVector.Soften(Expected[..32], knee, inputs[16..48]);
        ShortVector.Soften(First[..16], 2 * Amplitude, inputs[48..64]);
        ShortVector.Soften(Second[..16], 2 * Amplitude, inputs[64..80]);
        Span<short> rest = inputs[80..96];
        for (int i = 0; i < SampledSteps.Length; i++)
            rest[i] = (short)((Fixed.Log2(8 * Steps[SampledSteps[i]]) - logAmplitude) >> 1);
        rest[7] = (short)((logAmplitude >> 1) - 3 * Fixed.Octave);
        rest[8] = (short)(_level >> 1);
        rest[9] = (short)Math.Max(0, 2 * Math.Abs(_level) - 1536);
        (rest[10], rest[11], rest[12]) = ((short)(8 * AboveLength), (short)(8 * LeftLength), (short)(8 * OtherLength));
        rest[13] = (short)(IsAtEdge ? Fixed.Octave : 0);
        rest[14] = (short)(_previousPlane is null ? 0 : Fixed.Octave);
        rest[15] = (short)(_firstPlane?.Plane.Values.Length > _history.Plane.Values.Length ? Fixed.Octave : 0);
        if (inputs.Length == QuickInputCount)
            return;
        ShortVector.Soften(Border[..48], Amplitude, inputs[96..144]);
        ShortVector.Soften(Expected[32..], knee, inputs[144..176]);
        ShortVector.Soften(Usual[..48], knee, inputs[176..224]);
        ShortVector.Soften(FirstSizes, Amplitude, inputs[224..288]);
        ShortVector.Soften(SecondSizes, Amplitude, inputs[288..352]);
        ShortVector.Soften(First[16..32], Amplitude, inputs[352..368]);
        ShortVector.Soften(Second[16..32], Amplitude, inputs[368..384]);
    }

    /// <summary>Reads the block's levels from its plane, with the first measured from the border's level.</summary>
    /// <returns>The block's length.</returns>
    public int Read(Span<short> levels)
    {
        ReadOnlySpan<short> block = _history.Plane.Block(_x, _y);
        for (int k = 0; k < CoefficientPlane.BlockLength; k++)
            levels[k] = block[ZigZag.Positions[k]];
        levels[0] -= (short)_origin;
        return Math.Max(1, levels.LastIndexOfAnyExcept((short)0) + 1);
    }

    /// <summary>The inverse of <see cref="Read"/>, into a block of zeros.</summary>
    public void Write(ReadOnlySpan<short> levels)
    {
        Span<short> block = _history.Plane.Block(_x, _y);
        for (int k = 0; k < levels.Length; k++)
            block[ZigZag.Positions[k]] = levels[k];
        block[0] += (short)_origin;
    }

    /// <summary>Keeps the coded block for those that follow.</summary>
    public void Remember(ReadOnlySpan<short> point, int length, Slope first, Slope second)
    {
        ref PastBlock block = ref _history.Row(_y)[_x];
        point[..CoefficientPlane.BlockLength].CopyTo(block.Point);
        ShortVector.Sizes(point, block.Usual);
        ShortVector.Mix(block.Usual, 2, Usual, 6, Usual, 0, block.Usual);
        ((Span<short>)block.Samples).Fill((short)_level);
        ShortMatrix.AddRows(point[..length], _model.Waves, block.Samples);
        ShortVector.Limit(block.Samples, MaxSample);
        (block.Length, block.First, block.Second) = (length, first, second);
        block.Guide = First;
        (block.GuideBottom, block.GuideRight) = (_guideBottom, _guideRight);
    }

    private static Slope Inherit(Slope above, Slope left) =>
        new((above.Products + left.Products) >> 2, (above.Squares + left.Squares) >> 2);

    private void SetGuides(in BlockValues first, in BlockValues second, in BlockValues third, in BlockValues fourth)
    {
        First = first;
        Second = second;
        Third = third;
        Fourth = fourth;
    }

    private void GatherBorder(in BlockValues above, in BlockValues left, in BlockValues corner, in BlockValues right)
    {
        int sum = 0;
        for (int i = 0; i < 8; i++)
            sum += above[56 + i] + left[8 * i + 7];

        // A first coefficient of 1 raises each sample by an eighth of its step, which is the step in these units.
        _origin = sum / (16 * Steps[0]);
        int level = _level = _origin * Steps[0];
        for (int i = 0; i < 8; i++)
        {
            Border[i] = (short)(corner[52 + i + (i & 4)] - level);
            Border[8 + i] = (short)(right[56 + i] - level);
            Border[16 + i] = (short)(above[40 + i] - level);
            Border[24 + i] = (short)(left[8 * i + 5] - level);
            Border[32 + i] = (short)(above[48 + i] - level);
            Border[40 + i] = (short)(left[8 * i + 6] - level);
            Border[48 + i] = (short)(above[56 + i] - level);
            Border[56 + i] = (short)(left[8 * i + 7] - level);
        }
    }

    // Colour varies much less than brightness, so the guide is a quarter of the first plane.
    private void GatherFirstPlane(PlaneHistory firstPlane, int borderSum)
    {
        Span<short> samples = stackalloc short[CoefficientPlane.BlockLength];
        firstPlane.Shrink(_history.Plane, _x, _y, samples);
        (_guideBottom, _guideRight) = (0, 0);
        for (int i = 0; i < 8; i++)
            (_guideBottom, _guideRight) = (_guideBottom + samples[56 + i], _guideRight + samples[8 * i + 7]);
        First[0] = (short)-(borderSum >> 1);
        ShortMatrix.AddRows(samples, _model.TransposedWaves, First);
        ShortVector.Mix(First, 1, First, 0, First, 0, First);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// A strip's samples and the sizes of their errors, in the order of its fronts, so that the same neighbour of every lane is one
/// vector. A cell's upper half is a pixel's number, and its lower half that of the pixel to the left. Samples count from grey.
/// </summary>
internal sealed class SkewedCanvas
{
    /// <summary>Each row is this many pixels behind the one above, which is just out of a neighbour's reach.</summary>
    public const int Skew = Reach + 1;

    /// <summary>The first step of a strip. By step 0, every neighbour of its first pixel has a cell.</summary>
    public const int FirstStep = -Behind;

    /// <summary>Before each front's lanes comes this much room, which ends with the last rows of the strip before.</summary>
    public const int Room = Front.Lanes / 2;

    /// <summary>How far a sample's error is from its cell.</summary>
    public const int ToError = Room + Front.Lanes;

    private const int Reach = 4;
    private const int FractionBits = 10;
    private const int Above = 4;
    private const int StripLag = Skew * Front.Lanes;

    // So many steps hold a front's neighbours. Once so many more have been taken, the rest are forgotten, to stay in the cache.
    private const int Behind = Reach + Skew * (Above - 1), KeptSteps = 32;

    private readonly int _width, _stepCells, _grey, _errorBits, _symbols, _lastFineLevel;
    private readonly int[] _cells;
    private readonly int _first;

    // The samples and errors of a strip's last lanes, for each step of the next strip, and each channel.
    private readonly (Vector128<int> Samples, Vector128<int> Errors)[] _carried;
    private readonly int _channels;
    private int _carry;
    private bool _isTop;

    /// <param name="errorBits">The bits of fraction that an error keeps.</param>
    /// <param name="symbols">How many bins there are around a prediction: sixteen, or a higher power of two.</param>
    public SkewedCanvas(int width, int channels, int bitDepth, int errorBits, int symbols, Loan? loan = null)
    {
        (_width, _stepCells, _grey, _errorBits) = (width, channels * 2 * ToError, 1 << (bitDepth - 1), errorBits);
        (_symbols, _lastFineLevel) = (symbols, 4 * int.Log2(symbols) + 2);
        ArraySegment<int> cells = CacheLines.Borrow<int>(loan, (Behind + KeptSteps) * _stepCells);
        (_cells, _first, _channels, Pixel) = (cells.Array!, cells.Offset, channels, cells.Offset + Behind * _stepCells + Room);
        _carried = Loan.Zeros<(Vector128<int>, Vector128<int>)>(loan, (Steps(width) + StripLag) * channels);
    }

    public Front Front { get; } = new();

    public int[] Cells => _cells;

    /// <summary>The first cell of the front.</summary>
    public int Pixel { get; private set; }

    public int Grey => _grey;

    /// <summary>The steps of a strip, which take every lane from beyond the left edge to beyond the right.</summary>
    public static int Steps(int width) => Behind + width + Reach + Skew * (Front.Lanes - 1);

    /// <summary>How far a neighbour's channel is from a pixel's first cell.</summary>
    public int Offset(int dx, int dy, int channel) => (dx + Skew * dy) * _stepCells + channel * 2 * ToError + dy;

    /// <summary>Moves the front on to the next step, where its first lane is at column <paramref name="step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(int step, int rows, bool isTop)
    {
        Front front = Front;
        (_carry, _isTop) = ((step - FirstStep) * _channels, isTop);
        if ((Pixel += _stepCells) > _first + (Behind + KeptSteps) * _stepCells)
            Slide();

        // Between the edges, the lanes that are inside stay the same.
        if (step > StripLag && step < _width)
            return;
        (front.From, front.To) = (Math.Max(step - _width + Skew, 0) / Skew, Math.Min((step + Skew) / Skew, rows));
        for (int part = 0; part < LaneRow.Parts; part++)
        {
            Vector<int> lanes = Vector<int>.Indices + new Vector<int>(part * Vector<int>.Count);
            front.IsLeft[part] = Vector.LessThan(new Vector<int>(step), lanes * Skew);
            front.IsInside[part] = Vector.AndNot(Vector.LessThan(lanes, new(front.To)), Vector.LessThan(lanes, new(front.From)));
        }
    }

    /// <summary>Works out what is expected of the front's samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Forecast(LaneWeights predictor, LaneWeights spread, int floor)
    {
        Front front = Front;
        spread.Weigh(_cells, Pixel + ToError, ref front.Level);
        for (int part = 0; part < LaneRow.Parts; part++)
            SetLevel(front, part, front.Level[part] + new Vector<int>(floor));
        predictor.Weigh(_cells, Pixel, ref front.Prediction);
        for (int part = 0; part < LaneRow.Parts; part++)
            SetPrediction(front, part, front.Prediction[part]);
    }

    /// <summary>Gives each value its symbol, as an encoder must.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindSymbols()
    {
        Front front = Front;
        for (int part = 0; part < LaneRow.Parts; part++)
        {
            Vector<int> bin = LaneRow.ShiftDown(front.Value[part], front.BinBits[part]);
            front.Symbol[part] = LaneRow.Clamp(bin - FirstBin(front, part), 0, _symbols - 1);
        }
    }

    /// <summary>Gives each symbol its value, and returns a bit for each lane whose symbol leaves that open.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint FindValues()
    {
        uint open = 0;
        for (int part = 0; part < LaneRow.Parts; part++)
            open |= FindValues(part) << (part * Vector<int>.Count);
        return open;
    }

    /// <summary>Stores the front's values and their errors, and returns whether all were in range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Record(int channel)
    {
        int cell = Pixel + Offset(0, 0, channel);
        ref int own = ref Unsafe.Add(ref MemoryMarshal.GetReference(_cells.AsSpan(cell - Room, 2 * ToError)), Room);
        ref (Vector128<int> Samples, Vector128<int> Errors) above = ref _carried[_carry + channel + StripLag * _channels];
        above.Samples.StoreUnsafe(ref Unsafe.Add(ref own, -Above));
        above.Errors.StoreUnsafe(ref Unsafe.Add(ref own, ToError - Above));
        Front front = Front;
        Vector<int> all = front.To - front.From == Front.Lanes
            ? Record(front, ref own, isFull: true)
            : Record(front, ref own, isFull: false);
        ref (Vector128<int> Samples, Vector128<int> Errors) last = ref _carried[_carry + channel];
        last.Samples = Vector128.LoadUnsafe(ref own, Front.Lanes - Above);
        last.Errors = Vector128.LoadUnsafe(ref own, ToError + Front.Lanes - Above);
        if (_isTop)
        {
            FillAbove(cell);
            FillAbove(cell + ToError);
        }

        return (all & new Vector<int>(-2 * _grey)) == Vector<int>.Zero;
    }

    /// <summary>Takes the front's values from a tile.</summary>
    /// <param name="first">Where the first lane's would be.</param>
    /// <param name="step">How far each lane's is from that of the lane before.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(ushort[] tile, int first, short step)
    {
        ref ushort samples = ref Inside(tile, first, step, out Span<int> values);
        nint at = 0;
        foreach (ref int value in values)
            (value, at) = (Unsafe.Add(ref samples, at), at + step);
    }

    /// <summary>The inverse of <see cref="Take"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Give(ushort[] tile, int first, short step)
    {
        ref ushort samples = ref Inside(tile, first, step, out Span<int> values);
        nint at = 0, stride = step;
        for (; values is [var a, var b, var c, var d, .. var rest]; values = rest, at += 4 * stride)
        {
            ref ushort near = ref Unsafe.Add(ref samples, at), far = ref Unsafe.Add(ref near, 2 * stride);
            (near, Unsafe.Add(ref near, stride), far, Unsafe.Add(ref far, stride)) = ((ushort)a, (ushort)b, (ushort)c, (ushort)d);
        }

        foreach (int value in values)
            (Unsafe.Add(ref samples, at), at) = ((ushort)value, at + stride);
    }

    /// <summary>The sample of the first lane that is inside, once that of the last is known to be in the tile too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ushort Inside(ushort[] tile, int first, short step, out Span<int> values)
    {
        values = Front.Value.Lanes[Front.From..Front.To];
        _ = tile[first + (Front.To - 1) * step];
        return ref tile[first + Front.From * step];
    }

    private void Slide()
    {
        Array.Copy(_cells, _first + KeptSteps * _stepCells, _cells, _first, Behind * _stepCells);
        Pixel -= KeptSteps * _stepCells;
    }

    private void FillAbove(int cell)
    {
        for (int dy = -1; dy > -Above; dy--)
            (_cells[cell + Offset(0, dy, 0)], _cells[cell + Offset(1, dy, 0)]) = (_cells[cell], _cells[cell] >>> 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetLevel(Front front, int part, Vector<int> spread)
    {
        // A float's exponent and the first two bits after its point are the level.
        const int MinSpread = 16, MaxSpread = (1 << 24) - 1, LevelShift = 21, FirstLevel = 4 * (127 + 4);
        spread = LaneRow.Clamp(Simd.ShiftRight(spread, _errorBits), MinSpread, MaxSpread);
        Vector<int> level = (Vector.AsVectorInt32(Simd.ToSingle(spread)) >> LevelShift) - new Vector<int>(FirstLevel);
        front.Level[part] = level;
        front.BinBits[part] = Vector.Max(level - new Vector<int>(_lastFineLevel), Vector<int>.Zero) >> 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetPrediction(Front front, int part, Vector<int> sum)
    {
        Vector<int> four = new(4);
        sum = LaneRow.Clamp(sum + new Vector<int>(_grey << FractionBits), 0, (2 * _grey - 1) << FractionBits);
        front.Prediction[part] = sum;
        front.Eighths[part] = LaneRow.ShiftDown((sum >> (FractionBits - 3)) + four, front.BinBits[part]) - four;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> FirstBin(Front front, int part) => (front.Eighths[part] >> 3) - new Vector<int>((_symbols >> 1) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint FindValues(int part)
    {
        Front front = Front;
        Vector<int> symbol = front.Symbol[part];
        Vector<int> isOpen = Vector.GreaterThan(front.BinBits[part], Vector<int>.Zero)
            | Vector.Equals(symbol, Vector<int>.Zero) | Vector.Equals(symbol, new Vector<int>(_symbols - 1));
        front.Value[part] = Vector.ConditionalSelect(isOpen, front.Value[part], FirstBin(front, part) + symbol);
        return (uint)Simd.Signs(isOpen & front.IsInside[part]);
    }

    /// <returns>The bits of all the values of the lanes that are inside.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> Record(Front front, ref int own, bool isFull)
    {
        Vector<int> all = default;
        for (int part = 0; part < LaneRow.Parts; part++)
            all |= Record(front, ref own, part, isFull);
        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> Record(Front front, ref int own, int part, bool isFull)
    {
        Vector<int> value = front.Value[part], sample = value - new Vector<int>(_grey);
        Vector<int> error = Vector.Abs((value << FractionBits) - front.Prediction[part]);
        error = Vector.Min(Simd.ShiftRight(error, FractionBits - _errorBits), new(short.MaxValue));
        ref int cell = ref Unsafe.Add(ref own, part * Vector<int>.Count), left = ref Unsafe.Add(ref cell, -_stepCells);
        if (!isFull)
        {
            sample = Extend(sample, ref cell, part);
            error = Extend(error, ref Unsafe.Add(ref cell, ToError), part);
        }

        ((sample << 16) | (Vector.LoadUnsafe(ref left) >>> 16)).StoreUnsafe(ref cell);
        ((error << 16) | (Vector.LoadUnsafe(ref left, ToError) >>> 16)).StoreUnsafe(ref cell, ToError);
        return value & front.IsInside[part];
    }

    // Left of the tile, a pixel repeats its upper right neighbour. Anywhere else outside, it repeats its left one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> Extend(Vector<int> numbers, ref int cell, int part)
    {
        Vector<int> left = Vector.LoadUnsafe(ref Unsafe.Add(ref cell, Offset(-1, 0, 0)));
        Vector<int> upperRight = Vector.LoadUnsafe(ref Unsafe.Add(ref cell, Offset(1, -1, 0)));
        Vector<int> outside = Vector.ConditionalSelect(Front.IsLeft[part], upperRight, left) >>> 16;
        return Vector.ConditionalSelect(Front.IsInside[part], numbers, outside);
    }
}

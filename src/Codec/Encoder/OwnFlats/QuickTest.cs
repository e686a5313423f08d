using System.Drawing;
using OmegaK.Clustering;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>Tells from a few busy cells whether own flats could pay, so that most photos cost no learning.</summary>
internal sealed class QuickTest
{
    private const int Side = Square.MinSide;

    // In most photos, hardly a probe recurs.
    private const int Probes = 64, FewestRecurring = Probes / 6;

    // A cell recurs if its twin leaves at most the first share of its bits, after those of a label. Under noise that is too much
    // to ask, but then the second share will do for the two cells that lie a knight's move on: no search has chosen those.
    private const float TwinShare = 0.3f, BesideShare = 0.75f, LabelBits = 12;

    // Cells along a level or upright edge all have twins, but their borders predict them too. So a twin must also leave at most
    // this share of the bits that lie off those two directions, less a few.
    private const float ObliqueShare = 0.5f, LeastObliqueBits = 5;

    private readonly Picture _picture;
    private readonly Rectangle _area;
    private readonly Codebook _codebook;
    private readonly int _columns;
    private readonly short[] _greens;
    private readonly long[] _activities;

    /// <param name="picture">The picture.</param>
    /// <param name="area">The part to test. Its whole cells count.</param>
    /// <param name="codebook">Gives the step.</param>
    public QuickTest(Picture picture, Rectangle area, Codebook codebook)
    {
        (_picture, _area, _codebook, _columns) = (picture, area, codebook, area.Width / Side);
        _activities = new long[_columns * (area.Height / Side)];
        _greens = new short[_activities.Length * CellKernel.Length];
        for (int y = 0; y < area.Height / Side * Side && _columns > 0; y++)
            Gather(y);
        for (int cell = 0; cell < _activities.Length; cell++)
        {
            int activity = CellKernel.Activity(_greens.AsSpan(cell * CellKernel.Length));
            _activities[cell] = (cell == 0 ? 0 : _activities[cell - 1]) + 1 + (int)(2 * MathF.Sqrt(activity));
        }
    }

    /// <summary>The usual squared distance of a cell's copies, in steps times the step. Null if too few recur.</summary>
    public float? Scatter(Job job)
    {
        int[] probes = [.. Busy(Probes)], twins = new int[probes.Length];
        job.For(probes.Length, i => twins[i] = CellKernel.NearestOther(_greens, probes[i]));
        List<int> cells = [];
        foreach ((int cell, int twin) in probes.Zip(twins).Where(pair => pair.First != pair.Second))
            cells.AddRange(cell, twin, Beside(cell), Beside(twin));

        float[] distances = [.. Read([.. cells]).Chunk(4)
            .Select(four => Distance(four[0], four[1], TwinShare) ?? Distance(four[2], four[3], BesideShare))
            .OfType<float>().Order()];
        float step = Fixed.Exp2(_codebook.Header.LogStep);
        return distances.Length < FewestRecurring ? null : distances[distances.Length / 2] * step * step;
    }

    /// <summary>Whether the principal axes of some cells code others in far fewer bits than the DCT's.</summary>
    public bool HasGrain(CancellationToken cancellation)
    {
        const int Cells = 192, Leading = 48, TestedEvery = 4;

        // In photos, they take 0.9 to 1.3 times as many.
        const float GrainShare = 0.75f;
        float[][] points = [.. Read([.. Busy(Cells)]).Select(point => RepeatLearner.Detail(point, 0)[..Leading])];
        if (points.Length < Cells / 2)
            return false;
        float[][] tested = [.. points.Where((_, i) => i % TestedEvery == 0)], fitted = [.. points.Except(tested)];
        Flat flat = Pca.Fit(new Points([.. fitted.SelectMany(point => point)], Leading), threads: 1, cancellation).Flat;
        float turned = tested.Sum(point => BlockPoint.GuessBits([.. flat.Coordinates(point).Select(value => (float)value)]));
        return turned < GrainShare * tested.Sum(point => BlockPoint.GuessBits(point));
    }

    /// <returns>In steps squared, or null unless the second point leaves less than a share of the first one's bits.</returns>
    private static float? Distance(float[] point, float[] other, float share)
    {
        // The mean of many copies has half the noise of a pair's difference.
        float[] rest = [.. other];
        FloatVector.AddScaled(rest, point, -1);
        FloatVector.Scale(rest, MathF.Sqrt(0.5f));
        bool recurs = BlockPoint.GuessBits(rest) + LabelBits < share * RepeatLearner.DetailBits(point, 0)
            && ObliqueBits(rest) + LeastObliqueBits < Math.Max(share, ObliqueShare) * ObliqueBits(point);
        return recurs ? 2 * FloatVector.Dot(rest, rest) : null;
    }

    private static float ObliqueBits(float[] point) =>
        BlockPoint.GuessBits([.. point.Select((value, axis) => Axes.At(0).Frequencies[axis] is { U: > 0, V: > 0 } ? value : 0)]);

    /// <summary>Takes the high bytes of a row's green, on the dark squares of a chequerboard.</summary>
    private void Gather(int y)
    {
        const int Half = Side / 2;
        PictureInfo info = _picture.Info;
        int stride = 2 * info.PixelBytes, green = (info.ColourChannels / 3 + 1) * info.BitDepth / 8 - 1;
        ReadOnlySpan<byte> row = _picture.Row(_area.Y + y)[((_area.X + y % 2) * info.PixelBytes + green)..];
        Span<short> greens = _greens.AsSpan(y / Side * _columns * CellKernel.Length + y % Side * Half);
        for (int from = 0, to = 0; to < _columns * CellKernel.Length; from += Half * stride, to += CellKernel.Length)
        {
            (greens[to], greens[to + 1]) = (row[from], row[from + stride]);
            (greens[to + 2], greens[to + 3]) = (row[from + 2 * stride], row[from + 3 * stride]);
        }
    }

    private int Beside(int cell) => (cell + _columns + 2) % _activities.Length;

    /// <summary>Cells drawn in proportion to their activity. The golden ratio's multiples fall in step with no pattern.</summary>
    private IEnumerable<int> Busy(int count) => Enumerable.Range(1, Math.Min(count, _activities.Length))
        .Select(i => Array.BinarySearch(_activities, (long)(i * 0.6180339887498949 % 1 * _activities[^1])))
        .Select(found => found < 0 ? ~found : found).Distinct();

    /// <summary>The cells' points, in the file's step. They are copied out, so that no others are converted.</summary>
    private float[][] Read(int[] cells)
    {
        if (cells.Length == 0)
            return [];
        const int Across = Square.MaxSide / Side;
        Square[] squares = [.. cells.Select((_, i) => new Square(i % Across * Side, i / Across * Side, 0))];
        var sheet = new Picture(_picture.Info with { Width = Across * Side, Height = squares[^1].Y + Side });
        for (int i = 0, bytes = sheet.Info.PixelBytes; i < cells.Length; i++)
        {
            (int left, int top) = (_area.X + cells[i] % _columns * Side, _area.Y + cells[i] / _columns * Side);
            for (int y = 0; y < Side; y++)
            {
                Span<byte> row = _picture.Row(top + y).Slice(left * bytes, Side * bytes);
                row.CopyTo(sheet.Row(squares[i].Y + y)[(squares[i].X * bytes)..]);
            }
        }

        Planes planes = ColourSpace.ToPlanes(sheet, sheet.Bounds, _codebook.Header.IsTinted);
        var reader = new UprightReader(_codebook, 0);
        return [.. squares.Select(square => reader.Read(planes, square, _codebook.Header.LogStep).Coordinates)];
    }
}

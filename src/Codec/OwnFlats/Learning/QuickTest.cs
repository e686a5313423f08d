using OmegaK.Clustering;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.OwnFlats.Search;

namespace OmegaK.Codec.OwnFlats.Learning;

/// <summary>Tells from a few busy cells whether own flats could pay, so that a picture without a pattern costs no learning.</summary>
internal sealed class QuickTest
{
    private const int Probes = 64, Area = Square.MinSide * Square.MinSide;

    // A cell recurs if another leaves at most this share of its bits, after those of a label.
    private const float RecurringShare = 0.5f, LabelBits = 12;

    // In photos, hardly a probe recurs.
    private const int FewestRecurring = Probes / 8;

    private readonly Place[] _places;
    private readonly short[] _lumas;
    private readonly long[] _activities;
    private readonly UprightReader _reader;

    public QuickTest(Specimen specimen)
    {
        (_places, _reader) = (specimen.Places(0), new UprightReader(specimen, 0));
        (_lumas, _activities) = (new short[_places.Length * Area], new long[_places.Length]);
        long total = 0;
        for (int cell = 0; cell < _places.Length; cell++)
        {
            (Planes source, Square square) = (specimen.Sources[_places[cell].Tile], _places[cell].Square);
            int activity = CellKernel.Gather(source[0][(square.Y * source.Stride + square.X)..], source.Stride, _lumas.AsSpan(cell * Area));
            _activities[cell] = total += 1 + (int)MathF.Sqrt(activity);
        }
    }

    /// <summary>How far apart the copies of a recurring cell lie, in steps squared, or null if too few cells recur.</summary>
    public float? Scatter()
    {
        List<float> distances = [];
        foreach (int cell in Busy(Probes))
        {
            int twin = CellKernel.NearestOther(_lumas, cell);
            float[] point = _reader.Read(_places[cell]).Coordinates, difference = _reader.Read(_places[twin]).Coordinates;
            FloatVector.AddScaled(difference, point, -1);
            float distance = FloatVector.Dot(difference, difference);

            // The mean of many copies has half the noise of a pair's difference.
            FloatVector.Scale(difference, MathF.Sqrt(0.5f));
            if (twin != cell && BlockPoint.GuessBits(difference) + LabelBits < RecurringShare * RepeatLearner.DetailBits(point, 0))
                distances.Add(distance);
        }

        return distances.Count < FewestRecurring ? null : distances.Order().ElementAt(distances.Count / 2);
    }

    /// <summary>Whether the principal axes of some cells code others in far fewer bits than the DCT's, as they never do in photos.</summary>
    public bool HasGrain(CancellationToken cancellation)
    {
        const int Cells = 256, Leading = StoredFlat.Head * 2 / 3;
        float[][] points = [.. Busy(Cells).Select(cell => RepeatLearner.Detail(_reader.Read(_places[cell]).Coordinates, 0)[..Leading])];
        if (points.Length < Cells / 2)
            return false;
        float[][] tested = [.. points.Where((_, i) => i % 4 == 0)];
        Flat flat = Pca.Fit(new Points([.. points.Where((_, i) => i % 4 != 0).SelectMany(point => point)], Leading), cancellation).Flat;
        float turned = tested.Sum(point => BlockPoint.GuessBits(Array.ConvertAll(flat.Coordinates(point), value => (float)value)));
        return turned < 0.75f * tested.Sum(point => BlockPoint.GuessBits(point));
    }

    /// <summary>Cells drawn in proportion to their activity. The golden ratio's multiples fall in step with no pattern.</summary>
    private IEnumerable<int> Busy(int count) => Enumerable.Range(1, count)
        .Select(i => Array.BinarySearch(_activities, (long)(i * 0.6180339887498949 % 1 * _activities[^1])))
        .Select(found => found < 0 ? ~found : found).Distinct();
}

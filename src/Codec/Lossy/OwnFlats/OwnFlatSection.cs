using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy.OwnFlats;

/// <summary>The part of a file's header that holds its own flats, in order of scale. It is empty where there are none.</summary>
internal sealed class OwnFlatSection(MemoryBudget memory)
{
    /// <summary>As many as the largest tile has cells.</summary>
    public const int MaxFlats = 1 << 14;

    /// <summary>With the next, keeps the flats of any file within some 50 MB of memory.</summary>
    public const int MaxEntries = 1 << 22;

    /// <summary>The most flats that may have a basis or shifts of their own.</summary>
    public const int MaxShapes = 1 << 10;

    // What each takes in memory: an entry as stored and as scaled, a vector with its flat, and a shape's models of its levels.
    private const int EntryBytes = 2 * sizeof(int), VectorBytes = 256, ShapeBytes = 8 << 10;

    private readonly AdaptiveNumber _counts = new(), _finenesses = new(), _dimensions = new(), _pivots = new(), _shifts = new();
    private AdaptiveBit _isFixed, _isAlike;
    private int _entries, _shapes;

    public static byte[] Write(IReadOnlyList<FlatRecord> flats)
    {
        if (flats.Count == 0)
            return [];
        var stream = new RangeEncoder();
        new OwnFlatSection(MemoryBudget.Unlimited).Code(ref stream, flats);
        return stream.Finish();
    }

    public static IReadOnlyList<FlatRecord> Read(ReadOnlyMemory<byte> bytes, MemoryBudget memory)
    {
        if (bytes.IsEmpty)
            return [];
        var stream = new RangeDecoder(bytes);
        return new OwnFlatSection(memory).Code(ref stream, []);
    }

    public static int Within(int value, int min, int max) => value >= min && value <= max
        ? value
        : throw new OmkException("the file is damaged: a number of its own flats is out of range");

    private List<FlatRecord> Code<TCoder>(ref TCoder coder, IReadOnlyList<FlatRecord> flats) where TCoder : struct, ISymbolCoder
    {
        List<FlatRecord> coded = [];
        for (int scale = 0; scale < Square.Scales; scale++)
        {
            int count = Within(_counts.Code(ref coder, flats.Count(flat => flat.Scale == scale)), 0, MaxFlats - coded.Count);
            VectorSyntax centres = new(scale), normals = new(scale);
            var previous = new FlatRecord(scale, IsFixed: false, Fineness: 0, [], [], LevelShifts.None(0));
            for (int i = 0; i < count; i++)
            {
                previous = CodeFlat(ref coder, flats.ElementAtOrDefault(coded.Count) ?? previous, previous, centres, normals);
                coded.Add(previous);
            }
        }

        return coded;
    }

    private FlatRecord CodeFlat<TCoder>(
        ref TCoder coder, FlatRecord flat, FlatRecord previous, VectorSyntax centres, VectorSyntax normals)
        where TCoder : struct, ISymbolCoder
    {
        bool isFixed = _isFixed.Code(ref coder, flat.IsFixed);
        int fineness = previous.Fineness + _finenesses.CodeSigned(ref coder, flat.Fineness - previous.Fineness);
        Within(fineness, 0, FlatRecord.MaxFineness);
        int[] centre = Count(centres.Code(ref coder, flat.Centre, 0, Axes.CountAt(flat.Scale), FlatRecord.MaxCentreLevel));
        bool isAlike = flat.Basis.SequenceEqual(previous.Basis) && flat.Shifts.Values.SequenceEqual(previous.Shifts.Values);
        if (_isAlike.Code(ref coder, isAlike))
            return previous with { IsFixed = isFixed, Fineness = fineness, Centre = centre };

        Within(++_shapes, 0, MaxShapes);
        memory.Take(ShapeBytes, "the file's own flats");
        var basis = new Reflection[Within(_dimensions.Code(ref coder, flat.Dimension), 0, FlatRecord.MaxDimension)];
        for (int axis = 0; axis < basis.Length; axis++)
        {
            int[] normal = flat.Basis.ElementAtOrDefault(axis)?.Normal ?? [1];
            int pivot = Within(_pivots.Code(ref coder, normal[0] - 1) + 1, 1, Reflection.MaxEntry);
            int[] rest = normals.Code(ref coder, normal.AsSpan(1), axis + 1, Axes.CountAt(flat.Scale), Reflection.MaxEntry);
            basis[axis] = new Reflection(axis, Count([pivot, .. rest]));
        }

        LevelShifts shifts = CodeShifts(ref coder, flat.Shifts.Values, basis.Length);
        return new FlatRecord(flat.Scale, isFixed, fineness, centre, basis, shifts);
    }

    /// <summary>Each size or flag is coded against that of the axis before.</summary>
    private LevelShifts CodeShifts<TCoder>(ref TCoder coder, int[] values, int dimension) where TCoder : struct, ISymbolCoder
    {
        LevelShifts shifts = LevelShifts.None(dimension);
        for (int slot = 0; slot < shifts.Values.Length; slot++)
        {
            int before = slot > 2 ? shifts.Values[slot - 2] : 0;
            int shift = before + _shifts.CodeSigned(ref coder, values.ElementAtOrDefault(slot) - before);
            shifts.Values[slot] = Within(shift, -LevelShifts.Max, LevelShifts.Max);
        }

        return shifts;
    }

    private int[] Count(int[] vector)
    {
        Within(_entries += vector.Length, 0, MaxEntries);
        memory.Take(VectorBytes + vector.Length * EntryBytes, "the file's own flats");
        return vector;
    }
}

namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The lossy header", and what follows from it for every chunk.</summary>
internal sealed class LossyHeader
{
    private readonly long chromaTilt;
    private readonly long orangeStep;

    public LossyHeader(Header header, Dictionary? given)
    {
        byte[] bytes = header.LossyHeader!;
        RefuseIf(bytes.Length < 9, "The lossy header is too short.");
        var reader = new ByteReader(bytes);
        long id = reader.U32();
        Dictionary = id == given?.Id ? given : DictionaryFile.FindBuiltIn(id)?.Content
            ?? throw new RefusalException("The file's dictionary is not at hand.");
        RefuseIf(header.Has(Features.Dictionary2) != (Version == 2), "The file's features do not fit its dictionary.");
        FileLogStep = reader.U16();
        RefuseIf(FileLogStep is < 1792 or > 4864, "The file's step is outside its range.");
        (chromaTilt, LumaTilt) = DivRem(reader.U8(), 16);
        (PurpleStep, orangeStep) = DivRem(reader.U8(), 16);
        int flags = reader.U8();
        RefuseIf(flags > (Version == 1 ? 3 : 15), "The lossy header has an unknown flag.");
        StepVaries = (flags & 1) != 0;
        PlainOnly = (flags & 2) != 0;
        SmoothsTwice = (flags & 4) != 0;
        Tinted = (flags & 8) != 0;
        Grey = header.TileChannels <= 2;
        OwnFlats = bytes.Length > 9 ? new OwnFlatReader(bytes[9..]).Read() : [];
        Factors = Table(4, scale => Array.ConvertAll(Axes.Of(scale), axis => Factor(axis, 8 << scale)));
    }

    public Dictionary Dictionary { get; }

    public int Version => Dictionary.Version;

    public long FileLogStep { get; }

    public long LumaTilt { get; }

    public long PurpleStep { get; }

    public bool StepVaries { get; }

    public bool PlainOnly { get; }

    public bool SmoothsTwice { get; }

    public bool Tinted { get; }

    public bool Grey { get; }

    /// <summary>How many planes are painted and restored. The others stay 0.</summary>
    public int Planes => Grey ? 1 : 3;

    public List<OwnFlat> OwnFlats { get; }

    /// <summary>Indexed by scale and axis.</summary>
    public long[][] Factors { get; }

    public int Flats(int scale) => PlainOnly ? 1 : Dictionary.Count[scale];

    private long Factor(Axis axis, int side)
    {
        long planeStep = axis.P switch { 0 => 8, 1 => orangeStep, _ => PurpleStep };
        long tilt = axis.P == 0 ? LumaTilt : chromaTilt;
        long rise = Log256(side * side + 44 * (axis.U * axis.U + axis.V * axis.V)) - Log256(side * side);
        return Under2To(12, Exp256(2048 + 32 * (planeStep - 8) + ((tilt * UpTo(1599, rise)) >> 5)));
    }
}

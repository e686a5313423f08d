namespace OmegaK.Reference;

/// <summary>format-jpeg-model.md, "The model".</summary>
internal sealed class Model
{
    private Model(ByteReader reader)
    {
        Tail = Table(1025, _ => reader.I32());
        NoShare = Table(1024, _ => reader.U16());
        Wave = Table(64, _ => Table(64, _ => reader.I16()));
        WaveTransposed = Table(64, i => Table(64, k => Wave[k][i]));
        Networks = Table(4, _ => Network.Read(reader));
        RefuseIf(!reader.AtEnd, "The model goes on after its last network.");
    }

    public static Model BuiltIn { get; } = new(new ByteReader(DataFile.Read("jpeg.omkj")));

    public long[] Tail { get; }

    public long[] NoShare { get; }

    public long[][] Wave { get; }

    public long[][] WaveTransposed { get; }

    public Network[] Networks { get; }
}

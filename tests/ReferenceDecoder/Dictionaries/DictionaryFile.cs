namespace OmegaK.Reference;

/// <summary>format-dictionary.md, "The built-in dictionaries" and "The file": from the stored form to the body.</summary>
internal sealed class DictionaryFile
{
    private const int MostBytes = 32_000_000;

    private static readonly DictionaryFile[] BuiltIn =
        [new(DataFile.Read("builtin.omkd")), new(DataFile.Read("full.omkd")), new(DataFile.Read("compact.omkd"))];

    private readonly long length;
    private readonly long parent;
    private readonly byte[] rest;
    private readonly Lazy<byte[]> body;
    private readonly Lazy<Dictionary> content;

    public DictionaryFile(byte[] bytes)
    {
        var reader = new ByteReader(bytes);
        RefuseIf(!reader.Bytes(4).AsSpan().SequenceEqual("omkD"u8), "The dictionary's signature is wrong.");
        long version = reader.U32();
        RefuseIf(version is not (1 or 2), "The dictionary's version is neither 1 nor 2.");
        Id = reader.U32();
        (length, parent) = version == 2 ? (reader.U32(), reader.U32()) : (0, 0);
        RefuseIf(Max(bytes.Length, length) > MostBytes, "The dictionary is too long.");
        rest = bytes[reader.Position..];
        body = new(ReadBody);
        content = new(() => new Dictionary(Id, (int)version, Body));
    }

    public long Id { get; }

    public byte[] Body => body.Value;

    public Dictionary Content => content.Value;

    public static DictionaryFile? FindBuiltIn(long id) => Array.Find(BuiltIn, file => file.Id == id);

    private byte[] ReadBody()
    {
        byte[] bytes = length == 0 && parent == 0 ? rest : Deflated.Content(rest, length, "The dictionary's DEFLATE stream");
        if (parent != 0)
        {
            byte[]? added = FindBuiltIn(parent)?.Body;
            RefuseIf(added?.Length != length, "The dictionary's parent is not built in, or has another length.");
            for (int i = 0; i < bytes.Length; i++)
                bytes[i] = (byte)((bytes[i] + added![i]) % 256);
        }
        RefuseIf(Id != Crc32.Of(bytes), "The dictionary's id is wrong.");
        return bytes;
    }
}

using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>A dictionary that ships with the codec. Its id is known beforehand, so only a file that needs it reads it.</summary>
internal sealed class BuiltInDictionary(string name, uint id)
{
    private readonly Lazy<DictionaryContent> _content = new(() => new(ResourceMemory.Open($"{name}.omkd"), verify: false));

    public static BuiltInDictionary Full { get; } = new("full", 0x77F6683F);

    public static BuiltInDictionary Compact { get; } = new("compact", 0x2A092D46);

    /// <summary>That of the first release.</summary>
    public static BuiltInDictionary Format1 { get; } = new("builtin", 0x342D9CE6);

    public static BuiltInDictionary[] All => [Full, Compact, Format1];

    public string Name => name;

    public uint Id => id;

    public DictionaryContent Content => _content.Value;

    public static BuiltInDictionary? Find(uint id) => Array.Find(All, dictionary => dictionary.Id == id);
}

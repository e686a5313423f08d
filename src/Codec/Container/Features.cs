namespace OmegaK.Codec.Container;

/// <summary>What a file uses beyond format 1. A flag that is not named here is refused.</summary>
[Flags]
internal enum Features
{
    /// <summary>The file is in format 1, which has no such field.</summary>
    None = 0,

    /// <summary>The file holds a repacked JPEG, in place of sections and tiles.</summary>
    Jpeg = 1,

    /// <summary>The header lists attachments, which follow the tiles, or are the end of a repacked JPEG.</summary>
    Attachments = 2,

    /// <summary>Lossy tiles are coded through a <see cref="SampleCurve"/>.</summary>
    Curve = 4,

    /// <summary>The picture is RGB, and its tiles hold one channel for all three.</summary>
    Grey = 8,

    /// <summary>A tile may have a prefix, which gives it ink or enlarges it.</summary>
    Screens = 16,

    /// <summary>Lossy tiles are coded against a dictionary of version 2.</summary>
    Dictionary2 = 32,

    /// <summary>A lossless tile may have a prefix, which gives it another <see cref="ChunkKind"/>.</summary>
    ChunkKinds = 64,

    /// <summary>The header has a <see cref="Timeline"/>, and later frames end the file.</summary>
    Animation = 128,
}

namespace OmegaK.Codec.Metadata;

/// <summary>The byte after 0xFF that names a segment, from ITU-T T.81 table B.1.</summary>
internal enum JpegMarker : byte
{
    /// <summary>No marker: the 0xFF before it is data.</summary>
    Stuffing = 0x00,
    Temporary = 0x01,
    Baseline = 0xC0,
    Extended = 0xC1,
    Progressive = 0xC2,
    Lossless = 0xC3,
    HuffmanTables = 0xC4,
    FirstHierarchical = 0xC5,
    LastHierarchical = 0xC7,
    FirstArithmetic = 0xC9,
    LastArithmetic = 0xCF,
    FirstRestart = 0xD0,
    LastRestart = 0xD7,
    Start = 0xD8,
    End = 0xD9,
    Scan = 0xDA,
    QuantisationTables = 0xDB,
    RestartInterval = 0xDD,
    App0 = 0xE0,
    App1 = 0xE1,
    App2 = 0xE2,
    App11 = 0xEB,
    App13 = 0xED,
    App14 = 0xEE,
    App15 = 0xEF,
    JpegLs = 0xF7,
    Comment = 0xFE,

    /// <summary>What starts every marker, and may be repeated as padding.</summary>
    Fill = 0xFF,
}

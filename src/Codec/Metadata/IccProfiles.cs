namespace OmegaK.Codec.Metadata;

/// <summary>Profiles travel as bytes. Only the colour space in their header is ever read.</summary>
internal static class IccProfiles
{
    private const int HeaderLength = 128;
    private const int ColourSpaceOffset = 16;

    public static bool IsCmyk(ReadOnlyMemory<byte> profile) => Describes(profile, "CMYK"u8);

    /// <summary>Drops a profile for another colour space than the pixels': viewers ignore it, and PNG forbids it.</summary>
    public static PictureInfo DropUnsuitable(PictureInfo info, Action<Loss>? warn)
    {
        bool grey = info.ColourChannels == 1;
        if (info.Metadata.IccProfile.IsEmpty || Describes(info.Metadata.IccProfile, grey ? "GRAY"u8 : "RGB "u8))
            return info;
        warn?.Invoke(new($"the ICC profile does not describe {(grey ? "grey" : "RGB")} pixels, and was dropped", "icc"));
        return info with { Metadata = info.Metadata with { IccProfile = default } };
    }

    /// <summary>Refuses CMYK that has a profile: the plain formula would give other colours than the profile does.</summary>
    public static void CheckPlainCmyk(PictureMetadata metadata)
    {
        if (IsCmyk(metadata.IccProfile))
            throw new OmkException("CMYK with an ICC profile is not read; convert it to RGB in a colour-managed program first");
    }

    private static bool Describes(ReadOnlyMemory<byte> profile, ReadOnlySpan<byte> space) =>
        profile.Length >= HeaderLength && profile.Span[ColourSpaceOffset..].StartsWith(space);
}

namespace OmegaK.Reference;

/// <summary>format.md, "The preview".</summary>
internal static class Preview
{
    private const int ChecksumLength = 4;

    /// <summary>The file within the header's first section with the tag v, or null if there is none.</summary>
    public static OmkFile? Of(Header outer)
    {
        if (outer.Sections.Find(section => section.Tag == 'v') is not { } section)
            return null;
        RefuseIf(section.Deflated || section.Stored.Length < ChecksumLength, "The preview is deflated, or too short.");
        var file = OmkFile.Read(section.Stored[ChecksumLength..]);
        Header inner = file.Header;
        RefuseIf(inner.Has(Features.Jpeg), "The preview is a repacked JPEG.");
        (int, int) eighth = (DivideUp(outer.Width, 8), DivideUp(outer.Height, 8));
        RefuseIf((inner.Width, inner.Height) != eighth, "The preview's size is wrong.");
        RefuseIf(inner.Channels != outer.Channels || inner.Depth != outer.Depth, "The preview's layout is wrong.");
        return file;
    }
}

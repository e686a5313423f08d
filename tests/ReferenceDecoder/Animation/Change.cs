namespace OmegaK.Reference;

internal enum PatchKind
{
    Whole,
    Keyed,
    Masked,
}

internal sealed record Patch(Area Area, PatchKind Kind, int Key, Raster Picture);

/// <summary>format-animation.md, "The plan" and "The patches". All places are the picture's.</summary>
internal sealed record Change(Area Area, (int Dx, int Dy)[] Moves, SourceMap? Map, List<Patch> Patches)
{
    public static Change Read(byte[] bytes, Header header, Dictionary? given)
    {
        if (bytes.Length == 0)
            return new Change(default, [], null, []);
        var reader = new ByteReader(bytes);
        var coder = new RangeCoder(reader.Bytes(reader.Varint()));
        AdaptiveNumber places = new(), counts = new(), shifts = new();
        int Next(AdaptiveNumber number) => (int)number.Read(coder);

        var area = new Area(Next(places), Next(places), Next(places) + 1, Next(places) + 1);
        RefuseIf(!new Area(0, 0, header.Width, header.Height).Contains(area), "A change is not within the picture.");
        int moveCount = Next(counts);
        RefuseIf(moveCount > 13, "A change has too many moves.");
        (int, int)[] moves = Table(moveCount, _ => ((int)shifts.ReadSigned(coder), (int)shifts.ReadSigned(coder)));
        var map = new SourceMap(coder, area, moveCount);

        int patchCount = Next(counts);
        RefuseIf(patchCount > 64, "A change has too many patches.");
        var patches = new List<Patch>();
        long pixelsLeft = (long)area.Width * area.Height;
        while (patches.Count < patchCount)
        {
            (int x, int y) = (area.X + Next(shifts), area.Y + Next(shifts));
            var kind = (PatchKind)Next(counts);
            RefuseIf(!Enum.IsDefined(kind), "A patch's kind is unknown.");
            int key = kind == PatchKind.Keyed ? coder.Bits(16) : 0;

            OmkFile file = ReadPatchFile(reader, header);
            var covered = new Area(x, y, file.Header.Width, file.Header.Height);
            pixelsLeft -= (long)covered.Width * covered.Height;
            RefuseIf(!area.Contains(covered) || pixelsLeft < 0, "The patches do not fit in the area.");
            patches.Add(new Patch(covered, kind, key, TiledPicture.Decode(file, given)));
        }
        RefuseIf(!reader.AtEnd, "A change goes on after its last patch.");
        return new Change(area, moves, map, patches);
    }

    private static OmkFile ReadPatchFile(ByteReader reader, Header animation)
    {
        var file = OmkFile.Read(reader.Bytes(reader.Varint()));
        Header patch = file.Header;
        RefuseIf(patch.Has(Features.Jpeg | Features.Attachments | Features.Animation), "A patch is more than a picture.");
        RefuseIf(patch.Sections.Count > 0, "A patch has a section.");
        RefuseIf(patch.Channels != animation.Channels || patch.Depth != animation.Depth, "A patch's layout is wrong.");
        RefuseIf(patch.LossyHeader is { } lossy && new ByteReader(lossy).U32() != animation.Timeline!.DictionaryId,
            "A lossy patch does not name the timeline's dictionary.");
        return file;
    }
}

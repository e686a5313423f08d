namespace OmegaK.Reference;

/// <summary>
/// All that docs/format.md and the pages beside it make of a file. The dictionary is a built-in one, or the given one if the
/// file names it.
/// </summary>
internal static class Decoder
{
    /// <summary>The picture, which in an animation is the first frame.</summary>
    public static Raster Picture(OmkFile file, Dictionary? given) => file.Jpeg?.Pixels() ?? TiledPicture.Decode(file, given);

    /// <summary>Every frame of an animation, with its duration.</summary>
    public static IEnumerable<(Raster Picture, TimeSpan Duration)> Frames(OmkFile file, Dictionary? given)
    {
        Raster first = Picture(file, given);
        yield return (first, file.Header.Timeline!.FirstDuration);
        var frames = new FrameMaker(first);
        foreach (LaterFrame frame in file.LaterFrames)
            yield return (frames.Next(Change.Read(frame.Change, file.Header, given)), frame.Duration);
    }
}

using System.Drawing;
using static OmegaK.Codec.Areas;

namespace OmegaK.Codec;

/// <summary>What a file that was decoded with <see cref="DecoderOptions.Partial"/> has lost.</summary>
public sealed class FileDamage
{
    private const int MostNamed = 4;

    /// <param name="cause">Why an ordinary decode refuses the file.</param>
    /// <param name="parts">The tiles or bands that are missing, in order.</param>
    /// <param name="isFilled">Whether the preview stands in for them.</param>
    /// <param name="hasMore">Whether the file held more than this picture and the metadata before it.</param>
    internal FileDamage(string cause, PictureInfo info, IEnumerable<Rectangle> parts, bool isFilled, bool hasMore)
    {
        Missing = Join(Join(parts));
        double share = (double)Missing.Sum(PixelCount) / info.Width / info.Height;
        string places = string.Join(", ", Missing.Take(MostNamed).Select(p => $"{p.Width}×{p.Height} at {p.X},{p.Y}"))
            + (Missing.Count > MostNamed ? $" and {Missing.Count - MostNamed} more" : "");
        string filling = isFilled ? "filled in from the preview" : info.HasAlpha ? "left transparent" : "left grey";
        Message = $"{cause}; "
            + (share == 0 ? "no pixel is missing" : $"{100 * share:0.##}% of the picture is missing ({places}) and is {filling}")
            + (hasMore ? "; what follows the picture in the file is left out" : "");
    }

    /// <summary>One line that gives the cause, and names what is missing.</summary>
    public string Message { get; }

    /// <summary>The parts of the whole picture that could not be decoded. There are none if the damage lies elsewhere.</summary>
    public IReadOnlyList<Rectangle> Missing { get; }

    /// <summary>Joins each rectangle to the one before it, where the two make one.</summary>
    private static List<Rectangle> Join(IEnumerable<Rectangle> parts)
    {
        List<Rectangle> joined = [];
        foreach (Rectangle part in parts)
        {
            if (joined is [.., var last] && PixelCount(Rectangle.Union(last, part)) == PixelCount(last) + PixelCount(part))
                joined[^1] = Rectangle.Union(last, part);
            else
                joined.Add(part);
        }

        return joined;
    }
}

using System.Drawing;
using System.Text;

namespace OmegaK.Cli.Plots;

/// <summary>A drawing on white, as marks in the order in which they are painted. Lengths are in CSS pixels.</summary>
internal sealed record Figure(int Width, int Height, string Title)
{
    public List<Mark> Marks { get; } = [];
}

internal abstract record Mark(Color Colour);

internal sealed record Dots(IReadOnlyList<PointF> Centres, float Radius, Color Colour) : Mark(Colour);

internal sealed record Stroke(IReadOnlyList<PointF> Path, float Width, Color Colour) : Mark(Colour);

internal sealed record Boxes(IReadOnlyList<Rectangle> Areas, Color Colour) : Mark(Colour);

/// <summary>One line of text, with its baseline through <paramref name="At"/>.</summary>
internal sealed record Caption(string Text, PointF At, Anchor Anchor, Color Colour) : Mark(Colour)
{
    public const float Size = 13;

    /// <summary>Enough for an average letter, in the PNG's font and in a browser's.</summary>
    public const float LetterWidth = 7;

    /// <summary>Whether it is read from the bottom up.</summary>
    public bool Upright { get; init; }

    /// <summary>Cuts text short, so that it takes about <paramref name="width"/> at most.</summary>
    public static string Fit(string text, float width)
    {
        // From here on, most letters are Chinese, Japanese or Korean, or are pictures, and all those are twice as wide.
        const int FirstWide = 0x2e80;
        Rune[] letters = [.. text.EnumerateRunes()];
        int room = (int)(width / LetterWidth);
        return letters.Sum(Places) <= room
            ? text
            : string.Concat(letters.TakeWhile(letter => (room -= Places(letter)) >= 2)) + "...";

        static int Places(Rune letter) => letter.Value < FirstWide ? 1 : 2;
    }
}

/// <summary>The point of a caption that stands at its position.</summary>
internal enum Anchor
{
    Start,
    Middle,
    End,
}

using System.Drawing;
using OmegaK.Cli.Plots;

namespace OmegaK.Cli.Tests;

/// <summary>Text in PNG plots, on a machine with no fonts.</summary>
public class LetteringTests
{
    [Fact]
    public void Latin_Greek_and_Cyrillic_letters_each_have_their_own_shape()
    {
        string[] letters = ["?", "e", "é", "ł", "ж", "я", "λ", "ω", "ế"];

        Assert.Empty(new Typefaces(letters, () => throw new InvalidOperationException()).Lacking);
        Assert.Equal(letters.Length, letters.Select(letter => string.Concat(Ink(letter, Anchor.Start))).Distinct().Count());
    }

    [Fact]
    public void A_letter_that_no_font_has_is_reported() =>
        Assert.Equal(["温", "😀"], new Typefaces(["a 温\u200d😀"], () => []).Lacking.Select(letter => $"{letter}"));

    [Theory]
    [InlineData(0, 100)]
    [InlineData(2, 100 - 2 * 17)]
    public void Text_stands_on_its_baseline_at_its_anchor(int anchor, int left)
    {
        Point[] ink = Ink("HH", (Anchor)anchor);

        Assert.InRange(ink.Min(pixel => pixel.X), left - 1, left + 1);
        Assert.Equal((59 - 18, 59), (ink.Min(pixel => pixel.Y), ink.Max(pixel => pixel.Y)));
    }

    [Theory]
    [InlineData("abcdef", "abcdef")]
    [InlineData("abcdefg", "abcd...")]
    [InlineData("温度温度", "温度...")]
    [InlineData("abc😀😀", "abc...")]
    public void A_long_name_is_cut_between_letters(string name, string cut) =>
        Assert.Equal(cut, Caption.Fit(name, 6 * Caption.LetterWidth));

    private static Point[] Ink(string text, Anchor anchor)
    {
        var figure = new Figure(100, 50, "") { Marks = { new Caption(text, new(50, 30), anchor, Color.Black) } };
        byte[] samples = Raster.Of(figure, new Typefaces([text], () => [])).Samples.ToArray();
        return [.. Enumerable.Range(0, samples.Length / 3).Where(i => samples[3 * i] < 160)
            .Select(i => new Point(i % 200, i / 200))];
    }
}

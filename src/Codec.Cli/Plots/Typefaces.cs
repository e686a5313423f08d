using System.Text;
using SixLabors.Fonts;
using SixLabors.Fonts.Unicode;

namespace OmegaK.Cli.Plots;

/// <summary>The fonts for some text: Open Sans, which omk carries, and the machine's for letters that it lacks.</summary>
internal sealed class Typefaces
{
    private readonly FontFamily _own;
    private readonly List<FontFamily> _borrowed = [];

    /// <param name="installed">The machine's fonts. Listing them is slow, so this is called only if a letter needs it.</param>
    public Typefaces(IEnumerable<string> texts, Func<IEnumerable<FontFamily>> installed)
    {
        using var stream = typeof(Typefaces).Assembly.GetManifestResourceStream("OpenSans.ttf")!;
        _own = new FontCollection().Add(stream);
        Lacking = [.. texts.SelectMany(text => text.EnumerateRunes()).Distinct().Where(IsVisible)];
        Lacking.RemoveAll(letter => Has(_own, letter));
        if (Lacking.Count > 0)
            IfSound(() => Borrow(installed()));
    }

    /// <summary>The letters that no font has.</summary>
    public List<Rune> Lacking { get; }

    /// <summary>The outlines of a line of text at the size of a caption.</summary>
    public Lettering Outline(string text)
    {
        Lettering? borrowing = null;
        IfSound(() => borrowing = Lettering.Of(text, Options(_borrowed)));
        if (borrowing is null)
            Lacking.AddRange(text.EnumerateRunes().Where(letter => IsVisible(letter) && !Has(_own, letter)));
        return borrowing ?? Lettering.Of(text, Options([]));
    }

    private static bool IsVisible(Rune letter) => !Rune.IsWhiteSpace(letter) && !CodePoint.IsVariationSelector(new(letter.Value))
        && Rune.GetUnicodeCategory(letter) != System.Globalization.UnicodeCategory.Format;

    private static bool Has(FontFamily family, Rune letter) =>
        family.CreateFont(Caption.Size).TryGetGlyphs(new CodePoint(letter.Value), out var glyphs)
        && glyphs[0].GlyphMetrics.GlyphType != GlyphType.Fallback;

    /// <summary>A machine may have fonts that are damaged, or of a kind that the library fails on in any way.</summary>
    private static void IfSound(Action useFont)
    {
        try
        {
            useFont();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The letters are left to another font, or are reported as lacking.
        }
    }

    private void Borrow(IEnumerable<FontFamily> installed)
    {
        var likeOwnFirst = installed.OrderBy(family => !family.Name.Contains("Sans", StringComparison.Ordinal))
            .ThenBy(family => family.Name, StringComparer.Ordinal);
        foreach (var family in likeOwnFirst.TakeWhile(_ => Lacking.Count > 0))
        {
            IfSound(() =>
            {
                Rune[] found = [.. Lacking.Where(letter => Has(family, letter))];
                if (Lacking.RemoveAll(found.Contains) > 0)
                    _borrowed.Add(family);
            });
        }
    }

    private TextOptions Options(List<FontFamily> borrowed) => new(_own.CreateFont(Caption.Size))
    {
        FallbackFontFamilies = borrowed,
        TextDirection = TextDirection.LeftToRight,
        ColorFontSupport = ColorFontSupport.None,
    };
}

using System.CommandLine;
using System.Text;
using OmegaK.Cli.Shell;
using OmegaK.ImageSharp;
using SixLabors.Fonts;

namespace OmegaK.Cli.Plots;

/// <summary>--plot, and the two formats that its extension can name. Standard output gets SVG.</summary>
internal static class PlotFile
{
    public static Option<string?> Flag(string description) => Flags.Parsed(
        "--plot", "FILE", $"{description} FILE ends in .svg or .png.", "a name that ends in .svg or .png",
        path => Paths.IsStandardOutput(path) || Has(path, ".svg") || Has(path, ".png") ? path : null);

    public static void Write(Figure figure, string path, Stream output, Terminal terminal)
    {
        if (!Has(path, ".png"))
        {
            output.Write(Encoding.UTF8.GetBytes(Svg.Of(figure)));
            return;
        }

        var texts = figure.Marks.OfType<Caption>().Select(caption => Terminal.Printable(caption.Text));
        var typefaces = new Typefaces(texts, () => SystemFonts.Families);
        using var reader = Raster.Of(figure, typefaces).OpenReader();
        ImageFiles.Write(reader, output, ImageFormat.Png, _ => { });
        if (typefaces.Lacking is [var letter, ..])
            terminal.Warn($"no font here has '{letter}', so the plot lacks it; install one that does, or plot to an .svg file");
    }

    private static bool Has(string path, string extension) => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);
}

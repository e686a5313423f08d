namespace OmegaK.Cli.Tests;

/// <summary>What scripts rely on. A release adds to these lists, and nothing is ever removed from them.</summary>
public class SurfaceTests
{
    [Theory]
    [InlineData("encode",
        "-q --quality --psnr --error --score --size --lossless --effort --tune --dictionary -k --omega --seed "
        + "--progressive --fast-decode --format-version --strip --first-frame --max-pixels --max-memory --force --quiet "
        + "--json --threads")]
    [InlineData("decode",
        "--original --format --crop --frame --preview --partial --dictionary --max-pixels --max-memory --force --quiet "
        + "--json --threads")]
    [InlineData("info", "--verify --json --threads")]
    [InlineData("compare", "--dictionary --first-frame --max-pixels --max-memory --json --threads")]
    [InlineData("report",
        "--error --psnr -k --omega --seed --paper --labels --html --dictionary --first-frame --max-pixels --max-memory "
        + "--json --threads")]
    [InlineData("paper", "--seed --html --plot --dictionary --first-frame --max-pixels --max-memory --json --threads")]
    [InlineData("train",
        "--minutes --rounds --seed --budget --size --from --general --from-nothing --jpeg --first-frame --max-pixels "
        + "--max-memory --quiet --json --threads")]
    [InlineData("view", "--against --port --no-open --dictionary --first-frame --max-pixels --max-memory --json --threads")]
    [InlineData("cluster",
        "--method -k --max-k --dimension --omega --error --through-origin --start --restarts --steps --sigma "
        + "--min-density --degree --graph --neighbours --laplacian --intervals --rule --truth --seed --standardise --labels "
        + "--output --plot --columns --missing --separator --decimal --header --no-header --keep-totals --json --threads")]
    [InlineData("classify",
        "--label -k --dimension --through-origin --discriminate --seed --standardise --labels --output --plot --columns "
        + "--missing --separator --decimal --header --no-header --keep-totals --json --threads")]
    [InlineData("reduce",
        "--method --dimension --sigma --degree --rule -k --truth --seed --standardise --output --plot --columns --missing "
        + "--separator --decimal --header --no-header --keep-totals --json --threads")]
    [InlineData("manifold",
        "-k --dimension --repetitions --seed --output --plot --columns --missing --separator --decimal --header "
        + "--no-header --keep-totals --json --threads")]
    [InlineData("completion", "")]
    public void A_verb_keeps_its_flags(string verb, string flags)
    {
        var options = CommandLine.Root().Subcommands.Single(command => command.Name == verb).Options;
        Assert.Empty(Words(flags).Except(options.SelectMany(option => option.Aliases.Append(option.Name))));
    }

    [Theory]
    [InlineData("encode ./in/a.png ./b.omk",
        "width height bytes dropped frames bitsPerPixel psnr lossless ownFlats jpeg seconds")]
    [InlineData("decode ./in/a.omk ./b.png", "width height bytes dropped seconds")]
    [InlineData("decode ./in ./out",
        "converted upToDate ignored failed dropped inputBytes bytes savedBytes grew repacked seconds")]
    [InlineData("info ./in/a.omk",
        "formatVersion width height channels bitDepth lossless dictionary ownFlats frames plays duration jpeg preview "
        + "greyAsRgb metadata attachments bytes")]
    [InlineData("info ./in", "verified originals ignored files failed")]
    [InlineData("compare ./in/a.png ./in/a.omk", "psnr ssim ssimulacra2 maxError frames")]
    public void A_result_keeps_its_JSON_keys(string line, string keys)
    {
        using var box = new Sandbox();
        box.Write("in/a.png", Sandbox.Png(Sandbox.Photo()));
        box.Write("in/a.omk", Sandbox.Lossless(Sandbox.Photo()));
        Assert.Empty(Words(keys).Except(box.Run($"{line} --json").Succeeded().Json.EnumerateObject().Select(key => key.Name)));
    }

    private static string[] Words(string list) => list.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}

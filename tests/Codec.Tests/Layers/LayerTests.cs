namespace OmegaK.Codec.Tests.Layers;

/// <summary>Holds the folders of src/Codec to the diagram in docs/architecture.md.</summary>
public class LayerTests
{
    // From the bottom up. A folder may use the rows before its own, but not the other folders of its row.
    private static readonly string[][] Layers =
    [
        ["Runtime"],
        ["Kernels"],
        ["Entropy", "Pictures"],
        ["Container"],
        ["Dictionaries"],
        ["Reading"],
        ["Metadata"],
        ["Lossy/Blocks", "Jpeg/Model"],
        ["Lossy/OwnFlats", "Lossy/Restoration"],
        ["Lossy/Restoration/Version1"],
        ["Lossy", "Lossless", "Jpeg", "Frames"],
        ["Jpeg/Repacked"],
        ["Ink"],
        ["Streaming", "Metrics"],
        ["Encoder/Options", "Encoder/Kernels"],
        ["Encoder/Search", "Encoder/Lossless", "Encoder/Ink", "Encoder/Samples"],
        ["Encoder/Bands"],
        ["Encoder/OwnFlats"],
        ["Encoder/RateControl"],
        ["Encoder/Jpeg"],
        ["Encoder"],
        ["Encoder/Frames"],
        [""],
        ["Training", "Analysis"],
        ["Training/Jpeg"],
    ];

    // These know nothing of each other, down to their subfolders.
    private static readonly string[] Formats = ["Lossy", "Lossless", "Jpeg"];

    private static readonly SourceTree Codec = SourceTree.Read(Repository.PathOf("src/Codec"));

    [Fact]
    public void Every_folder_has_a_layer() => Assert.DoesNotContain(Codec.Files.Select(FolderOf), folder => RowOf(folder) < 0);

    [Fact]
    public void Folders_point_one_way()
    {
        Use[] uses = [.. Codec.Uses().Distinct()];
        Assert.Contains(new Use("Lossy/TileCoder.cs", "Paint", "Lossy/Painter.cs"), uses);
        Use[] breaches = [.. uses.Where(IsBreach)];
        Assert.True(breaches.Length == 0, string.Join<Use>('\n', breaches));
    }

    [Fact]
    public void No_two_types_share_a_name() =>
        Assert.DoesNotContain(Codec.TypeNames.CountBy(name => name), name => name.Value > 1);

    [Theory]
    [InlineData("Encoder/Search/High.cs", "Codec.Search", "Codec.Search.High Field;")]
    [InlineData("Encoder/Search/High.cs", "Codec.Search", "const int Copy = Search.High.Constant;")]
    [InlineData("Omk.cs", "Codec", "int Method() { System.Func<int> inner = () => High.Constant; return inner(); }")]
    [InlineData("Lossless/High.cs", "Codec", "High[] Field;")]
    [InlineData("Jpeg/Model/High.cs", "Codec", "High[] Field;")]
    public void A_cycle_is_seen_however_it_is_spelled(string path, string space, string member)
    {
        var cycle = new SourceTree(
            ("Lossy/Low.cs", $"namespace Codec.Lossy; class Low {{ {member} }}"),
            (path, $"namespace {space}; class High : Codec.Lossy.Low {{ public const int Constant = 1; }}"));
        Assert.Contains(cycle.Uses().Where(IsBreach), use => use.File == "Lossy/Low.cs" && use.DeclaredIn == path);
    }

    private static bool IsBreach(Use use)
    {
        (string user, string used) = (FolderOf(use.File), FolderOf(use.DeclaredIn));
        bool crossesFormats = Formats.Intersect([user.Split('/')[0], used.Split('/')[0]]).Count() == 2;
        return user != used && (RowOf(used) >= RowOf(user) || crossesFormats);
    }

    private static string FolderOf(string file) => file[..Math.Max(file.LastIndexOf('/'), 0)];

    private static int RowOf(string folder) => Array.FindIndex(Layers, row => row.Contains(folder));
}

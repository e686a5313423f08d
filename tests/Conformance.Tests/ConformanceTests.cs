namespace OmegaK.Conformance.Tests;

public sealed class ConformanceTests
{
    private static readonly Dictionary<string, string> Expected = File
        .ReadLines(Path.Combine(Specimen.Folder, "expected.sha256"))
        .Select(line => line.Split("  ", 2))
        .ToDictionary(fields => fields[1], fields => fields[0]);

    public static TheoryData<string> Names => [.. Specimen.Names];

    [Fact]
    public void The_list_of_hashes_and_the_folder_name_the_same_files()
    {
        Assert.NotEmpty(Specimen.Names);
        Assert.Equal(Specimen.Names, Expected.Keys.Order(StringComparer.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Both_decoders_give_the_expected_samples(string name)
    {
        var specimen = Specimen.Load(name);
        Decoded byLibrary = specimen.ByLibrary();

        Assert.Equal(Expected[name], byLibrary.Hash);
        Assert.Equal(byLibrary, specimen.ByReference());
    }
}

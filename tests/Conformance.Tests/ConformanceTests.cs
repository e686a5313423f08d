namespace OmegaK.Conformance.Tests;

public sealed class ConformanceTests
{
    public static TheoryData<string> Names => [.. Corpus.Names];

    [Fact]
    public void The_lists_of_hashes_and_the_folders_name_the_same_files()
    {
        Assert.NotEmpty(Corpus.Names);
        Assert.Equal(Corpus.Names, Corpus.Expected.Select(hashes => hashes.Key).Order(StringComparer.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Both_decoders_give_the_expected_outputs(string name)
    {
        Specimen specimen = Corpus.Load(name);
        Assert.Equal(ByReference.Outputs(specimen), Corpus.Expected[name].Select(expected => expected.Output).Order());

        foreach ((Output output, string hash) in Corpus.Expected[name])
        {
            Decoded byLibrary = ByLibrary.Decode(specimen, output);
            Assert.Equal((output, hash), (output, byLibrary.Hash));
            Assert.Equal((output, byLibrary), (output, ByReference.Decode(specimen, output)));
        }
    }
}

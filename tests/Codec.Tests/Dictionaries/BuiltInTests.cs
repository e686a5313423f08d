using System.Reflection;
using System.Runtime.Loader;
using OmegaK.Codec.Dictionaries;

namespace OmegaK.Codec.Tests.Dictionaries;

public class BuiltInTests
{
    [Fact]
    public void Each_id_is_the_checksum_of_its_file() => Assert.All(BuiltInDictionary.All, dictionary =>
    {
        FlatDictionary verified = MadeDictionary.Load(File.ReadAllBytes(PathOf(dictionary)));
        Assert.Equal((dictionary.Id, dictionary.Id), (verified.Id, dictionary.Content.Id));
        Assert.Equal(dictionary == BuiltInDictionary.Format1 ? 1 : 2, verified.Content.Shape.Version);
    });

    [Fact]
    public void The_compact_one_takes_at_most_600_kB() => Assert.InRange(Bytes(BuiltInDictionary.Compact), 1, 600_000);

    [Fact]
    public void Those_of_version_2_take_at_most_6_MB_together() =>
        Assert.InRange(Bytes(BuiltInDictionary.Full) + Bytes(BuiltInDictionary.Compact), 1, 6_000_000);

    [Fact]
    public void Flats_have_dimensions_of_their_own() => Assert.All([FlatDictionary.BuiltIn, FlatDictionary.Compact], dictionary =>
        Assert.InRange(dictionary.Content.Shape.Families[0].Flats.DistinctBy(flat => flat.Dimension).Count(), 3, int.MaxValue));

    /// <summary>A dictionary stays open once it is read, so each order needs its own copy of the codec.</summary>
    [Theory]
    [InlineData("compact", "builtin", "full")]
    [InlineData("full", "builtin", "compact")]
    public void Decoding_a_file_reads_only_its_own_dictionary(params string[] order)
    {
        Assembly copy = new AssemblyLoadContext(order[0]).LoadFromAssemblyPath(typeof(Omk).Assembly.Location);
        Type type = copy.GetType(typeof(BuiltInDictionary).FullName);
        FieldInfo lazy = type.GetField("_content", BindingFlags.NonPublic | BindingFlags.Instance);
        bool IsOpen(object dictionary) => (bool)lazy.FieldType.GetProperty("IsValueCreated").GetValue(lazy.GetValue(dictionary));
        MethodInfo decode = copy.GetType(typeof(Omk).FullName).GetMethods()
            .Single(method => method.Name == nameof(Omk.Decode) && method.GetParameters()[0].ParameterType == typeof(Stream));
        for (int count = 1; count <= order.Length; count++)
        {
            var options = new EncoderOptions
            {
                Dictionary = new(BuiltInDictionary.All.Single(each => each.Name == order[count - 1]).Content),
                Effort = 1,
            };
            byte[] file = Omk.Encode(Pictures.Photo(new(40, 24)), options);
            decode.Invoke(null, [new MemoryStream(file), null, CancellationToken.None]);
            object[] all = (object[])type.GetProperty(nameof(BuiltInDictionary.All)).GetValue(null);
            Assert.Equal(
                order.Take(count).Order(),
                BuiltInDictionary.All.Where((_, i) => IsOpen(all[i])).Select(each => each.Name).Order());
        }
    }

    private static string PathOf(BuiltInDictionary dictionary) =>
        Repository.PathOf($"src/Codec/Dictionaries/{dictionary.Name}.omkd");

    private static long Bytes(BuiltInDictionary dictionary) => new FileInfo(PathOf(dictionary)).Length;
}

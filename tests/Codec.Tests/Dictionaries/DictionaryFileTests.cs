using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Tests.Container;

namespace OmegaK.Codec.Tests.Dictionaries;

public class DictionaryFileTests
{
    // The header's words.
    private const int Version = 4, Id = 8, Length = 12, Parent = 16, End = 20;

    private static readonly byte[] Body = Changed(FlatDictionary.Compact.Content.Body);
    private static readonly byte[] Plain = DictionaryFile.Plain(Body), Packed = DictionaryFile.Packed(Body);
    private static readonly byte[] Difference = DictionaryFile.Packed(Body, FlatDictionary.Compact.Content);

    [Fact]
    public void A_dictionary_is_the_same_however_it_is_stored()
    {
        Assert.Equal(
            [null, null, FlatDictionary.Compact.Id],
            new[] { Plain, Packed, Difference }.Select(file => DictionaryFile.ParentOf(file)));
        Assert.InRange(Packed.Length, 20 * Difference.Length, Plain.Length - 1);
        Assert.All([Plain, Packed, Difference], file =>
        {
            FlatDictionary dictionary = MadeDictionary.Load(file);
            Assert.Equal(Body.AsSpan(), dictionary.Content.Body.Span);
            Assert.Equal(MadeDictionary.Load(Plain).Id, dictionary.Id);
            using var saved = new MemoryStream();
            dictionary.Save(saved);
            Assert.Equal(file.AsSpan(), saved.ToArray().AsSpan());
        });
    }

    [Fact]
    public void A_body_of_another_length_than_its_parents_is_packed_alone() =>
        Assert.Null(DictionaryFile.ParentOf(DictionaryFile.Packed(MadeDictionary.Body(), FlatDictionary.Compact.Content)));

    [Fact]
    public void Each_kind_of_damage_to_the_file_is_named()
    {
        (byte[] File, string Words)[] cases =
        [
            (Plain[..(End - 1)], "not an omk dictionary"), (With(Plain, 0, 7), "not an omk dictionary"),
            (With(Plain, Version, 0), "of version 0"), (With(Plain, Version, 3), "of version 3"),
            (With(Plain, Id, 7), "checksum"), (With(Difference, Id, 7), "checksum"), (With(Difference, Parent, 0), "checksum"),
            (With(Difference, Parent, 7), "parent, 00000007"), (With(Difference, Length, 0), "claims 0 bytes"),
            (With(Packed, Length, DictionaryFile.MaxLength + 1), "claims"), (With(Packed, Length, -1), "claims"),
            (With(Packed, Length, Body.Length + 1), "cut short"), (Packed[..^100], "cut short"),
            (With(Packed, End, -1), "damaged"),
            (DictionaryFile.Plain(Body.AsSpan(..^1)), "cut short"), (DictionaryFile.Plain([.. Body, 0]), "after its end"),
        ];
        Assert.All(cases, each => Assert.Contains(each.Words, Refusal(each.File)));
    }

    /// <summary>A shape is its count, span and width, and then each flat's dimension and rank.</summary>
    [Theory]
    [InlineData(0, new[] { 0, 257, -1 })]
    [InlineData(1, new[] { 64, 112, 224 })]
    [InlineData(2, new[] { 0, 48, 288 })]
    [InlineData(3, new[] { 94, 98 })]
    [InlineData(4, new[] { 0, 3, 66 })]
    [InlineData(5, new[] { 0, 3, 98 })]
    public void A_shape_outside_its_range_is_refused(int word, int[] values) => Assert.All(values, value =>
        Assert.Contains($"claims {value} ", Refusal(DictionaryFile.Plain(With(MadeDictionary.Body(), 4 * word, value)))));

    [Theory]
    [InlineData(96, 32, 2)]
    [InlineData(160, 96, 34)]
    [InlineData(256, 256, 64)]
    public void Noise_of_any_shape_decodes_noise_to_a_picture_or_a_refusal(int span, int hidden, int rank)
    {
        FamilyShape Family(int axes) => new(axes, hidden, [new(axes, rank), new(2, 2), new(axes - 2, 64), new(axes, 16)]);
        byte[] body = MadeDictionary.Body(Family(Math.Min(span, 192)), Family(span));
        FlatDictionary made = MadeDictionary.Load(DictionaryFile.Plain(body));
        var random = new Random(span);
        int decoded = 0;
        for (int trial = 0; trial < 20; trial++)
        {
            int logStep = trial % 2 == 0 ? StepMap.MaxLogStep : StepMap.MinLogStep;
            var lossy = new LossyHeader(made.Id, logStep, new(15, 15, 15, 15), true, false)
            {
                SmoothsTwice = trial % 4 < 2,
                IsTinted = trial % 3 == 0,
            };
            FileHeader header = FileHeader.For(new(70, 66), 128) with { Lossy = lossy.ToBytes(), DictionaryVersion = 2 };

            // A first byte of zero keeps the tile's filter in range.
            byte[] chunk = new byte[60_000];
            random.NextBytes(chunk.AsSpan(1));
            byte[] file = ContainerWriter.ToBytes(header, [new CodedTile(false, chunk, null)]);
            Exception failure = Record.Exception(() => Omk.Decode(file, new() { Dictionary = made, Threads = 1 }));
            Assert.True(failure is null or OmkException, $"{failure}");
            decoded += failure is null ? 1 : 0;
        }

        Assert.InRange(decoded, 5, 20);
    }

    [Fact]
    public void A_mutated_packed_dictionary_is_refused_unless_its_body_is_untouched()
    {
        int refused = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            byte[] file = [.. seed % 4 == 0 ? Packed : Difference];
            new Mutator(seed).Scramble(file.AsSpan(seed % 3 == 0 ? ..(2 * End) : ..), longest: 8);
            try
            {
                Assert.Equal(Body.AsSpan(), MadeDictionary.Load(file).Content.Body.Span);
            }
            catch (OmkException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 40, 60);
    }

    private static byte[] Changed(ReadOnlyMemory<byte> sound)
    {
        byte[] body = sound.ToArray();
        new Random(1).NextBytes(body.AsSpan(^300));
        return body;
    }

    private static byte[] With(byte[] bytes, int at, int word) =>
        [.. bytes[..at], .. BitConverter.GetBytes(word), .. bytes[(at + 4)..]];

    private static string Refusal(byte[] file) => Assert.Throws<OmkException>(() => MadeDictionary.Load(file)).Message;
}

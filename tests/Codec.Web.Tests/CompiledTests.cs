using System.IO.Compression;
using OmegaK.Cli.Tests;
using OmegaK.Codec;

namespace OmegaK.Web.Tests;

/// <summary>The published decoder, whose code comes from Mono's compiler and whose memory from worker/system.js.</summary>
public sealed class CompiledTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private static readonly string Conformance = Path.Join(AppContext.BaseDirectory, "conformance");

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [PublishedFact]
    public async Task Every_conformance_file_gives_the_native_samples()
    {
        using var site = new StaticSite(_box.Root, Conformance, StaticSite.Published);
        var trained = FlatDictionary.Load(new MemoryStream(File.ReadAllBytes(Path.Join(Conformance, "trained.omkd"))));
        await Open(site, $"""<link rel="omk-dictionary" data-id="{trained.Id:x8}" href="trained.omkd">""");
        string[] files = Directory.GetFiles(Conformance, "*.omk");
        Assert.NotEmpty(files);
        foreach (string file in files)
        {
            string name = Path.GetFileName(file);
            FlatDictionary dictionary = name.StartsWith("trained", StringComparison.Ordinal) ? trained : null;
            Picture native = Omk.Decode(File.ReadAllBytes(file), new() { Dictionary = dictionary });
            Assert.True(AreAlike(native, await Decode(name)), name);
        }
    }

    [PublishedFact]
    public async Task The_memory_grows_for_a_large_picture_and_the_decoder_carries_on()
    {
        // Its 36 MB are more than the decoder starts with.
        var large = new Picture(new PictureInfo(4000, 3000));
        large.Samples.Span[^1] = 1;
        Picture small = Sandbox.Photo();
        _box.Write("large.omk", Omk.Encode(large, new() { Effort = 1, Target = Target.Lossless }));
        _box.Write("small.omk", Sandbox.Lossless(small));
        using var site = new StaticSite(_box.Root, StaticSite.Published);
        await Open(site, "");
        Assert.True(AreAlike(large, await Decode("large.omk")));
        Assert.True(AreAlike(small, await Decode("small.omk")));
    }

    [PublishedFact]
    public void The_decoder_leaves_room_for_a_dictionary_within_two_megabytes()
    {
        using var packed = new MemoryStream();
        using (var packer = new BrotliStream(packed, CompressionLevel.SmallestSize))
            packer.Write(File.ReadAllBytes(Path.Join(StaticSite.Published, "decoder.wasm")));
        Assert.InRange(packed.ToArray().Length, 1, 1_300_000);
    }

    private static bool AreAlike(Picture a, Picture b) => a.Samples.Span.SequenceEqual(b.Samples.Span);

    private async Task Open(StaticSite site, string head)
    {
        File.WriteAllText(_box["page.html"], $"""<!doctype html>{head}<body id="opened">""");
        await browser.Open(new Uri(site.Address, "page.html"));
        await browser.Until("self.opened");
    }

    private async Task<Picture> Decode(string name)
    {
        byte[] png = (await browser.Evaluate($$"""
            import('./decoder.js').then(async ({ decode }) => {
              const png = await decode((await fetch('{{name}}')).body);
              return btoa(Array.from(new Uint8Array(await png.arrayBuffer()), v => String.fromCharCode(v)).join(''));
            })
            """)).GetBytesFromBase64();
        _box.Write("decoded.png", png);
        return Sandbox.Load(_box["decoded.png"]);
    }
}

using System.Text;
using OmegaK.Cli.Tests;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;

namespace OmegaK.Web.Tests;

/// <summary>What a page fetches, when, and what it shows meanwhile.</summary>
public sealed class DeliveryTests : IClassFixture<Browser>, IDisposable
{
    private static readonly EncoderOptions Plain = new() { Effort = 1, Clusters = 0, Dictionary = FlatDictionary.None };

    private readonly Browser _browser;
    private readonly Sandbox _box = new();
    private readonly StaticSite _site;

    public DeliveryTests(Browser browser) => (_browser, _site) = (browser, new([_box.Root, .. StaticSite.DecoderFolders]));

    private string[] Dictionaries => [.. _site.Asked.Where(name => name.Contains(".omk") && !name.EndsWith('k')).Distinct()];

    public void Dispose()
    {
        _site.Dispose();
        _box.Dispose();
    }

    [BrowserFact]
    public async Task The_preview_shows_first_and_then_each_tile_as_it_arrives()
    {
        byte[] file = Omk.Encode(Sandbox.Photo(300, 200), Plain with { TileSide = 128, Progressive = true });
        _box.Write("slow.omk", file);
        var container = new ContainerReader(new MemoryStream(file));
        _site.Allowed["slow.omk"] = (int)container.Position + 10;
        byte[] whole = Rgba(Omk.Decode(file));
        byte[] enlarged = Rgba(Omk.Decode(file.AsSpan(0, _site.Allowed["slow.omk"]), new() { Partial = true }));
        await Open("""<img id="slow" src="slow.omk">""");

        byte[] shown = await _browser.PixelsOf("#slow[data-omk-partial]");
        Assert.Equal(enlarged.Length, shown.Length);
        Assert.InRange(shown.Zip(enlarged, (a, b) => Math.Abs(a - b)).Max(), 0, 1);

        string first = await _browser.Until("slow.src");
        container.SkipTile();
        _site.Allowed["slow.omk"] = (int)container.Position + 10;
        await _browser.Until($"slow.src !== '{first}'");
        byte[] later = await _browser.PixelsOf("#slow[data-omk-partial]");
        Assert.Equal(whole[..(4 * 96)], later[..(4 * 96)]);
        Assert.Equal(shown[^1200..], later[^1200..]);

        _site.Allowed["slow.omk"] = int.MaxValue;
        Assert.Equal(whole, await _browser.PixelsOf("#slow:not([data-omk-partial])"));
    }

    [BrowserFact]
    public async Task A_dictionary_is_fetched_only_when_a_file_needs_it()
    {
        _box.Write("lossless.omk", Sandbox.Lossless(Sandbox.Photo()));
        _box.Write("plain.omk", Omk.Encode(Sandbox.Photo(100, 60), Plain with { Clusters = 2 }));
        _box.Write("compact.omk", Omk.Encode(Sandbox.Photo(), Plain with { Dictionary = FlatDictionary.Compact }));
        await Open("""<img id="lossless" src="lossless.omk">""");
        Assert.Equal(Native("lossless.omk"), await _browser.PixelsOf("#lossless"));
        Assert.Empty(Dictionaries);
        await Add("plain");
        Assert.Equal(Native("plain.omk"), await _browser.PixelsOf("#plain"));
        Assert.Equal([PathOf(FlatDictionary.BuiltIn)], Dictionaries);
        await Add("compact");
        Assert.Equal(Native("compact.omk"), await _browser.PixelsOf("#compact"));
        Assert.Equal([PathOf(FlatDictionary.BuiltIn), PathOf(FlatDictionary.Compact)], Dictionaries);

        // A site's own dictionary: first unknown, and then listed.
        _box.Write("own.omkd", File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "conformance/trained.omkd")));
        _box.Write("trained.omk", File.ReadAllBytes(Path.Join(AppContext.BaseDirectory, "conformance/trained.omk")));
        var own = FlatDictionary.Load(new MemoryStream(_box.Read("own.omkd")));
        await Add("trained");
        Assert.Contains($"dictionary {own.Id:x8}", await _browser.Until("trained.dataset.omkError"));
        await _browser.Evaluate($"""
            trained.remove();
            document.head.innerHTML += '<link rel="omk-dictionary" data-id="{own.Id:x8}" href="own.omkd">';
            """);
        await Add("trained");
        Assert.Equal(Native("trained.omk", own), await _browser.PixelsOf("#trained"));
    }

    [BrowserFact]
    public async Task A_dictionary_that_is_a_difference_fetches_its_parent()
    {
        byte[] body = FlatDictionary.Compact.Content.Body.ToArray();
        new Random(1).NextBytes(body.AsSpan(^300));
        byte[] difference = DictionaryFile.Packed(body, FlatDictionary.Compact.Content);
        var own = FlatDictionary.Load(new MemoryStream(difference));
        _box.Write(PathOf(own), difference);
        _box.Write("child.omk", Omk.Encode(Sandbox.Photo(100, 60), Plain with { Dictionary = own, Effort = 7 }));
        await Open("""<img id="child" src="child.omk">""");
        Assert.Equal(Native("child.omk", own), await _browser.PixelsOf("#child"));
        Assert.Equal([PathOf(own), PathOf(FlatDictionary.Compact)], Dictionaries);
    }

    [BrowserFact]
    public async Task Pictures_in_view_come_first_and_lazy_ones_wait()
    {
        foreach (string name in new[] { "far", "near", "seen", "lazy" })
            _box.Write($"{name}.omk", Sandbox.Lossless(Sandbox.Photo()));

        // The runtime is held back until every file waits for it.
        _site.Allowed["_framework/dotnet.js"] = _site.Allowed["decoder.wasm"] = 0;
        await Open("""
            <script type="module">import { configure } from './omk.js'; configure({ workers: 1 });</script>
            <script>order = []; document.addEventListener('load', e => e.target.id && order.push(e.target.id), true);</script>
            <style>img { position: absolute; width: 40px; height: 24px }</style>
            <img id="far" src="far.omk" style="top: 9000px"><img id="near" src="near.omk" style="top: 2000px">
            <img id="lazy" src="lazy.omk" style="top: 30000px" loading="lazy"><img id="seen" src="seen.omk">
            """);
        await _browser.Until("performance.getEntriesByType('resource').filter(e => e.initiatorType === 'fetch').length >= 3");
        _site.Allowed.Clear();
        Assert.Equal("seen,near,far", await _browser.Until("order.length === 3 && order"));
        Assert.DoesNotContain("lazy.omk", _site.Asked);
        await _browser.Evaluate("lazy.scrollIntoView()");
        Assert.Equal(Native("lazy.omk"), await _browser.PixelsOf("#lazy"));
    }

    [BrowserFact]
    public async Task Every_layout_shows_as_its_PNG_does_on_several_workers()
    {
        var linear = new PictureMetadata { Gamma = new byte[] { 0, 1, 0x86, 0xA0 } };
        PictureInfo[] layouts =
        [
            new(150, 70, 1), new(150, 70, 2), new(150, 70, 4), new(150, 70, 3, 16), new(9, 9, 2, 16),
            new(9, 9, 1) { Metadata = linear }, new(150, 130, 4) { Metadata = linear }, new(3, 3, 4),
        ];
        foreach ((int index, PictureInfo layout) in layouts.Index())
        {
            var picture = new Picture(layout);
            if (layout.Width > 3)
                new Random(index).NextBytes(picture.Samples.Span);
            _box.Write($"{index}.omk", Omk.Encode(picture, Plain with { Target = Target.Lossless, TileSide = 64 }));
            _box.Write($"{index}.png", Sandbox.Png(picture));
        }

        await Open("""<script type="module">import { configure } from './omk.js'; configure({ workers: 2 });</script>"""
            + string.Concat(layouts.Select((_, i) => $"""<img id="omk{i}" src="{i}.omk"><img id="png{i}" src="{i}.png">""")));
        for (int i = 0; i < layouts.Length; i++)
        {
            byte[] expected = await _browser.PixelsOf($"#png{i}");
            byte[] shown = await _browser.PixelsOf($"#omk{i}:not([data-omk-partial])");

            // A browser's decoders round differently as they multiply by alpha, and a canvas divides that out again.
            int Weighted(byte[] pixels, int at) => at % 4 == 3 ? pixels[at] : pixels[at] * pixels[at | 3] / 255;
            int slack = layouts[i].HasAlpha ? 2 : 0;
            Assert.Equal(expected.Length, shown.Length);
            Assert.InRange(expected.Select((_, at) => Math.Abs(Weighted(expected, at) - Weighted(shown, at))).Max(), 0, slack);
        }

        Assert.Equal(2, _site.Asked.Count(name => name == "worker/worker.js"));
        Assert.Equal("image/bmp", $"{await _browser.Evaluate("fetch(omk2.src).then(r => r.blob()).then(b => b.type)")}");
    }

    internal static byte[] Rgba(Picture rgb) =>
        [.. rgb.Samples.ToArray().Chunk(3).SelectMany(pixel => pixel.Append(byte.MaxValue))];

    private static string PathOf(FlatDictionary dictionary) => $"dictionaries/{dictionary.Id:x8}.omkd";

    private byte[] Native(string name, FlatDictionary dictionary = null) =>
        Rgba(Omk.Decode(_box.Read(name), new() { Dictionary = dictionary }));

    private async Task Add(string name) =>
        await _browser.Evaluate($"document.body.append(Object.assign(new Image(), {{ id: '{name}', src: '{name}.omk' }}))");

    private Task Open(string body)
    {
        _box.Write("page.html", Encoding.UTF8.GetBytes($"""<!doctype html><script type="module" src="omk.js"></script>{body}"""));
        return _browser.Open(new Uri(_site.Address, "page.html"));
    }
}

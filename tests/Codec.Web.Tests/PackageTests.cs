using System.Text;
using OmegaK.Cli.Tests;
using OmegaK.Codec;

namespace OmegaK.Web.Tests;

/// <summary>The npm package, packed from the published site and installed as a user would.</summary>
public sealed class PackageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Bundler = "vite@8.3.4";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [PublishedFact]
    public async Task The_packed_package_works_from_a_script_tag_and_from_a_bundler()
    {
        byte[] file = Omk.Encode(Sandbox.Photo(), new() { Effort = 1, Dictionary = FlatDictionary.Compact });
        byte[] expected = DeliveryTests.Rgba(Omk.Decode(file));
        _box.Write("public/photo.omk", file);
        Write("package.json", """{ "type": "module" }""");
        Write("index.html",
            """<!doctype html><script type="module" src="main.js"></script><img id="bundled" src="/photo.omk">""");
        Write("main.js", """
            import 'omk-decoder';
            import { bitmap } from 'omk-decoder/decoder';
            fetch('photo.omk').then(response => bitmap(response.body)).then(({ width }) => (self.decodedWidth = width));
            """);
        string log = _box.Shell($"""
            npm pack --silent '{StaticSite.Published}' &&
            npm install --silent --no-audit --no-fund --prefer-offline ./omk-decoder-*.tgz {Bundler} &&
            npx vite build && echo built
            """);
        Assert.EndsWith("built\n", log);

        // The script comes from another origin, as it would from a CDN.
        using StaticSite packages = new(_box["node_modules"]), site = new(_box["dist"]);
        Write("dist/tag.html", $"""
            <!doctype html><script type="module" src="{packages.Address}omk-decoder/omk.js"></script>
            <img id="tag" src="photo.omk">
            """);
        await browser.Open(new Uri(site.Address, "tag.html"));
        Assert.Equal(expected, await browser.PixelsOf("#tag"));

        // The other dictionaries are megabytes, and must not have stayed inside the decoder.
        long fetched = packages.Asked.Distinct().Sum(name => new FileInfo(_box[$"node_modules/{name}"]).Length);
        Assert.InRange(fetched, 1_000_000, 5_500_000);

        await browser.Open(new Uri(site.Address, "index.html"));
        Assert.Equal(expected, await browser.PixelsOf("#bundled"));
        Assert.Equal("40", await browser.Until("self.decodedWidth"));
    }

    private void Write(string name, string text) => _box.Write(name, Encoding.UTF8.GetBytes(text));
}

/// <summary>A test that needs Chromium, npm and the published site. In CI, it fails without them.</summary>
internal sealed class PublishedFactAttribute : FactAttribute
{
    public PublishedFactAttribute() => Skip = Environment.GetEnvironmentVariable("CI") is null
        && (Browser.Program is null || StaticSite.Published is null) ? "needs Chromium, npm, and OMK_SITE as in .ci/run" : null;
}

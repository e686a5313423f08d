using System.Diagnostics;
using System.Text;
using OmegaK.Cli.Tests;
using OmegaK.Cli.Viewer;
using OmegaK.Codec;
using OmegaK.Codec.Tests.Jpeg;

namespace OmegaK.Web.Tests;

public sealed class BrowserTests : IClassFixture<Browser>, IDisposable
{
    private const string Markup = "<img src=x onerror=window.injected=1>.omk";

    private readonly Browser _browser;
    private readonly Sandbox _box = new();
    private readonly LoopbackServer _site;
    private Process _view;

    public BrowserTests(Browser browser)
    {
        _browser = browser;
        _box.Write("original.png", Sandbox.Png(Sandbox.Photo(100, 60)));
        _box.Write("lossy.omk", Omk.Encode(Sandbox.Photo(100, 60)));
        _box.Write("lossless.omk", Sandbox.Lossless(Sandbox.Photo(50, 30, "coffee")));
        byte[] damaged = _box.Read("lossy.omk");
        damaged[^10] ^= 1;
        _box.Write("damaged.omk", damaged);
        _site = new LoopbackServer(0, request => StaticFile(Uri.UnescapeDataString(request.Path[1..])));
        _ = _site.ServeAsync();
    }

    private string DamageMessage => Assert.Throws<OmkException>(() => Omk.Decode(_box.Read("damaged.omk"))).Message;

    public void Dispose()
    {
        _view?.Kill();
        _view?.WaitForExit();
        _view?.Dispose();
        _site.Dispose();
        _box.Dispose();
    }

    [BrowserFact]
    public async Task Img_elements_show_the_native_pixels_or_the_native_error()
    {
        _box.Write("page.html", Encoding.UTF8.GetBytes("""
            <!doctype html><script type="module" src="omk.js"></script>
            <img id="plain" src="lossy.omk"><img id="damaged" src="damaged.omk">
            <picture><source srcset="lossless.omk?v=2 1x"><img id="chosen" src="original.png"></picture>
            """));
        await _browser.Open(new Uri(_site.Address, "page.html"));
        Assert.Equal(NativePixels("lossy.omk"), await _browser.PixelsOf("#plain"));
        Assert.Equal(NativePixels("lossless.omk"), await _browser.PixelsOf("#chosen"));
        Assert.Equal(DamageMessage, await _browser.Until("damaged.dataset.omkError"));

        await _browser.Evaluate("document.body.append(Object.assign(new Image(), { id: 'late', src: 'lossless.omk' }))");
        Assert.Equal(NativePixels("lossless.omk"), await _browser.PixelsOf("#late"));
    }

    [BrowserFact]
    public async Task A_repacked_JPEG_shows_the_native_pixels()
    {
        _box.Write("photo.jpg", new MadeJpeg { Progressive = true, Segments = MadeJpeg.Exif(6) }.ToBytes());
        _box.Run("encode ./photo.jpg --lossless").Succeeded();
        _box.Write("page.html", [.. """<!doctype html><script type="module" src="omk.js"></script><img src="photo.omk">"""u8]);
        await _browser.Open(new Uri(_site.Address, "page.html"));
        Assert.Equal(NativePixels("photo.omk"), await _browser.PixelsOf("img"));
    }

    [BrowserFact]
    public async Task Saturated_samples_and_a_filtered_photo_give_the_native_pixels()
    {
        // Fine stripes drive samples to their limits, and a large photo pays for a tile's own filter.
        var stripes = new Picture(new PictureInfo(75, 41));
        for (int i = 0; i < stripes.Samples.Length; i++)
            stripes.Samples.Span[i] = (byte)(i / 7 % 2 * 255);
        var options = new EncoderOptions { Effort = 3, Tune = Tune.Psnr, Target = Target.Quality(85) };
        _box.Write("photo.omk", Omk.Encode(Sandbox.Photo(599, 400, "coffee"), options));
        _box.Write("stripes.omk", Omk.Encode(stripes, options with { Target = Target.Quality(10), Clusters = 1 }));
        _box.Write("page.html", [.. """
            <!doctype html><script type="module" src="omk.js"></script>
            <img id="photo" src="photo.omk"><img id="stripes" src="stripes.omk">
            """u8]);
        await _browser.Open(new Uri(_site.Address, "page.html"));
        Assert.Equal(NativePixels("photo.omk"), await _browser.PixelsOf("#photo"));
        Assert.Equal(NativePixels("stripes.omk"), await _browser.PixelsOf("#stripes"));
    }

    [BrowserFact]
    public async Task Ink_over_blocks_shows_the_native_pixels()
    {
        _box.Write("inked.omk", Omk.Encode(Sandbox.WholePhoto("screenshot").Cut(new(300, 0, 250, 200))));
        Assert.Contains("ink", Omk.Identify(new MemoryStream(_box.Read("inked.omk"))).Bytes.Keys);
        _box.Write("page.html", [.. """<!doctype html><script type="module" src="omk.js"></script><img src="inked.omk">"""u8]);
        await _browser.Open(new Uri(_site.Address, "page.html"));
        Assert.Equal(NativePixels("inked.omk"), await _browser.PixelsOf("img"));
    }

    [BrowserFact]
    public async Task Linear_light_and_grey_saved_as_RGB_show_as_their_native_PNG_does()
    {
        Picture photo = Sandbox.Photo(100, 60);
        var linear = new PictureMetadata { Gamma = new byte[] { 0, 1, 0x86, 0xA0 } };
        byte[] grey = [.. Enumerable.Range(0, photo.Samples.Length).Select(i => photo.Samples.Span[i / 3 * 3])];
        _box.Write("linear.omk", Omk.Encode(new Picture(photo.Info with { Metadata = linear }, photo.Samples)));
        _box.Write("linear.png", Sandbox.Png(Omk.Decode(_box.Read("linear.omk"))));
        _box.Write("grey.omk", Omk.Encode(new Picture(photo.Info, grey)));
        _box.Write("page.html", [.. """
            <!doctype html><script type="module" src="omk.js"></script>
            <img id="png" src="linear.png"><img id="linear" src="linear.omk"><img id="grey" src="grey.omk">
            """u8]);
        await _browser.Open(new Uri(_site.Address, "page.html"));
        Assert.Equal(NativePixels("grey.omk"), await _browser.PixelsOf("#grey"));
        Assert.Equal(await _browser.PixelsOf("#png"), await _browser.PixelsOf("#linear"));
    }

    [BrowserFact]
    public async Task The_viewer_works_on_a_static_site()
    {
        await _browser.Open(new Uri(_site.Address, "index.html?file=lossy.omk&file=damaged.omk&against=original.png"));
        await AssertViewerWorks();
    }

    [BrowserFact]
    public async Task The_viewer_works_under_omk_view()
    {
        await View("lossy.omk", "damaged.omk", "--against", "original.png");
        await AssertViewerWorks();
    }

    [BrowserFact]
    public async Task A_name_that_looks_like_markup_stays_text()
    {
        string name = OperatingSystem.IsWindows() ? "&amp;.omk" : Markup;
        _box.Write(name, _box.Read("damaged.omk"));
        await View(name);
        Assert.Equal($"{name}: {DamageMessage}", await _browser.Until("document.querySelector('.error')?.textContent"));
        Assert.Equal(name, await _browser.Until("files.textContent"));
        Assert.Equal("2 false", await _browser.Until("`${document.images.length} ${'injected' in window}`"));
    }

    [BrowserFact]
    public async Task Colours_follow_the_profile()
    {
        byte[] linearGamma = [0, 1, 0x86, 0xa0];
        var grey = new Picture(new PictureInfo(1, 1) { Metadata = new() { Gamma = linearGamma } }, new byte[] { 128, 128, 128 });
        _box.Write("linear.omk", Sandbox.Lossless(grey));
        await View("linear.omk");

        // Half of full light is 188 in sRGB.
        Assert.InRange((await _browser.PixelsOf("#picture"))[0], 186, 190);
    }

    private async Task AssertViewerWorks()
    {
        Assert.Equal(NativePixels("lossy.omk"), await _browser.PixelsOf("#picture"));
        await _browser.Until("comparison.checkVisibility() && original.naturalWidth === 100");

        await Press("d");
        await _browser.Until("legend.textContent.startsWith('dimension: 0')");
        await _browser.Send("Input.dispatchMouseEvent", new { type = "mouseMoved", x = 400, y = 250 });
        Assert.Matches(
            @"^(\d+)×\1 at \d+, \d+: flat \d+, dimension \d+, [\d.]+ bits$", await _browser.Until("block.textContent"));
        await Press("p");

        await Press("1");
        await Press("+");
        Assert.Equal("200", await _browser.Until("picture.getBoundingClientRect().width"));
        double left = (await _browser.Evaluate("picture.getBoundingClientRect().left")).GetDouble();
        foreach (var (type, x) in new[] { ("mousePressed", 200), ("mouseMoved", 230), ("mouseReleased", 230) })
            await _browser.Send("Input.dispatchMouseEvent", new { type, x, y = 150, button = "left" });
        Assert.Equal(left + 30, (await _browser.Evaluate("picture.getBoundingClientRect().left")).GetDouble());

        await Press("ArrowRight");
        Assert.Equal($"damaged.omk: {DamageMessage}", await _browser.Until("document.querySelector('.error')?.textContent"));

        foreach (string type in new[] { "dragEnter", "dragOver", "drop" })
        {
            var data = new { items = Array.Empty<object>(), files = new[] { _box["lossless.omk"] }, dragOperationsMask = 1 };
            await _browser.Send("Input.dispatchDragEvent", new { type, x = 200, y = 200, data });
        }

        await _browser.Until("facts.textContent.startsWith('50×30')");
        Assert.Equal(NativePixels("lossless.omk"), await _browser.PixelsOf("#picture"));
    }

    private async Task Press(string key) => await _browser.Send("Input.dispatchKeyEvent", new { type = "keyDown", key });

    private async Task View(params string[] arguments)
    {
        _view = _box.Start(["view", "--no-open", .. arguments]);
        await _browser.Open(new Uri(await _view.StandardOutput.ReadLineAsync()));
    }

    private byte[] NativePixels(string name) => DeliveryTests.Rgba(Omk.Decode(_box.Read(name)));

    private Response StaticFile(string name) =>
        StaticSite.DecoderFolders.Prepend(_box.Root).Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists)
            is { } path
            ? Response.Asset(name, File.ReadAllBytes(path))
            : Response.NotFound;
}

using System.Diagnostics;
using OmegaK.Cli.Tests;
using OmegaK.Codec;

namespace OmegaK.Web.Tests;

public sealed class FrameTests(Browser browser) : IClassFixture<Browser>
{
    [BrowserFact]
    public async Task An_img_element_gets_every_frame_though_only_the_later_ones_need_a_dictionary()
    {
        Picture[] frames = [new(new(50, 30)), Sandbox.Photo(50, 30), Sandbox.Photo(50, 30, "coffee")];
        using var box = new Sandbox();
        using var file = new MemoryStream();
        var timed = frames.Select(frame => new OmkFrame(frame, TimeSpan.FromMilliseconds(50)));
        Omk.EncodeAnimation(new(frames[0].Info, frames.Length, timed), file, new() { Effort = 1 });
        box.Write("a.omk", file.ToArray());
        box.Write("page.html", [.. """<!doctype html><script type="module" src="omk.js"></script><img id="a" src="a.omk">"""u8]);
        using var site = new StaticSite([box.Root, .. StaticSite.DecoderFolders]);
        await browser.Open(new Uri(site.Address, "page.html"));
        await browser.Until("a.src.startsWith('blob:') && !('omkPartial' in a.dataset)");
        var shown = await browser.Evaluate("""
            Promise.all([import('./viewer/frames.js'), fetch(a.src).then(response => response.blob())])
              .then(([{ frameCount }, blob]) => frameCount(blob))
            """);
        Assert.Equal(frames.Length, shown.GetInt32());
    }

    [BrowserFact]
    public async Task The_viewer_plays_an_animation_and_steps_through_its_frames()
    {
        Picture[] frames = [Sandbox.Photo(50, 30), Sandbox.Photo(50, 30, "coffee"), Sandbox.Photo(50, 30, "rocket")];
        using var box = new Sandbox();
        using (FileStream file = File.Create(box["a.omk"]))
        {
            var timed = frames.Select(frame => new OmkFrame(frame, TimeSpan.FromMilliseconds(50)));
            Omk.EncodeAnimation(new(frames[0].Info, frames.Length, timed), file, new() { Target = Target.Lossless });
        }

        using Process view = box.Start(["view", "--no-open", "a.omk"]);
        try
        {
            await browser.Open(new Uri(await view.StandardOutput.ReadLineAsync()));
            await browser.Until("facts.textContent.includes('3 frames') && play.checkVisibility()");
            foreach ((string key, int index) in new[] { ("s", 0), (".", 1), (".", 2), ("d", 0), (",", 2) })
            {
                await browser.Send("Input.dispatchKeyEvent", new { type = "keyDown", key });
                await browser.Until($"play.textContent === 'Frame {index}'");
                Assert.Equal(
                    frames[index].Samples.ToArray().Chunk(3).SelectMany(rgb => rgb.Append(byte.MaxValue)),
                    await browser.PixelsOf("#picture"));
            }
        }
        finally
        {
            view.Kill();
            await view.WaitForExitAsync();
        }
    }
}

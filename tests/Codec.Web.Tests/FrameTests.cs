using System.Diagnostics;
using OmegaK.Cli.Tests;
using OmegaK.Codec;

namespace OmegaK.Web.Tests;

public sealed class FrameTests(Browser browser) : IClassFixture<Browser>
{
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

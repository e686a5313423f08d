using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Training;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Training;

/// <summary>The images in a folder and below it, in the order of their paths.</summary>
internal sealed class TrainingFolder
{
    // Together these bound the memory at about a gigabyte of 8-bit colour.
    private const int MostImages = 4000;
    private const long MostPixels = 300_000_000;

    public TrainingFolder(Invocation call, ImageInput images, string folder)
    {
        if (!Directory.Exists(folder))
            throw CommandException.BadData(folder, File.Exists(folder) ? "a folder of images is needed" : "no such folder");
        var walk = new EnumerationOptions { RecurseSubdirectories = true };
        Paths = CommandException.Blame(folder, () =>
            Directory.EnumerateFiles(folder, "*", walk).Where(IsImage).Order(StringComparer.Ordinal).ToArray());
        int count = Math.Min(Paths.Length, MostImages);
        long pixelsLeft = MostPixels;
        for (int i = 0; i < count; i++)
        {
            if (Load(call, images, Paths[(int)((long)i * Paths.Length / count)]) is not { } picture)
                continue;
            Pictures.Add(Corner.Of(picture, pixelsLeft / (count - i)));
            pixelsLeft -= (long)Pictures[^1].Info.Width * Pictures[^1].Info.Height;
        }

        if (Pictures.Count == 0)
            throw CommandException.BadData(folder, "the folder holds no image to learn from");
    }

    public string[] Paths { get; }

    public List<Picture> Pictures { get; } = [];

    private static bool IsImage(string path)
    {
        try
        {
            // Pipes and devices have no length, and opening one could wait for ever.
            if (ImageInput.HasImageExtension(path) || new FileInfo(path).Length == 0)
                return new FileInfo(path).Length > 0;
            using var stream = File.OpenRead(path);
            return ImageFiles.IsImage(ImageInput.Head(stream));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static Picture? Load(Invocation call, ImageInput images, string path)
    {
        try
        {
            var picture = images.Load(call, path);
            if (Math.Min(picture.Info.Width, picture.Info.Height) >= Trainer.SmallestSide)
                return picture;
            call.Terminal.Warn($"{path}: skipped, as it is under {Trainer.SmallestSide} pixels a side");
        }
        catch (CommandException failure)
        {
            call.Terminal.Warn($"{failure.Message}; skipped");
        }

        return null;
    }
}

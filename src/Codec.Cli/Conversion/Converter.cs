using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Codec;

namespace OmegaK.Cli.Conversion;

/// <summary>One direction of conversion, with its settings: what single files and folders have in common.</summary>
internal abstract class Converter(Invocation call, ImageInput images)
{
    /// <summary>Whether a file under an output's name could be somebody's original.</summary>
    public abstract bool WritesOriginalFormats { get; }

    protected Invocation Call { get; } = call;

    protected ImageInput Images { get; } = images;

    /// <summary>Whether a file in a folder is one to convert. Its name counts too, so that a damaged file is reported.</summary>
    public abstract bool Wants(string path, ReadOnlySpan<byte> head);

    /// <summary>The extension, with its dot, of the name that is derived from a source's.</summary>
    public abstract string ExtensionFor(string source);

    /// <summary>Whether outputs take names that they had before, to be kept even if they differ by case alone.</summary>
    public virtual bool RestoresNames => false;

    /// <summary>The usual name of a source's output, if the source lay at <paramref name="place"/>.</summary>
    public virtual string NameFor(string source, string place) => DerivedName(place, ExtensionFor(source));

    /// <summary>
    /// True if an output stands for its source byte for byte, false if it lacks what this run would keep, and else null.
    /// </summary>
    public abstract bool? IsExact(string source, string output);

    /// <summary>Whether an exact output is all there, and does not only start as if it were.</summary>
    public virtual bool IsSound(string output) => true;

    /// <summary>The source's name with its extension replaced.</summary>
    public static string DerivedName(string source, string extension)
    {
        string stem = Path.GetFileNameWithoutExtension(source) is [] ? source : Path.ChangeExtension(source, null);
        return stem.EndsWith(extension, StringComparison.OrdinalIgnoreCase) && stem != source ? stem : stem + extension;
    }

    public Converted ConvertFile(ConversionJob job) => CommandException.Blame(Paths.InputName(job.Source), () =>
    {
        Stamp? stamp = job.Stamped ? Stamp.For(job.Source) : null;
        using var input = Call.OpenInput(job.Source);
        using var output = Call.CreateCopy(job.Destination, job.Source);
        var losses = new Losses(Call.Terminal);
        var (picture, encoded) = Convert(input, output.Stream, job, losses);

        // People delete a JPEG once it is repacked.
        output.Commit(written => stamp?.PutOn(written), toDisk: encoded?.Jpeg is not null);
        return new Converted(picture, input.Length, output.Length, encoded, losses.Names);
    });

    /// <summary>Whether an output shows its source's picture, or null if either cannot be read.</summary>
    public bool? ShowsSamePicture(string source, string output)
    {
        try
        {
            using Stream sourceFile = Call.OpenInput(source), outputFile = Call.OpenInput(output);
            if (Images.OpenAnimation(Call, outputFile, _ => { }) is { } shown)
                return Images.OpenAnimation(Call, sourceFile, _ => { }) is { } played && Likeness.Holds(played, shown);
            using PictureReader expected = OpenSource(sourceFile), found = Images.Open(Call, outputFile, _ => { });
            return Likeness.Holds(expected, found);
        }
        catch (Exception exception) when (exception is OmkException or CommandException)
        {
            return null;
        }
    }

    /// <summary>What a file shows, as this run reads it, or null if it is refused.</summary>
    protected (PictureInfo Picture, int Frames)? Outline(string path)
    {
        try
        {
            using Stream file = Call.OpenInput(path);
            if (Images.OpenAnimation(Call, file, _ => { }) is { } animation)
                return (animation.Info, animation.FrameCount);
            using PictureReader still = Images.Open(Call, file, _ => { });
            return (still.Info, 1);
        }
        catch (Exception exception) when (exception is OmkException or CommandException)
        {
            return null;
        }
    }

    /// <summary>Whether a source has frames that are wanted now, and its output was made of one of them.</summary>
    protected bool LacksFrames(string source, string output)
    {
        bool IsAnimated(string path)
        {
            using Stream file = Call.OpenInput(path);
            return Images.OpenAnimation(Call, file, _ => { })?.FrameCount > 1;
        }

        try
        {
            return IsAnimated(source) && !IsAnimated(output);
        }
        catch (Exception exception) when (exception is OmkException or CommandException)
        {
            return false;
        }
    }

    /// <summary>The picture that a source's output would show.</summary>
    protected virtual PictureReader OpenSource(Stream input) => Images.Open(Call, input, _ => { });

    protected abstract (PictureInfo Picture, EncodeResult? Encoded) Convert(
        Stream input, Stream output, ConversionJob job, Losses losses);
}

/// <summary>One file to convert.</summary>
/// <param name="Source">Its path.</param>
/// <param name="Destination">The path to write.</param>
/// <param name="ThreadsFor">Waits for a picture's turn, and gives the threads that it may use.</param>
/// <param name="Progress">Receives the share of this file that is done.</param>
internal sealed record ConversionJob(
    string Source, string Destination, Func<PictureInfo, int> ThreadsFor, IProgress<double> Progress)
{
    /// <summary>Whether the output gets a <see cref="Stamp"/>.</summary>
    public bool Stamped { get; init; }
}

/// <summary>What converting one file came to.</summary>
/// <param name="Dropped">The names of what the source held and the output does not.</param>
internal sealed record Converted(
    PictureInfo Picture, long InputBytes, long Bytes, EncodeResult? Encoded, IReadOnlyList<string> Dropped)
{
    private double BitsPerPixel => 8.0 * Bytes / Picture.Width / Picture.Height / (Encoded?.FrameCount ?? 1);

    public string Describe()
    {
        string frames = Encoded is { FrameCount: > 1 and int count } ? $", {count:N0} frames" : "";
        string size = $"{Picture.Width}×{Picture.Height}{frames}, {Bytes:N0} bytes";
        if (Encoded is null)
            return size;
        string fidelity = Encoded.Jpeg is { } jpeg ? $", {JpegOriginal.Describe(jpeg)}"
            : Encoded.Lossless ? ", lossless" : Encoded.Psnr is { } psnr ? $", {psnr:F2} dB" : "";
        return $"{size}, {BitsPerPixel:F3} bits per pixel{fidelity}, {100.0 * Bytes / InputBytes:F1}% of the input";
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("width", Picture.Width);
        json.WriteNumber("height", Picture.Height);
        json.WriteNumber("bytes", Bytes);
        json.WriteStrings("dropped", Dropped);
        if (Encoded is null)
            return;
        json.WriteNumber("frames", Encoded.FrameCount);
        json.WriteNumber("bitsPerPixel", BitsPerPixel);
        json.WriteNumberOrNull("psnr", Encoded.Psnr);
        json.WriteBoolean("lossless", Encoded.Lossless);
        json.WriteNumber("ownFlats", Encoded.OwnFlats);
        JpegOriginal.WriteMember(json, Encoded.Jpeg);
    }
}

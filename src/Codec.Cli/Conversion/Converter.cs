using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Codec;

namespace OmegaK.Cli.Conversion;

/// <summary>One direction of conversion, with its settings: what single files and folders have in common.</summary>
internal abstract class Converter(Invocation call)
{
    /// <summary>The extension of derived names, with its dot.</summary>
    public abstract string Extension { get; }

    /// <summary>Whether an output that is older than its source could be somebody's original.</summary>
    public abstract bool WritesOriginalFormats { get; }

    protected Invocation Call { get; } = call;

    /// <summary>Whether a file in a folder is one to convert. Its name counts too, so that a damaged file is reported.</summary>
    public abstract bool Wants(string path, ReadOnlySpan<byte> head);

    /// <summary>The source's name with its extension replaced.</summary>
    public string DerivedName(string source)
    {
        string stem = Path.GetFileNameWithoutExtension(source) is [] ? source : Path.ChangeExtension(source, null);
        return stem.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) && stem != source ? stem : stem + Extension;
    }

    public Converted ConvertFile(ConversionJob job) => CommandException.Blame(Paths.InputName(job.Source), () =>
    {
        using var input = Call.OpenInput(job.Source);
        using var output = Call.CreateOutput(job.Destination, job.Source);
        var (picture, encoded) = Convert(input, output.Stream, job);
        output.Commit();
        return new Converted(picture, input.Length, output.Length, encoded);
    });

    protected abstract (PictureInfo Picture, EncodeResult? Encoded) Convert(Stream input, Stream output, ConversionJob job);

    protected Action<string> WarningsAbout(string name) => warning => Call.Terminal.Warn($"{name}: {warning}");
}

/// <summary>One file to convert.</summary>
/// <param name="Source">Its path.</param>
/// <param name="Destination">The path to write.</param>
/// <param name="ThreadsFor">Waits for a picture's turn, and gives the threads that it may use.</param>
/// <param name="Progress">Receives the share of this file that is done.</param>
internal sealed record ConversionJob(
    string Source, string Destination, Func<PictureInfo, int> ThreadsFor, IProgress<double> Progress);

/// <summary>What converting one file came to.</summary>
internal sealed record Converted(PictureInfo Picture, long InputBytes, long Bytes, EncodeResult? Encoded)
{
    private double BitsPerPixel => 8.0 * Bytes / Picture.Width / Picture.Height;

    public string Describe()
    {
        string size = $"{Picture.Width}×{Picture.Height}, {Bytes:N0} bytes";
        if (Encoded is null)
            return size;
        string fidelity = Encoded.Lossless ? ", lossless" : Encoded.Psnr is { } psnr ? $", {psnr:F2} dB" : "";
        return $"{size}, {BitsPerPixel:F3} bits per pixel{fidelity}, {100.0 * Bytes / InputBytes:F1}% of the input";
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("width", Picture.Width);
        json.WriteNumber("height", Picture.Height);
        json.WriteNumber("bytes", Bytes);
        if (Encoded is null)
            return;
        json.WriteNumber("bitsPerPixel", BitsPerPixel);
        json.WriteNumberOrNull("psnr", Encoded.Psnr);
        json.WriteBoolean("lossless", Encoded.Lossless);
        json.WriteNumber("ownFlats", Encoded.OwnFlats);
    }
}

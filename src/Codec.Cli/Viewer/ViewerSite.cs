using System.Globalization;
using System.Text.Json;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.ImageSharp;
using OmegaK.Web;

namespace OmegaK.Cli.Viewer;

/// <summary>The viewer page and its data. A request picks a named file by its number, and never gives a path.</summary>
internal sealed class ViewerSite(Invocation call, ImageInput images, IReadOnlyList<ViewedFile> files)
{
    public Response Answer(Request request) => (request.Method, request.Path[1..].Split('/')) switch
    {
        ("POST", ["dropped", var part]) => Part(request.ReadBody(), part),
        (not ("GET" or "HEAD"), _) => Response.NotFound,
        (_, [""]) => Asset("index.html"),
        (_, ["viewer", var name]) => Asset(name),
        (_, ["files"]) => List(),
        (_, ["files", var number, "original"]) when Named(number)?.OpenOriginal is { } open => Part(open(), "picture"),
        (_, ["files", var number, var part]) when Named(number) is { } file => Part(file.Open(), part),
        _ => Response.NotFound,
    };

    private static Response Asset(string name)
    {
        using var resource = typeof(ViewerSite).Assembly.GetManifestResourceStream($"viewer/{name}");
        if (resource is null)
            return Response.NotFound;
        byte[] content = new byte[resource.Length];
        resource.ReadExactly(content);
        return Response.Asset(name, content);
    }

    private ViewedFile? Named(string number) =>
        int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            ? files.ElementAtOrDefault(index)
            : null;

    private Response List()
    {
        using var buffer = new MemoryStream();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartArray();
        foreach (var file in files)
        {
            json.WriteStartObject();
            json.WriteString("name", file.Name);
            json.WriteBoolean("hasOriginal", file.OpenOriginal is not null);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();
        return new Response("application/json", buffer.ToArray());
    }

    private Response Part(Stream file, string part)
    {
        using (file)
        {
            return part switch
            {
                "bytes" => Response.Text($"{file.Length}"),
                "picture" => new Response("image/png", Png(file)),
                "blocks" => Response.Asset(
                    part, Omk.HasSignature(ImageInput.Head(file)) ? BlockTable.Of(file, images.DecoderOptions(call)) : []),
                _ => Response.NotFound,
            };
        }
    }

    private ReadOnlyMemory<byte> Png(Stream file)
    {
        using var png = new MemoryStream();
        void Warn(Loss loss) => call.Terminal.Warn(loss.Message);
        if (images.OpenAnimation(call, file, Warn) is { } animation)
        {
            ImageFiles.Write(animation, png, ImageFormat.Png, _ => { }, call.Threads);
        }
        else
        {
            using var reader = images.Open(call, file, Warn);
            ImageFiles.Write(reader, png, ImageFormat.Png, _ => { }, call.Threads);
        }

        return png.GetBuffer().AsMemory(0, (int)png.Length);
    }
}

/// <summary>A file that was named to the viewer. It is read afresh for each request, so reloading shows changes.</summary>
internal sealed record ViewedFile(string Name, Func<Stream> Open, Func<Stream>? OpenOriginal);

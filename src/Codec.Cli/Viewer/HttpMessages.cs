using System.Globalization;
using System.Net;
using System.Text;

namespace OmegaK.Cli.Viewer;

/// <summary>The head of an HTTP/1.1 request, and the connection that its body waits on.</summary>
internal sealed record Request(string Method, string Path, IReadOnlyDictionary<string, string> Headers, Stream Connection)
{
    private const int MostHeadBytes = 64 << 10, MostBodyBytes = 1 << 30;

    /// <summary>Null for anything but a well-formed head.</summary>
    public static Request? Read(Stream connection)
    {
        string[] lines = ReadHead(connection).Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
        if (lines.FirstOrDefault()?.Split(' ') is not [var method, ['/', ..] target, "HTTP/1.1" or "HTTP/1.0"])
            return null;
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string line in lines.Skip(1))
        {
            if (line.Split(':', 2) is not [var name, var value] || !headers.TryAdd(name, value.Trim()))
                return null;
        }

        return new Request(method, target.Split('?')[0], headers, connection);
    }

    /// <summary>Takes memory as the bytes arrive, and not on the header's word.</summary>
    public MemoryStream ReadBody()
    {
        if (!long.TryParse(Headers.GetValueOrDefault("Content-Length"), CultureInfo.InvariantCulture, out long length)
            || length > MostBodyBytes)
        {
            throw new InvalidDataException("a dropped file must be at most 1 GB; name it to omk view instead");
        }

        var body = new MemoryStream();
        byte[] buffer = new byte[1 << 16];

        // A buffered stream waits for all that it is asked for, so it is asked for no more than will come.
        while (body.Length < length)
        {
            Span<byte> part = buffer.AsSpan(0, (int)Math.Min(buffer.Length, length - body.Length));
            Connection.ReadExactly(part);
            body.Write(part);
        }

        body.Position = 0;
        return body;
    }

    private static string ReadHead(Stream connection)
    {
        var head = new StringBuilder();
        for (int lastFour = 0; lastFour != 0x0d0a0d0a; lastFour = (lastFour << 8) | head[^1])
        {
            int next = connection.ReadByte();
            if (next < 0 || head.Length == MostHeadBytes)
                return "";
            head.Append((char)next);
        }

        return head.ToString();
    }
}

internal sealed record Response(string ContentType, ReadOnlyMemory<byte> Body, HttpStatusCode Status = HttpStatusCode.OK)
{
    public static Response NotFound { get; } = Text("not found", HttpStatusCode.NotFound);

    public Uri? Location { get; init; }

    public static Response Text(string text, HttpStatusCode status = HttpStatusCode.OK) =>
        new("text/plain; charset=utf-8", Encoding.UTF8.GetBytes(text), status);

    /// <summary>A file of a page, typed by its name.</summary>
    public static Response Asset(string name, byte[] content) => new(Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css",
        ".js" => "text/javascript",
        ".wasm" => "application/wasm",
        _ => "application/octet-stream",
    }, content);

    /// <summary>The headers keep other sites from embedding anything, and the page from running inline code.</summary>
    public void Write(Stream connection, bool withBody)
    {
        string location = Location is null ? "" : $"\nLocation: {Location}";
        connection.Write(Encoding.ASCII.GetBytes($"""
            HTTP/1.1 {(int)Status} {Status}
            Content-Type: {ContentType}
            Content-Length: {Body.Length}
            Content-Security-Policy: default-src 'self' blob: data:; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'none'
            Cross-Origin-Resource-Policy: same-origin
            X-Content-Type-Options: nosniff
            Cache-Control: no-store
            Connection: close{location}


            """.ReplaceLineEndings("\r\n")));
        if (withBody)
            connection.Write(Body.Span);
    }
}

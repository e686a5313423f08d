using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Reflection;
using System.Text;
using OmegaK.Cli.Viewer;

namespace OmegaK.Web.Tests;

/// <summary>A server on the loopback that notes what is asked for, and can send a file as slowly as a test likes.</summary>
internal sealed class StaticSite : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly string[] _folders;

    public StaticSite(params string[] folders)
    {
        _folders = folders;
        _listener.Start();
        _ = Accept(_stop.Token);
    }

    /// <summary>The published decoder, if OMK_SITE names one.</summary>
    public static string Published => Environment.GetEnvironmentVariable("OMK_SITE");

    /// <summary>The published decoder, or else the built one.</summary>
    public static IEnumerable<string> DecoderFolders => Published is not null
        ? [Published]
        : typeof(StaticSite).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Select(folder => folder.Value);

    public Uri Address => new($"http://{_listener.LocalEndpoint}/");

    public ConcurrentQueue<string> Asked { get; } = [];

    /// <summary>How many bytes of a file may have been sent so far. Of any other, all.</summary>
    public ConcurrentDictionary<string, int> Allowed { get; } = [];

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _listener.Dispose();
    }

    private async Task Accept(CancellationToken stop)
    {
        while (true)
            _ = Answer(await _listener.AcceptTcpClientAsync(stop), stop);
    }

    private async Task Answer(TcpClient accepted, CancellationToken stop)
    {
        using TcpClient client = accepted;
        using var request = new StreamReader(client.GetStream());
        string name = (await request.ReadLineAsync(stop)).Split(' ', '?')[1][1..];
        while (await request.ReadLineAsync(stop) is not (null or ""))
            continue;
        Asked.Enqueue(name);
        string path = _folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Response file = path is null ? Response.NotFound : Response.Asset(name, await File.ReadAllBytesAsync(path, stop));
        string head = $"HTTP/1.1 {(int)file.Status} -\r\nContent-Type: {file.ContentType}\r\n"
            + $"Content-Length: {file.Body.Length}\r\n"
            + "Access-Control-Allow-Origin: *\r\nCache-Control: no-store\r\nConnection: close\r\n\r\n";
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head), stop);
        for (int sent = 0; sent < file.Body.Length; await Task.Delay(sent < file.Body.Length ? 10 : 0, stop))
        {
            int allowed = Math.Min(Allowed.GetValueOrDefault(name, int.MaxValue), file.Body.Length);
            await client.GetStream().WriteAsync(file.Body[sent..(sent = allowed)], stop);
        }
    }
}

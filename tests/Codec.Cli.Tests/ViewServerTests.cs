using System.Net;
using System.Net.Sockets;
using System.Text;
using OmegaK.Cli.Viewer;

namespace OmegaK.Cli.Tests;

public sealed class ViewServerTests(ViewServerTests.Viewer viewer) : IClassFixture<ViewServerTests.Viewer>
{
    // In milliseconds. Only a hang takes this long.
    private const int Patience = 25_000;

    [Theory]
    [InlineData("GET /TOKEN/", "Host: 127.0.0.1:PORT", 200)]
    [InlineData("GET /TOKEN/files/0/picture", "Host: localhost:PORT", 200)]
    [InlineData("GET /TOKEN/files/0/picture", "Host: other.example:PORT", 403)]
    [InlineData("GET /TOKEN/files/0/picture", "Accept: */*", 403)]
    [InlineData("POST /TOKEN/dropped/picture", "Host: 127.0.0.1:PORT\r\nOrigin: http://other.example", 403)]
    [InlineData("POST /TOKEN/dropped/picture", "Host: 127.0.0.1:PORT\r\nContent-Length: 9999999999", 422)]
    [InlineData("GET /TOKEN/files/1/picture", "Host: 127.0.0.1:PORT", 404)]
    [InlineData("GET /TOKEN/files/0/original", "Host: 127.0.0.1:PORT", 404)]
    [InlineData("GET /TOKEN/private.omk", "Host: 127.0.0.1:PORT", 404)]
    [InlineData("GET /TOKEN/viewer/../private.omk", "Host: 127.0.0.1:PORT", 404)]
    [InlineData("GET /", "Host: 127.0.0.1:PORT", 403)]
    [InlineData("GET /files/0/picture", "Host: 127.0.0.1:PORT", 403)]
    [InlineData("GET /0123456789abcdef0123456789abcdef/files", "Host: 127.0.0.1:PORT", 403)]
    [InlineData("POST /dropped/picture", "Host: 127.0.0.1:PORT\r\nContent-Length: 0", 403)]
    [InlineData("GET", "Host: 127.0.0.1:PORT", 400)]
    public void Only_the_named_files_are_served_and_only_to_the_viewer(string request, string headers, int status)
    {
        string head = $"{request} HTTP/1.1\r\n{headers}\r\n\r\n"
            .Replace("PORT", $"{viewer.Address.Port}", StringComparison.Ordinal)
            .Replace("/TOKEN/", viewer.Address.AbsolutePath, StringComparison.Ordinal);
        using TcpClient client = Send(viewer.Address, head);
        string answer = Answer(client);
        Assert.StartsWith($"HTTP/1.1 {status} ", answer, StringComparison.Ordinal);
        Assert.DoesNotContain(viewer.Address.AbsolutePath.Trim('/'), answer, StringComparison.Ordinal);
    }

    [Fact]
    public void The_address_for_a_command_line_leads_to_the_real_one_once()
    {
        using var server = new LoopbackServer(0, _ => Response.NotFound);
        server.ServeAsync();
        Assert.Matches("^/[0-9a-f]{32}/$", server.Address.AbsolutePath);
        Assert.Distinct([server.Address.AbsolutePath, server.Invitation.AbsolutePath, viewer.Address.AbsolutePath]);
        using TcpClient first = Get(server.Invitation);
        Assert.Contains($"\r\nLocation: {server.Address}\r\n", Answer(first), StringComparison.Ordinal);
        using TcpClient second = Get(server.Invitation);
        Assert.StartsWith("HTTP/1.1 403 ", Answer(second), StringComparison.Ordinal);
    }

    [Fact]
    public void A_connection_beyond_the_bound_waits_its_turn()
    {
        using SemaphoreSlim entered = new(0), released = new(0);
        using var server = new LoopbackServer(0, _ =>
        {
            entered.Release();
            released.Wait();
            return Response.Text("done");
        });
        server.ServeAsync();
        TcpClient[] clients = [.. Enumerable.Range(0, LoopbackServer.MaxConnections + 3).Select(_ => Get(server.Address))];
        for (int i = 0; i < LoopbackServer.MaxConnections; i++)
            Assert.True(entered.Wait(Patience));
        Assert.False(entered.Wait(200));
        released.Release(clients.Length);
        Assert.All(clients, client => Assert.EndsWith("done", Answer(client), StringComparison.Ordinal));
    }

    [Fact]
    public void Connections_that_never_finish_a_request_do_not_shut_the_viewer_out()
    {
        TcpClient[] idle = [.. Enumerable.Range(0, LoopbackServer.MaxConnections).Select(_ => Send(viewer.Address, "GET"))];
        using TcpClient client = Get(viewer.Address);
        Assert.StartsWith("HTTP/1.1 200 ", Answer(client), StringComparison.Ordinal);
        Array.ForEach(idle, each => each.Dispose());
    }

    [Fact]
    public void A_dropped_file_that_arrives_with_its_head_is_answered()
    {
        string request = $"POST {viewer.Address.AbsolutePath}dropped/bytes HTTP/1.1\r\nHost: {viewer.Address.Authority}\r\n"
            + "Content-Length: 3\r\n\r\nomk";
        using TcpClient client = Send(viewer.Address, request);
        Assert.EndsWith("\r\n\r\n3", Answer(client), StringComparison.Ordinal);
    }

    [Fact]
    public void The_server_listens_on_loopback_alone()
    {
        var listeners = System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners, listener => listener.Port == viewer.Address.Port).Address);
    }

    [Fact]
    public void A_missing_file_or_a_port_in_use_is_refused_at_once()
    {
        viewer.Box.Run("view ./missing.omk --no-open").Failed(1, "missing.omk");
        viewer.Box.Run($"view ./a.omk --no-open --port {viewer.Address.Port}").Failed(1, $"port {viewer.Address.Port}");
    }

    private static TcpClient Get(Uri address) =>
        Send(address, $"GET {address.AbsolutePath} HTTP/1.1\r\nHost: {address.Authority}\r\n\r\n");

    private static TcpClient Send(Uri server, string request)
    {
        var client = new TcpClient { ReceiveTimeout = Patience };
        client.Connect(IPAddress.Loopback, server.Port);
        client.GetStream().Write(Encoding.ASCII.GetBytes(request));
        return client;
    }

    private static string Answer(TcpClient client)
    {
        using var reader = new StreamReader(client.GetStream());
        return reader.ReadToEnd();
    }

    public sealed class Viewer : IDisposable
    {
        private readonly System.Diagnostics.Process _process;

        public Viewer()
        {
            Box.Write("a.omk", Sandbox.Lossless(Sandbox.Photo()));
            Box.Write("private.omk", Box.Read("a.omk"));
            _process = Box.Start(["view", "a.omk", "--no-open"]);
            Address = new Uri(_process.StandardOutput.ReadLine());
        }

        public Uri Address { get; }

        internal Sandbox Box { get; } = new();

        public void Dispose()
        {
            _process.Kill();
            _process.WaitForExit();
            _process.Dispose();
            Box.Dispose();
        }
    }
}

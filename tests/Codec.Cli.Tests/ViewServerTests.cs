using System.Net;
using System.Net.Sockets;
using System.Text;

namespace OmegaK.Cli.Tests;

public sealed class ViewServerTests(ViewServerTests.Viewer viewer) : IClassFixture<ViewServerTests.Viewer>
{
    [Theory]
    [InlineData("GET /", "Host: 127.0.0.1:PORT", 200)]
    [InlineData("GET /files/0/picture", "Host: localhost:PORT", 200)]
    [InlineData("GET /files/0/picture", "Host: other.example:PORT", 403)]
    [InlineData("GET /files/0/picture", "Accept: */*", 403)]
    [InlineData("POST /dropped/picture", "Host: 127.0.0.1:PORT\r\nOrigin: http://other.example", 403)]
    [InlineData("POST /dropped/picture", "Host: 127.0.0.1:PORT\r\nContent-Length: 9999999999", 422)]
    [InlineData("GET /files/1/picture", "Host: 127.0.0.1:PORT", 404)]
    [InlineData("GET /files/0/original", "Host: 127.0.0.1:PORT", 404)]
    [InlineData("GET /private.omk", "Host: 127.0.0.1:PORT", 404)]
    [InlineData("GET /viewer/../private.omk", "Host: 127.0.0.1:PORT", 404)]
    [InlineData("GET", "Host: 127.0.0.1:PORT", 400)]
    public void Only_the_named_files_are_served_and_only_to_the_viewer(string request, string headers, int status)
    {
        using var client = new TcpClient();
        client.Connect(IPAddress.Loopback, viewer.Address.Port);
        string head = $"{request} HTTP/1.1\r\n{headers}\r\n\r\n"
            .Replace("PORT", $"{viewer.Address.Port}", StringComparison.Ordinal);
        client.GetStream().Write(Encoding.ASCII.GetBytes(head));
        Assert.StartsWith($"HTTP/1.1 {status} ", new StreamReader(client.GetStream()).ReadLine(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_dropped_file_that_arrives_with_its_head_is_answered()
    {
        using var client = new TcpClient();
        client.Connect(IPAddress.Loopback, viewer.Address.Port);
        string request = $"POST /dropped/bytes HTTP/1.1\r\nHost: {viewer.Address.Authority}\r\nContent-Length: 3\r\n\r\nomk";
        client.GetStream().Write(Encoding.ASCII.GetBytes(request));
        Assert.EndsWith("\r\n\r\n3", new StreamReader(client.GetStream()).ReadToEnd(), StringComparison.Ordinal);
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

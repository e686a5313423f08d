using System.Net;
using System.Net.Sockets;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Viewer;

/// <summary>A web server that only this machine can reach, and that answers only pages of its own.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private const int TimeoutMilliseconds = 30_000;

    private readonly TcpListener _listener;
    private readonly Func<Request, Response> _answer;
    private readonly string[] _hosts;

    /// <summary>Listens on <paramref name="port"/>, or on any free one for 0.</summary>
    public LoopbackServer(int port, Func<Request, Response> answer)
    {
        _answer = answer;
        _listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            _listener.Start();
        }
        catch (SocketException exception)
        {
            _listener.Dispose();
            throw CommandException.BadData($"port {port}", exception.Message.ToLowerInvariant());
        }

        Address = new Uri($"http://{_listener.LocalEndpoint}/");
        _hosts = [Address.Authority, new UriBuilder(Address) { Host = "localhost" }.Uri.Authority];
    }

    public Uri Address { get; }

    /// <summary>Answers requests until the server is disposed.</summary>
    public async Task ServeAsync()
    {
        try
        {
            while (true)
            {
                var client = await _listener.AcceptTcpClientAsync();

                // A browser opens connections ahead of need, so each gets a thread that can afford to wait.
                new Thread(() => Converse(client)) { IsBackground = true }.Start();
            }
        }
        catch (Exception exception) when (
            exception is ObjectDisposedException or SocketException { SocketErrorCode: SocketError.OperationAborted })
        {
            // Disposed.
        }
    }

    public void Dispose() => _listener.Dispose();

    private void Converse(TcpClient client)
    {
        try
        {
            client.ReceiveTimeout = client.SendTimeout = TimeoutMilliseconds;
            var connection = client.GetStream();
            var request = Request.Read(new BufferedStream(connection));
            Answer(request).Write(connection, withBody: request?.Method != "HEAD");
        }
        catch (Exception exception) when (exception is IOException or SocketException or InvalidOperationException)
        {
            // The browser went away.
        }
        finally
        {
            client.Dispose();
        }
    }

    private Response Answer(Request? request)
    {
        if (request is null)
            return Response.Text("bad request", HttpStatusCode.BadRequest);

        // Another site's name can be made to resolve to this machine, but its pages then send that name.
        string? host = request.Headers.GetValueOrDefault("Host"), origin = request.Headers.GetValueOrDefault("Origin");
        if (!_hosts.Contains(host, StringComparer.OrdinalIgnoreCase) || (origin is not null && origin != $"http://{host}"))
            return Response.Text($"this server answers only at {Address}", HttpStatusCode.Forbidden);
        try
        {
            return _answer(request);
        }
        catch (Exception exception)
        {
            return Response.Text(CommandException.From(exception).Message, HttpStatusCode.UnprocessableContent);
        }
    }
}

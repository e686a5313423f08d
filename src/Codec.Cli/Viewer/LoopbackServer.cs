using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Viewer;

/// <summary>
/// A web server that only this machine can reach, and that answers only pages of its own. Every path starts with a random token,
/// which keeps the machine's other users out.
/// </summary>
internal sealed class LoopbackServer : IDisposable
{
    /// <summary>A browser opens six. Any more wait their turn in the system's queue.</summary>
    public const int MaxConnections = 16;

    // A stranger can hold a connection only until its head is due. A request with the token may pause for longer.
    private const int HeadMilliseconds = 5_000, TimeoutMilliseconds = 30_000;

    private readonly TcpListener _listener;
    private readonly Func<Request, Response> _answer;
    private readonly string[] _hosts;
    private bool _isInvitationUsed;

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

        Uri Secret() => new($"http://{_listener.LocalEndpoint}/{RandomNumberGenerator.GetHexString(32, lowercase: true)}/");
        (Address, Invitation) = (Secret(), Secret());
        _hosts = [Address.Authority, new UriBuilder(Address) { Host = "localhost" }.Uri.Authority];
    }

    public Uri Address { get; }

    /// <summary>Leads to <see cref="Address"/> once. It is for a browser's command line, which other users can read.</summary>
    public Uri Invitation { get; }

    /// <summary>Answers requests until the server is disposed.</summary>
    public Task ServeAsync() => Task.WhenAny(Enumerable.Range(0, MaxConnections).Select(_ => ServeInTurnAsync())).Unwrap();

    public void Dispose() => _listener.Dispose();

    /// <summary>Takes the same time however much of the token is right.</summary>
    private static bool IsUnder(Uri secret, string path) => CryptographicOperations.FixedTimeEquals(
        MemoryMarshal.AsBytes(secret.AbsolutePath.AsSpan()),
        MemoryMarshal.AsBytes(path.AsSpan(0, Math.Min(path.Length, secret.AbsolutePath.Length))));

    private async Task ServeInTurnAsync()
    {
        try
        {
            while (true)
            {
                var client = await _listener.AcceptTcpClientAsync();

                // A browser opens connections ahead of need, so each gets a thread that can afford to wait.
                await Task.Factory.StartNew(
                    () => Converse(client), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
        }
        catch (Exception exception) when (
            exception is InvalidOperationException or SocketException { SocketErrorCode: SocketError.OperationAborted })
        {
            // Disposed.
        }
    }

    private void Converse(TcpClient client)
    {
        try
        {
            client.ReceiveTimeout = client.SendTimeout = TimeoutMilliseconds;
            var connection = client.GetStream();
            Request? request;
            using (new Timer(_ => client.Dispose(), null, HeadMilliseconds, Timeout.Infinite))
                request = Request.Read(new BufferedStream(connection));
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
            return Response.Text($"this server answers only at {Address.Authority}", HttpStatusCode.Forbidden);
        if (IsUnder(Invitation, request.Path) && !Interlocked.Exchange(ref _isInvitationUsed, true))
            return Response.Text("", HttpStatusCode.SeeOther) with { Location = Address };
        if (!IsUnder(Address, request.Path))
            return Response.Text("open the whole address that omk view printed", HttpStatusCode.Forbidden);
        try
        {
            return _answer(request with { Path = request.Path[(Address.AbsolutePath.Length - 1)..] });
        }
        catch (Exception exception)
        {
            return Response.Text(CommandException.From(exception).Message, HttpStatusCode.UnprocessableContent);
        }
    }
}

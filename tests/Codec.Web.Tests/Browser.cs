using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;

namespace OmegaK.Web.Tests;

/// <summary>One tab of headless Chromium, driven through the DevTools protocol.</summary>
public sealed class Browser : IAsyncLifetime, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly DirectoryInfo _profile = Directory.CreateTempSubdirectory("omk-browser-");
    private readonly ClientWebSocket _socket = new();
    private Process _process;
    private string _session;
    private int _lastId;

    /// <summary>The program that CHROMIUM names, or the first that PATH has. Null if there is none.</summary>
    public static string Program { get; } = Environment.GetEnvironmentVariable("CHROMIUM") ?? (
        from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
        from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public async Task InitializeAsync()
    {
        if (Program is null)
            return;
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--remote-debugging-port=0", $"--user-data-dir={_profile.FullName}",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=1000,700",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        var address = new TaskCompletionSource<Uri>();
        _process = Process.Start(new ProcessStartInfo(Program, arguments) { RedirectStandardError = true });
        _process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data?.Split("DevTools listening on ") is [_, var url])
                address.TrySetResult(new Uri(url));
        };
        _process.BeginErrorReadLine();
        await _socket.ConnectAsync(await address.Task.WaitAsync(Patience), CancellationToken.None);
        var targetId = (await Send("Target.createTarget", new { url = "about:blank" })).GetProperty("targetId");
        _session = (await Send("Target.attachToTarget", new { targetId, flatten = true })).GetProperty("sessionId").GetString();
    }

    public Task Open(Uri address) => Send("Page.navigate", new { url = address });

    /// <summary>The value of a JavaScript expression, awaited if it is a promise.</summary>
    public async Task<JsonElement> Evaluate(string expression)
    {
        var answer = await Send("Runtime.evaluate", new { expression, awaitPromise = true, returnByValue = true });
        Assert.False(answer.TryGetProperty("exceptionDetails", out var exception), exception.ToString());
        return answer.GetProperty("result").TryGetProperty("value", out var value) ? value : default;
    }

    /// <summary>Waits until an expression is neither false, zero, empty nor an error, and returns it as text.</summary>
    public async Task<string> Until(string expression) => (await Evaluate($$"""
        new Promise(resolve => setInterval(() => { const value = {{expression}}; if (value) resolve(String(value)); }, 20))
        """)).GetString();

    /// <summary>Waits for an image to show, and returns its RGBA pixels.</summary>
    public async Task<byte[]> PixelsOf(string selector)
    {
        // An early stage may be replaced while it is being read, so it counts only where it is asked for.
        if (!selector.Contains("data-omk-partial", StringComparison.Ordinal))
            selector += ":not([data-omk-partial])";
        await Until($"document.querySelector('{selector}')?.naturalWidth && document.querySelector('{selector}').complete");
        return (await Evaluate($$"""
            (async image => {
              const bitmap = await createImageBitmap(image);
              const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
              context.drawImage(bitmap, 0, 0);
              const { data } = context.getImageData(0, 0, bitmap.width, bitmap.height);
              return btoa(Array.from(data, v => String.fromCharCode(v)).join(''));
            })(document.querySelector('{{selector}}'))
            """)).GetBytesFromBase64();
    }

    public async Task<JsonElement> Send(string method, object parameters)
    {
        using var timeout = new CancellationTokenSource(Patience);
        var request = new Dictionary<string, object> { ["id"] = ++_lastId, ["method"] = method, ["params"] = parameters };
        if (_session is not null)
            request["sessionId"] = _session;
        await _socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(request), WebSocketMessageType.Text, true, timeout.Token);
        while (true)
        {
            using var message = WebSocketStream.CreateReadableMessageStream(_socket);
            var answer = await JsonSerializer.DeserializeAsync<JsonElement>(message, cancellationToken: timeout.Token);
            if (answer.TryGetProperty("id", out var id) && id.GetInt32() == _lastId)
                return answer.TryGetProperty("result", out var result) ? result : throw new IOException($"{answer}");
        }
    }

    public async Task DisposeAsync()
    {
        if (_process is null)
            return;
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
    }

    public void Dispose()
    {
        _socket.Dispose();
        _process?.Dispose();
        _profile.Delete(recursive: true);
    }
}

/// <summary>A test that is skipped where there is no Chromium, except in CI, where that is a failure.</summary>
internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = Browser.Program is null && Environment.GetEnvironmentVariable("CI") is null ? "needs Chromium on PATH" : null;
}

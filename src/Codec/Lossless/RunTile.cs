using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>Some pixels, in raster order, that repeat those a distance before them. The default is one new pixel.</summary>
internal readonly record struct PixelRun(int Distance, int Length);

/// <summary>
/// Codes a tile as runs of copied pixels, and the new pixels between them. A drawing takes more bytes than with
/// <see cref="Repeats"/>, but a copied pixel takes next to no time.
/// </summary>
internal sealed class RunTile(TileSamples tile)
{
    /// <summary>So many distances are known, and named by their number.</summary>
    public const int Known = 4;

    // What a step was: a run at one of the known distances, a run at another, or a new pixel.
    private const int Stated = Known, NewPixel = Known + 1, Steps = Known + 2;

    // Errors are told apart by whether the one before was zero, small or large.
    private const int Sizes = 3, SmallError = 4;

    private readonly AdaptiveBit[] _isNew = new AdaptiveBit[Steps], _isKnown = new AdaptiveBit[Steps * Known];
    private readonly AdaptiveBit[] _isAlike = new AdaptiveBit[4];
    private readonly AdaptiveNumber[] _lengths = Numbers(Stated + 1), _errors = Numbers(tile.Channels * Sizes);
    private readonly AdaptiveNumber _up = new(), _across = new();

    // The last distance that was neither of a neighbour, in each column and anywhere.
    private readonly int[] _distanceAt = new int[tile.Width];
    private int _lastDistance;

    // One more than the last new pixel whose first sample had each low byte.
    private readonly int[] _alike = new int[256];
    private int _step = NewPixel, _wereAlike, _firstError, _x;

    /// <summary>The next pixel.</summary>
    public int Position { get; private set; }

    public int Remaining => tile.Width * tile.Height - Position;

    public static TileSamples Decode(byte[] chunk, PictureInfo info, ushort[] buffer, CancellationToken cancellation)
    {
        var tile = new TileSamples(info.Width, info.Height, info.Channels, info.BitDepth, buffer);
        var decoder = new RangeDecoder(chunk);
        for (var runs = new RunTile(tile); runs.Remaining > 0; runs.Code(ref decoder, default))
            cancellation.ThrowIfCancellationRequested();
        return tile;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int KnownDistance(int number) => number switch { 0 => tile.Width, 1 => 1, 2 => _distanceAt[_x], _ => _lastDistance };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Code<TCoder>(ref TCoder coder, PixelRun run) where TCoder : struct, ISymbolCoder
    {
        int length = 1;
        if (_isNew[_step].Code(ref coder, run.Length == 0))
        {
            _step = NewPixel;
            CodePixel(ref coder);
        }
        else
        {
            int distance = CodeDistance(ref coder, run.Distance);
            length = _lengths[_step].Code(ref coder, run.Length - 1) + 1;
            if (distance < 1 || distance > Position || length > Remaining)
                throw new OmkException("the coded data is damaged: a run leaves its tile");
            if (_step > 1)
                _distanceAt.AsSpan(_x, Math.Min(length, tile.Width - _x)).Fill(_lastDistance = distance);
            if (typeof(TCoder) == typeof(RangeDecoder))
                Copy(Position * tile.Channels, distance * tile.Channels, length * tile.Channels);
        }

        (Position, _x) = (Position + length, _x + length < tile.Width ? _x + length : (_x + length) % tile.Width);
    }

    private static AdaptiveNumber[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => new AdaptiveNumber())];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CodeDistance<TCoder>(ref TCoder coder, int distance) where TCoder : struct, ISymbolCoder
    {
        int contexts = _step * Known;
        for (_step = 0; _step < Known; _step++)
        {
            if (_isKnown[contexts + _step].Code(ref coder, distance == KnownDistance(_step)))
                return KnownDistance(_step);
        }

        // More rows than a tile has are refused either way, and might overflow.
        int up = Math.Min(_up.Code(ref coder, (distance + tile.Width / 2) / tile.Width), 1 << 20);
        return up * tile.Width + _across.CodeSigned(ref coder, distance - up * tile.Width);
    }

    // A run may overlap its source. What has been copied is then a source too, so each piece is twice the one before.
    private void Copy(int to, int distance, int count)
    {
        for (int from = to - distance, end = to + count; to < end; to += to - from)
            tile.Values.AsSpan(from, Math.Min(to - from, end - to)).CopyTo(tile.Values.AsSpan(to));
    }

    /// <summary>Text has few colours, so the first sample often tells the rest. If not, they err much alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CodePixel<TCoder>(ref TCoder coder) where TCoder : struct, ISymbolCoder
    {
        int channels = tile.Channels, start = Position * channels, mask = (1 << tile.BitDepth) - 1;
        Span<ushort> pixel = tile.Values.AsSpan(start, channels);
        for (int channel = 0, error = _firstError, miss = 0; channel < pixel.Length; channel++)
        {
            if (channel == 1 && CodeAlike(ref coder, pixel))
                return;
            int plain = Predict(start + channel), guess = plain + (channel < 3 && channels > 2 ? miss : 0);
            AdaptiveNumber errors = _errors[channel * Sizes + (error == 0 ? 0 : Math.Abs(error) <= SmallError ? 1 : 2)];
            error = errors.CodeSigned(ref coder, ((pixel[channel] - guess + mask / 2) & mask) - mask / 2);
            pixel[channel] = (ushort)((guess + error) & mask);
            (miss, _firstError) = (pixel[channel] - plain, channel == 0 ? error : _firstError);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CodeAlike<TCoder>(ref TCoder coder, Span<ushort> pixel) where TCoder : struct, ISymbolCoder
    {
        (int earlier, _alike[(byte)pixel[0]]) = (_alike[(byte)pixel[0]] - 1, Position + 1);
        if (earlier < 0)
            return false;
        Span<ushort> rest = tile.Values.AsSpan(earlier * pixel.Length + 1, pixel.Length - 1);
        bool isAlike = _isAlike[_wereAlike].Code(ref coder, rest.SequenceEqual(pixel[1..]));
        _wereAlike = (2 * _wereAlike + (isAlike ? 1 : 0)) & 3;
        for (int i = 0; i < rest.Length && isAlike; i++)
            pixel[1 + i] = rest[i];
        return isAlike;
    }

    /// <summary>The median of the left sample, the upper one, and the plane through those and the corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Predict(int sample)
    {
        (ushort[] values, int step) = (tile.Values, tile.Channels);
        int above = sample - tile.Width * step, left = sample < step ? 0 : values[sample - step];
        if (above < step)
            return left;
        int upper = values[above], low = Math.Min(left, upper);
        return low + Branchless.Clamp(left + upper - values[above - step] - low, Branchless.Abs(left - upper));
    }
}

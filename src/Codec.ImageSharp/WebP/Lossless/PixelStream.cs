using System.Numerics;

namespace OmegaK.ImageSharp.WebP.Lossless;

/// <summary>An entropy-coded image of ARGB pixels. Each is a literal, a recent colour, or a copy of an earlier one.</summary>
internal sealed class PixelStream
{
    private const int Literals = 256, LengthCodes = 24, DistanceCodes = 40, MaxCacheBits = 11;
    private const int Green = 0, Red = 1, Blue = 2, Alpha = 3, Distance = 4;
    private const uint CacheHash = 0x1E35A7BD;

    // No copy reaches further back, so no more pixels are kept.
    private const int MaxDistance = 1 << (DistanceCodes / 2);

    // The first distances stand for these steps to the left and up, from the nearest.
    private static readonly (int Left, int Up)[] Neighbours =
    [
        .. from up in Enumerable.Range(0, 8)
           from left in Enumerable.Range(-7, 16)
           where up > 0 || left > 0
           orderby left * left + up * up, Math.Abs(left), -left
           select (left, up),
    ];

    private readonly WebPBits _bits;
    private readonly int _width, _count, _cacheShift;
    private readonly uint[] _cache = [], _recent;
    private readonly BlockImage? _groupMap;
    private readonly PrefixCode[][] _groups;
    private int _position, _copying, _distance;

    /// <param name="isMain">Whether this is the picture itself, whose blocks may each name their own group of codes.</param>
    public PixelStream(WebPBits bits, int width, int height, bool isMain)
    {
        (_bits, _width, _count) = (bits, width, width * height);
        if (bits.ReadFlag())
        {
            int cacheBits = bits.Read(4);
            if (cacheBits is < 1 or > MaxCacheBits)
                throw bits.Source.Undecodable();
            (_cache, _cacheShift) = (new uint[1 << cacheBits], 32 - cacheBits);
        }
        _groupMap = isMain && bits.ReadFlag() ? new BlockImage(bits, width, height) : null;
        _groups = new PrefixCode[1 + (_groupMap?.Pixels.Max(GroupOf) ?? 0)][];
        int[] alphabets = [Literals + LengthCodes + _cache.Length, Literals, Literals, Literals, DistanceCodes];
        for (int group = 0; group < _groups.Length; group++)
            _groups[group] = Array.ConvertAll(alphabets, alphabet => PrefixCode.Read(bits, alphabet));
        _recent = Allocate(bits, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(_count, MaxDistance)));
    }

    /// <summary>Reads one of the small images that say how the picture is coded.</summary>
    public static uint[] ReadWhole(WebPBits bits, int width, int height)
    {
        var stream = new PixelStream(bits, width, height, isMain: false);
        uint[] pixels = Allocate(bits, width * height);
        for (int y = 0; y < height; y++)
            stream.ReadRow(y, pixels.AsSpan(y * width));
        return pixels;
    }

    public void ReadRow(int y, Span<uint> row)
    {
        uint[] recent = _recent;
        for (int x = 0, mask = recent.Length - 1; x < _width; x++, _position++)
        {
            uint pixel = 0;
            if (_copying > 0 || !TryReadPixel(_groups[GroupOf(_groupMap?[x, y] ?? 0)], out pixel))
                (pixel, _copying) = (recent[(_position - _distance) & mask], _copying - 1);
            row[x] = recent[_position & mask] = pixel;
            if (_cache.Length > 0)
                _cache[(pixel * CacheHash) >> _cacheShift] = pixel;
        }
    }

    private static int GroupOf(uint pixel) => (ushort)(pixel >> 8);

    private static uint[] Allocate(WebPBits bits, int pixels)
    {
        bits.Source.Memory.Take((long)pixels * sizeof(uint), "the WebP's pixels");
        return new uint[pixels];
    }

    /// <returns>False where a copy starts instead.</returns>
    private bool TryReadPixel(PrefixCode[] codes, out uint pixel)
    {
        int green = codes[Green].ReadSymbol(_bits);
        if (green < Literals)
        {
            int red = codes[Red].ReadSymbol(_bits), blue = codes[Blue].ReadSymbol(_bits);
            pixel = (uint)(codes[Alpha].ReadSymbol(_bits) << 24 | red << 16 | green << 8 | blue);
            return true;
        }
        if (green >= Literals + LengthCodes)
        {
            pixel = _cache[green - Literals - LengthCodes];
            return true;
        }

        (pixel, _copying) = (0, ReadNumber(green - Literals));
        int code = ReadNumber(codes[Distance].ReadSymbol(_bits));
        _distance = code > Neighbours.Length
            ? code - Neighbours.Length
            : Math.Max(Neighbours[code - 1].Left + Neighbours[code - 1].Up * _width, 1);
        return _distance <= _position && _copying <= _count - _position ? false : throw _bits.Source.Undecodable();
    }

    /// <summary>A symbol gives a number's size and its two leading bits. The others follow.</summary>
    private int ReadNumber(int symbol)
    {
        int rest = symbol / 2 - 1;
        return 1 + (rest < 1 ? symbol : ((2 + symbol % 2) << rest) + _bits.Read(rest));
    }
}

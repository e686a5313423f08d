using System.Buffers.Binary;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Tests.Lossless;

/// <summary>
/// The plain twin of every kernel that works on fronts: a decoder of mixed and fixed chunks that follows
/// docs/format-quick.md a sample at a time. What those chunks share with a serial one is the library's.
/// </summary>
internal sealed class PlainSkewedDecoder
{
    private const int Lanes = 16, Skew = 5;

    private readonly TileSamples _ranks;
    private readonly TileModel _model;
    private readonly Predictors _firstRow;
    private readonly Tap[] _taps;
    private readonly int[][]? _tables;
    private readonly int _symbols, _slotBits;
    private readonly Queue<byte> _words;
    private readonly uint[] _states = new uint[Lanes];
    private readonly int[] _misses = new int[Lanes];
    private readonly (int Sample, int Error)?[,,] _known;
    private readonly Dictionary<(int Channel, int Table, int Row), short[]> _logits = [];
    private readonly BinRemainder[] _remainders;
    private RangeDecoder _rest;
    private int _fronts;

    private PlainSkewedDecoder(RangeDecoder rest, TileSamples ranks, int[][]? tables, byte[] words)
    {
        (_rest, _ranks, _tables, _words) = (rest, ranks, tables, new(words));
        (_symbols, _slotBits) = tables is null ? (16, 15) : (64, 10);
        _model = TileModel.Code(ref _rest, ranks.Width, ranks.Height, ranks.Channels, given: null);
        (_firstRow, _taps) = (Predictors.FromTheLeft(ranks.Channels), Neighbourhood.Taps(ranks.Channels, 32));
        _known = new (int, int)?[ranks.Width, ranks.Height, ranks.Channels];
        _remainders = [.. Enumerable.Range(0, ranks.Channels).Select(_ => new BinRemainder(_symbols, ranks.BitDepth))];
        for (int lane = 0; lane < Lanes; lane++)
            _states[lane] = Word() | (Word() << 16);
    }

    public static TileSamples Decode(byte[] chunk, PictureInfo info, bool isFixed)
    {
        int second = 4 + BinaryPrimitives.ReadInt32LittleEndian(chunk);
        int third = second + 4 + BinaryPrimitives.ReadInt32LittleEndian(chunk.AsSpan(second));
        var rest = new RangeDecoder(chunk.AsMemory((second + 4)..third));
        var map = new ValueMap(new int[info.Channels][], info.BitDepth);
        map.Code(ref rest);
        var ranks = new TileSamples(info.Width, info.Height, map.CodedChannels.Length, map.RankBits);
        var decoder = new PlainSkewedDecoder(rest, ranks, isFixed ? ReadTables(chunk[4..second]) : null, chunk[third..]);
        for (int top = 0; top < info.Height; top += Lanes)
        {
            for (int step = 0; step < info.Width + Skew * (Lanes - 1); step++)
                decoder.ReadStep(step, top);
        }

        var tile = new TileSamples(info.Width, info.Height, info.Channels, info.BitDepth);
        map.FromRanks(ranks, tile);
        return tile;
    }

    private static int[][] ReadTables(byte[] stream)
    {
        var decoder = new RangeDecoder(stream);
        AdaptiveNumber[] numbers = [.. Enumerable.Range(0, 11).Select(_ => new AdaptiveNumber())];
        int[][] tables = [.. Enumerable.Range(0, 30).Select(_ => new int[64])];
        foreach (int[] sizes in tables)
        {
            for (int s = 0, left = 1024; left > 0; left -= sizes[s++])
                sizes[s] = s == 63 ? left : Math.Min(numbers[int.Log2(s == 0 ? 1 : sizes[s - 1] + 1)].Code(ref decoder, 0), left);
        }

        return tables;
    }

    private static short Limit(int value) => (short)Math.Clamp(value, short.MinValue, short.MaxValue);

    private static int Scale(int a, int b) => (a * b + 16384) >> 15;

    private uint Word() => _words.Dequeue() | ((uint)_words.Dequeue() << 8);

    private (int Sample, int Error) At(int x, int y, int c, int ownRow) => (x < 0
        ? y + x < 0 ? null : _known[0, y + x, c]
        : x >= _ranks.Width && ownRow == 0 ? null : _known[Math.Min(x, _ranks.Width - 1), Math.Max(y, 0), c])
        ?? (1 << (_ranks.BitDepth - 1), 0);

    private void ReadStep(int step, int top)
    {
        (int Lane, int X, int Y)[] pixels = [.. Enumerable.Range(0, Lanes)
            .Select(lane => (lane, x: step - Skew * lane, y: top + lane))
            .Where(pixel => pixel.x >= 0 && pixel.x < _ranks.Width && pixel.y < _ranks.Height)];
        foreach ((int lane, int x, int y) in pixels)
        {
            if (x % 8 == 0 && y % 8 == 0)
                _model.Labels.Code(ref _rest, _model.Labels.BlockAt(x, y), 0, _model.Predictors.Count);
            _misses[lane] = x == 0 ? 0 : _misses[lane];
        }

        for (int c = 0; c < _ranks.Channels && pixels.Length > 0; c++)
        {
            // Every lane reads its symbol before any learns.
            Action[] rests = [.. pixels.Select(pixel => ReadSymbol(pixel.Lane, pixel.X, pixel.Y, c))];
            Array.ForEach(rests, rest => rest());
        }

        _fronts += pixels.Length > 0 ? 1 : 0;
    }

    private Action ReadSymbol(int lane, int x, int y, int c)
    {
        int label = _model.Labels.Labels[_model.Labels.BlockAt(x, y)], errorBits = Math.Min(4, 16 - _ranks.BitDepth);
        int sum = 0, spread = _model.Spreads[c].Floor;
        foreach (Tap tap in _taps[..^(_ranks.Channels - c)])
        {
            (int sample, int error) = At(x + tap.Dx, y + tap.Dy, tap.Channel, y);
            sum += sample * (y == 0 ? _firstRow[0, c] : _model.Predictors[label, c])[tap.Lane];
            spread += error * _model.Spreads[c].Weights[tap.Lane];
        }

        int prediction = Math.Clamp(sum, 0, ((1 << _ranks.BitDepth) - 1) * 1024), level = SpreadLevel.Of(spread >> errorBits);
        int k = Math.Max(level - (_tables is null ? 18 : 26), 0) >> 2, t = (prediction - ((1 << k) - 1) * 512) >> (7 + k);
        Func<int, int, short>[] rows = _tables is null ? Rows(x, y, c, label, level, k, t, _misses[lane]) : [];
        int[] shares = _tables is null ? Shares(rows) : [];
        int s = Read(lane, _tables?[2 * (level / 2 - 2 * k) + (t & 7) / 4] ?? [.. shares.Select(share => share + 1)]);
        return () =>
        {
            for (int j = 0, rate = 4096 + 12288 * 512 / (512 + _fronts); j < shares.Length; j++)
            {
                int change = (Scale((j == s ? shares.Sum() : 0) - shares[j], rate) + 159 * _fronts % 256) >> 8;
                Array.ForEach(rows, row => row(j, change));
            }

            int value = _remainders[c].Code(ref _rest, 0, s, (t >> 3) + s - (_symbols / 2 - 1), k, level);
            _misses[lane] = Math.Clamp((8 * (s - 7) - (t & 7) + 15) >> 1, 0, 15);
            _known[x, y, c] = (value, Math.Min(Math.Abs(1024 * value - prediction) >> (10 - errorBits), 32767));
            _ranks.Row(y)[x * _ranks.Channels + c] = (ushort)value;
        };
    }

    private int Read(int lane, int[] sizes)
    {
        int slot = (int)(_states[lane] % (1 << _slotBits)), s = 0;
        for (; s < sizes.Length - 1 && slot >= sizes[s]; s++)
            slot -= sizes[s];
        _states[lane] = (uint)sizes[s] * (_states[lane] >> _slotBits) + (uint)slot;
        if (_states[lane] < 65536)
            _states[lane] = (_states[lane] << 16) | Word();
        return s;
    }

    private static int[] Shares(Func<int, int, short>[] rows)
    {
        int[] logits = new int[16];
        for (int s = 0; s < 16; s++)
        {
            short Pair(int first) => Limit(rows[first](s, 0) + rows[first + 1](s, 0));
            logits[s] = Limit(Limit(Pair(0) + Pair(2)) + Limit(Pair(4) + rows[6](s, 0)));
        }

        int[] weights = [.. logits.Select(logit => logits.Max() - logit)
            .Select(gap => gap >= 15 * 1024 ? 0 : Scale(32767 - 16 * (gap % 1024), 32768 >> (gap / 1024)))];
        return [.. weights.Select(weight => Scale(weight, 32743 * 32768 / weights.Sum()))];
    }

    /// <summary>Each row adds a change to a symbol's logit, and returns the result.</summary>
    private Func<int, int, short>[] Rows(int x, int y, int c, int label, int level, int k, int t, int miss)
    {
        int S(int dx, int dy) => At(x + dx, y + dy, c, y).Sample;
        int G(int dx, int dy, int j) =>
            S(dx, dy) + (c == 0 ? 0 : At(x, y, j, y).Sample - At(x + dx, y + dy, j, y).Sample);
        int Place(int guess) => Math.Clamp((guess >> k) - (t >> 3) + 3, 0, 7);
        (int fifth, int sixth) = c switch
        {
            0 => (S(-1, 0) + S(0, -1) - S(-1, -1), 2 * S(0, -1) - S(0, -2)),
            1 => (S(-1, 0), S(0, -1)),
            _ => (G(-1, 0, c - 1), G(0, -1, c - 1)),
        };
        int[] clues =
        [
            8 * Place(G(-1, 0, 0)) + Place(G(0, -1, 0)), 8 * Place(G(-1, -1, 0)) + Place(G(1, -1, 0)),
            8 * Place(fifth) + Place(sixth), label, 8 * miss + (t & 7),
        ];
        int[] prior = SpreadLevel.Prior.AsSpan(16 * (8 * level + (t & 7)), 16).ToArray();
        short Narrow(int logit) => (short)(Math.Max(logit - prior.Max(), -1 << 20) >> 6);
        Func<int, int, short> Row(int table, int row, int first, Func<short[]> start)
        {
            short[] logits = _logits[(c, table, row)] = _logits.GetValueOrDefault((c, table, row)) ?? start();
            return (s, change) => logits[first + s] = Limit(logits[first + s] + change);
        }

        return
        [
            Row(0, 8 * level + (t & 7), 0, () => Array.ConvertAll(prior, Narrow)),
            .. clues.Select((clue, i) => Row(1 + i, 6 * clue + Math.Clamp((level - 6) >> 2, 0, 5), 0, () => new short[16])),
            Row(6, k, ((t >> 3) + 1) % 256, () => new short[271]),
        ];
    }
}

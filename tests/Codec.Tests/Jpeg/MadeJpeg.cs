using OmegaK.Codec.Jpeg;

namespace OmegaK.Codec.Tests.Jpeg;

/// <summary>
/// A JPEG of random coefficients, from a plain encoder that shares no code with the one under test. An odd one takes every
/// liberty that readers allow.
/// </summary>
internal sealed record MadeJpeg(int Seed = 1, int Width = 45, int Height = 37)
{
    /// <summary>For each component, 16 × blocks across + blocks down.</summary>
    public int[] Sampling { get; init; } = [0x22, 0x11, 0x11];

    public bool Progressive { get; init; }

    public int RestartInterval { get; init; }

    public bool Odd { get; init; }

    /// <summary>Whole segments, to follow the start marker.</summary>
    public byte[] Segments { get; init; } = [];

    public static MadeJpeg Any(int seed)
    {
        var random = new Random(seed);
        int components = random.GetItems([1, 3, 3, 4], 1)[0], most = random.Next(2, 5);
        return new MadeJpeg(seed, random.Next(1, 50), random.Next(1, 70))
        {
            Sampling = [.. Enumerable.Range(0, components).Select(_ => 16 * random.Next(1, most + 1) + random.Next(1, most + 1))],
            Progressive = random.Next(2) == 0,
            RestartInterval = random.Next(2) * random.Next(1, 12),
            Odd = random.Next(3) > 0,
        };
    }

    public static byte[] Segment(int marker, byte[] body) =>
        [0xFF, (byte)marker, (byte)((body.Length + 2) >> 8), (byte)(body.Length + 2), .. body];

    /// <summary>An EXIF segment with an orientation, and then any bytes.</summary>
    public static byte[] Exif(int orientation, byte[] rest = null) => Segment(0xE1,
    [
        .. "Exif\0\0MM\0*"u8, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, (byte)orientation, .. new byte[6], .. rest ?? [],
    ]);

    public byte[] ToBytes() => new Maker(this).Make();

    private sealed class Maker(MadeJpeg jpeg)
    {
        private readonly Random _random = new(jpeg.Seed);
        private readonly List<byte> _file = [0xFF, 0xD8, .. jpeg.Segments];
        private readonly Dictionary<(int, int, int), int[]> _blocks = [];
        private readonly List<int> _bits = [], _held = [];
        private int _run;

        public byte[] Make()
        {
            int[] all = [.. Enumerable.Range(0, jpeg.Sampling.Length)];
            _file.AddRange(Segment(0xDB, [0, .. Enumerable.Range(2, 64).Select(step => (byte)(step / 2))]));
            _file.AddRange(Segment(jpeg.Progressive ? 0xC2 : 0xC0,
            [
                8, (byte)(jpeg.Height >> 8), (byte)jpeg.Height, (byte)(jpeg.Width >> 8), (byte)jpeg.Width, (byte)all.Length,
                .. all.SelectMany(c => new[] { (byte)(c + 1), (byte)jpeg.Sampling[c], (byte)0 }),
            ]));

            // Symbols below 254 are their own codes, and the last two have nine bits.
            byte[] table = [0, 0, 0, 0, 0, 0, 0, 254, 2, 0, 0, 0, 0, 0, 0, 0, .. Enumerable.Range(0, 256).Select(s => (byte)s)];
            _file.AddRange(Segment(0xC4, [0x00, .. table, 0x10, .. table]));
            _file.AddRange(Segment(0xDD, [0, (byte)jpeg.RestartInterval]));
            int[][] groups = jpeg.Odd && _random.Next(2) == 0 ? [.. all.Chunk(_random.Next(1, 3))] : [all];
            if (jpeg.Progressive)
                WriteProgressive(all, groups);
            else
                Array.ForEach(groups, members => Scan(members, 0, 63, 0, refines: false));
            return [.. _file, 0xFF, 0xD9];
        }

        private bool Sometimes(int inEvery) => jpeg.Odd && _random.Next(inEvery) == 0;

        private void WriteProgressive(int[] all, int[][] groups)
        {
            int depth = _random.Next(4), split = _random.Next(1, 63), lowest = Sometimes(5) ? Math.Min(1, depth) : 0;
            for (int shift = depth; shift >= lowest; shift--)
            {
                Array.ForEach(groups, members => Scan(members, 0, 0, shift, shift < depth));
                foreach (int component in all)
                {
                    Scan([component], 1, split, shift, shift < depth);
                    Scan([component], split + 1, 63, shift, shift < depth);
                }
            }
        }

        private void Scan(int[] members, int first, int last, int shift, bool refines)
        {
            _file.AddRange(Segment(0xDA,
            [
                (byte)members.Length, .. members.SelectMany(c => new[] { (byte)(c + 1), (byte)0 }),
                (byte)first, (byte)last, (byte)((refines ? 16 * (shift + 1) : 0) + shift),
            ]));
            int[] predictions = new int[4];
            foreach ((int index, (int C, int X, int Y)[] unit) in Units(members).Index())
            {
                if (jpeg.RestartInterval > 0 && index > 0 && index % jpeg.RestartInterval == 0)
                {
                    EndInterval();
                    _file.AddRange([0xFF, (byte)(0xD0 + (index / jpeg.RestartInterval - 1) % 8)]);
                    predictions = new int[4];
                }

                foreach ((int C, int X, int Y) place in unit)
                {
                    int[] block = _blocks.TryGetValue(place, out int[] known) ? known : _blocks[place] = NewBlock();
                    if (first == 0 && refines)
                        Put(block[0] >> shift, 1);
                    else if (first == 0)
                        PutValue(0, -predictions[place.C] + (predictions[place.C] = block[0] >> shift));
                    if (last > 0)
                        PutAc([.. block[Math.Max(1, first)..(last + 1)].Select(value => value / (1 << shift))], refines);
                }
            }

            EndInterval();
            if (Sometimes(4))
                _file.AddRange([0xFF, 0xD5]);
        }

        private IEnumerable<(int, int, int)[]> Units(int[] members)
        {
            int across = 8 * jpeg.Sampling.Max(s => s / 16), down = 8 * jpeg.Sampling.Max(s => s % 16);
            (int h, int v) = members is [int lone] ? Math.DivRem(jpeg.Sampling[lone], 16) : (1, 1);
            return from y in Enumerable.Range(0, JpegFrame.DivideUp(jpeg.Height * v, down))
                   from x in Enumerable.Range(0, JpegFrame.DivideUp(jpeg.Width * h, across))
                   select members.Length == 1 ? [(members[0], x, y)] : members.SelectMany(c =>
                   {
                       (int wide, int high) = Math.DivRem(jpeg.Sampling[c], 16);
                       return Enumerable.Range(0, wide * high).Select(i => (c, x * wide + i % wide, y * high + i / wide));
                   }).ToArray();
        }

        private int[] NewBlock()
        {
            (int share, int size) = (_random.GetItems([0, 0, 0, 3, 3, 10, 30, 100], 1)[0], Sometimes(20) ? 1024 : 9);
            var ac = Enumerable.Range(1, 63).Select(_ => _random.Next(100) < share ? _random.Next(1 - size, size) : 0);
            return [_random.Next(-60, 60), .. ac];
        }

        private void PutAc(int[] values, bool refines)
        {
            bool IsOld(int value) => refines && Math.Abs(value) > 1;
            int lastNew = Array.FindLastIndex(values, value => value != 0 && !IsOld(value)), zeros = 0;
            bool spare = Sometimes(6), ended = false;
            if (lastNew >= 0 || spare || Sometimes(4))
                EndRun();
            List<int> further = [];
            foreach ((int k, int value) in values.Index())
            {
                if (IsOld(value))
                    further.Add(value & 1);
                ended = !IsOld(value) && (value != 0 || (++zeros == 16 && (k < lastNew || spare)));
                if (!ended)
                    continue;
                PutValue(Math.Min(zeros, 15), value);
                _bits.AddRange(further);
                (further, zeros) = ([], 0);
            }

            if (ended)
                return;
            if (spare && Sometimes(2))
            {
                // Sixteen zeros that run past the block's end.
                PutValue(15, 0);
                _bits.AddRange(further);
                return;
            }

            _run++;
            _held.AddRange(further);
            if (!jpeg.Progressive)
                EndRun();
        }

        private void EndRun()
        {
            if (_run == 0)
                return;
            Put(int.Log2(_run) << 4, 8);
            Put(_run, int.Log2(_run));
            _bits.AddRange(_held);
            _held.Clear();
            _run = 0;
        }

        private void EndInterval()
        {
            _run += _run > 0 && Sometimes(3) ? _random.Next(300) : 0;
            EndRun();
            while (_bits.Count % 8 != 0)
                _bits.Add(Sometimes(2) ? 0 : 1);
            foreach (byte value in _bits.Chunk(8).Select(bits => (byte)bits.Aggregate((sum, bit) => 2 * sum + bit)))
                _file.AddRange(value == 0xFF ? [0xFF, 0] : [value]);
            _bits.Clear();
            if (Sometimes(4))
                _file.AddRange(_random.GetItems<byte[]>([[0xFF], [7, 0xFF, 0], [0xFF, 0xFF, 0, 0xFF], new byte[9]], 1)[0]);
        }

        private void PutValue(int zeros, int value)
        {
            int size = value == 0 ? 0 : int.Log2(Math.Abs(value)) + 1;
            Put(16 * zeros + size, 8);
            Put(value < 0 ? value - 1 : value, size);
        }

        private void Put(int value, int count)
        {
            while (count-- > 0)
                _bits.Add(value >> count & 1);
        }
    }
}

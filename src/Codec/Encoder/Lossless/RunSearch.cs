using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>Writes a <see cref="RunTile"/>, and takes at each step the run that saves most.</summary>
internal sealed class RunSearch(TileSamples tile)
{
    // Earlier places are found by this many pixels from them on, and so many of the latest are tried.
    private const int KeyPixels = 3, Tries = 16;
    private const int HashBits = 16;

    // Roughly what each costs. A stated distance is charged more, since short known runs would do much of its work.
    private const int PixelBits = 8, KnownRunBits = 4, StatedRunBits = 40;

    private readonly RunTile _runs = new(tile);
    private readonly int[] _latest = new int[1 << HashBits];
    private readonly int[] _before = GC.AllocateUninitializedArray<int>(tile.Width * tile.Height);

    public byte[] Encode(CancellationToken cancellation)
    {
        var encoder = new RangeEncoder();
        for (; _runs.Remaining > 0; _runs.Code(ref encoder, Find()))
            cancellation.ThrowIfCancellationRequested();
        return encoder.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PixelRun Find()
    {
        (PixelRun best, int most, int position) = (default, 0, _runs.Position);
        for (int number = 0; number < RunTile.Known; number++)
            Try(_runs.KnownDistance(number), KnownRunBits + number, ref best, ref most);
        if (_runs.Remaining < KeyPixels)
            return best;

        // Only the first pixel of each step is remembered. That is where a later run would start too.
        ulong hash = 0;
        foreach (ushort sample in tile.Values.AsSpan(position * tile.Channels, KeyPixels * tile.Channels))
            hash = SeenTable.Mix(hash, sample);
        ref int latest = ref _latest[hash >> (64 - HashBits)];
        (_before[position], latest) = (latest, position);
        for (int tries = 0, earlier = _before[position]; tries < Tries && earlier > 0; tries++, earlier = _before[earlier])
            Try(position - earlier, StatedRunBits, ref best, ref most);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Try(int distance, int bits, ref PixelRun best, ref int most)
    {
        int length = Length(distance), saving = length * PixelBits - bits;
        if (saving > most)
            (best, most) = (new(distance, length), saving);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Length(int distance)
    {
        (ushort[] values, int start) = (tile.Values, _runs.Position * tile.Channels);
        int from = start - distance * tile.Channels;
        return distance == 0 || from < 0 || values[from] != values[start]
            ? 0
            : values.AsSpan(start).CommonPrefixLength(values.AsSpan(from)) / tile.Channels;
    }
}

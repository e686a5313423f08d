using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Picks the rows of a <see cref="BinMixer"/> for one channel, each by another clue to a front's samples.</summary>
internal sealed class ClueKernel(SkewedCanvas canvas, int channel)
{
    private const int Symbols = BinMixer.Symbols;

    // Most clues tell spreads apart only by the octave, up to those that need wider bins.
    private const int Octaves = 6, ClueSize = Octaves * Symbols, TableSize = 64 * ClueSize;

    // Where the tables start. The first is that of each level and fraction, and three go by pairs of guesses.
    private const int ByGuesses = 80 * 8 * Symbols, ByLabel = ByGuesses + 3 * TableSize;
    private const int ByMiss = ByLabel + TableSize, ByValue = ByMiss + 2 * TableSize;

    private readonly nint _west = canvas.Offset(-1, 0, 0), _north = canvas.Offset(0, -1, 0), _step = canvas.Offset(0, 0, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pick(BinMixer mixer)
    {
        Front front = canvas.Front;
        int reach = -2 * (int)_north, length = reach + (channel + 1) * (int)_step - SkewedCanvas.Room;
        ref int pixel = ref Unsafe.Add(ref MemoryMarshal.GetReference(canvas.Cells.AsSpan(canvas.Pixel - reach, length)), reach);
        for (int half = 0; half < LaneRow.Halves; half++, pixel = ref Unsafe.Add(ref pixel, LaneRow.Half))
        {
            Vector256<int> level = front.Level[half], binBits = front.BinBits[half];
            Vector256<int> centre = front.Eighths[half] >> 3, fraction = front.Eighths[half] & Vector256.Create(7);
            Vector256<int> octave = LaneRow.Clamp((level - Vector256.Create(6)) >> 2, 0, Octaves - 1) * Symbols;
            mixer.Pick(0, half, ((level << 3) + fraction) * Symbols);
            mixer.Pick(4, half, Row(ByLabel, front.Label[half], octave));
            mixer.Pick(5, half, Row(ByMiss, (front.Miss[half] << 3) + fraction, octave));

            // These rows overlap, so that each bin has one logit wherever the prediction falls: it learns the histogram.
            Vector256<int> bin = (centre + Vector256<int>.One) & Vector256.Create(255);
            mixer.Pick(6, half, Vector256.Create(ByValue) + (binBits << 9) + bin);

            ref int own = ref Unsafe.Add(ref pixel, channel * _step);
            Vector256<int> w = At(ref own, _west), n = At(ref own, _north), fifth = w, sixth = n;
            Vector256<int> nw = At(ref own, _north + _west), ne = At(ref own, _north - _west);
            if (channel == 0)
            {
                (fifth, sixth) = (w + n - nw, n + n - At(ref own, 2 * _north));
            }
            else
            {
                // A neighbour's guess is its sample plus the change in an earlier channel from there to here.
                ref int before = ref Unsafe.Add(ref own, -_step);
                if (channel > 1)
                    (fifth, sixth) = (w + Change(ref before, _west), n + Change(ref before, _north));
                (w, n) = (w + Change(ref pixel, _west), n + Change(ref pixel, _north));
                (nw, ne) = (nw + Change(ref pixel, _north + _west), ne + Change(ref pixel, _north - _west));
            }

            Vector256<int> grey = Vector256.Create(canvas.Grey), first = centre - Vector256.Create(3);
            mixer.Pick(1, half, Row(ByGuesses, Places(w + grey, n + grey, first, binBits), octave));
            mixer.Pick(2, half, Row(ByGuesses + TableSize, Places(nw + grey, ne + grey, first, binBits), octave));
            mixer.Pick(3, half, Row(ByGuesses + 2 * TableSize, Places(fifth + grey, sixth + grey, first, binBits), octave));
        }
    }

    /// <summary>Takes note of what the front's symbols missed their predictions by, which is a clue to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void NoteMisses(Front front)
    {
        for (int half = 0; half < LaneRow.Halves; half++)
        {
            Vector256<int> eighths = (front.Symbol[half] << 3) - (front.Eighths[half] & Vector256.Create(7));
            front.Miss[half] = LaneRow.Clamp((eighths + Vector256.Create(15 - 8 * 7)) >> 1, 0, 15) & front.IsInside[half];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> At(ref int cell, nint offset) => Vector256.LoadUnsafe(ref cell, (nuint)offset) >> 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Change(ref int cell, nint offset) => At(ref cell, 0) - At(ref cell, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Row(int table, Vector256<int> clue, Vector256<int> octave) =>
        clue * ClueSize + octave + Vector256.Create(table);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Places(Vector256<int> a, Vector256<int> b, Vector256<int> first, Vector256<int> binBits) =>
        (LaneRow.Clamp(LaneRow.ShiftDown(a, binBits) - first, 0, 7) << 3)
        + LaneRow.Clamp(LaneRow.ShiftDown(b, binBits) - first, 0, 7);
}

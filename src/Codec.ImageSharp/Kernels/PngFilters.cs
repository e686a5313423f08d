using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.ImageSharp.Kernels;

internal enum PngFilter : byte
{
    None,
    Sub,
    Up,
    Average,
    Paeth,
}

/// <summary>
/// PNG's row filters. Rows come from <see cref="NewRow"/>, whose margins spare the loops any case for the edges.
/// </summary>
internal static class PngFilters
{
    /// <summary>The bytes on each side of a row: zeros to its left, and room for a vector to its right.</summary>
    public const int Margin = 16;

    private interface IPredictor
    {
        static abstract Vector128<short> Predict(Vector128<short> left, Vector128<short> up, Vector128<short> corner);
    }

    public static byte[] NewRow(int length) => new byte[Margin + length + Margin];

    /// <summary>Turns residuals into samples, in place. <paramref name="step"/> is the bytes of a pixel, from 1 to 8.</summary>
    public static void Undo(PngFilter filter, byte[] row, byte[] above, int length, int step)
    {
        if (filter == PngFilter.None)
            return;
        if (!Vector128.IsHardwareAccelerated)
            UndoPlain(filter, row, above, length, step);
        else if (filter == PngFilter.Up)
            UndoUp(row, above, length);
        else if (filter == PngFilter.Sub)
            UndoByPixels<Sub>(row, above, length, step);
        else if (filter == PngFilter.Average)
            UndoByPixels<Average>(row, above, length, step);
        else
            UndoByPixels<Paeth>(row, above, length, step);
    }

    public static void UndoPlain(PngFilter filter, byte[] row, byte[] above, int length, int step)
    {
        for (int i = Margin; i < Margin + length; i++)
            row[i] += PredictPlain(filter, row[i - step], above[i], above[i - step]);
    }

    /// <summary>Writes a row's residuals under the Paeth filter to a third row.</summary>
    public static void ApplyPaeth(byte[] row, byte[] above, byte[] residuals, int length, int step)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            ApplyPaethPlain(row, above, residuals, length, step);
            return;
        }
        for (int i = Margin; i < Margin + length; i += Vector128<byte>.Count)
        {
            (Vector128<byte> left, Vector128<byte> up, Vector128<byte> corner) =
                (Vector128.Create(row, i - step), Vector128.Create(above, i), Vector128.Create(above, i - step));
            Vector128<byte> predicted = Vector128.Narrow(
                Paeth.Predict(Lower(left), Lower(up), Lower(corner)),
                Paeth.Predict(Upper(left), Upper(up), Upper(corner))).AsByte();
            (Vector128.Create(row, i) - predicted).CopyTo(residuals, i);
        }
    }

    public static void ApplyPaethPlain(byte[] row, byte[] above, byte[] residuals, int length, int step)
    {
        for (int i = Margin; i < Margin + length; i++)
            residuals[i] = (byte)(row[i] - PredictPlain(PngFilter.Paeth, row[i - step], above[i], above[i - step]));
    }

    private static byte PredictPlain(PngFilter filter, byte left, byte up, byte corner)
    {
        (int toLeft, int toUp, int toCorner) =
            (Math.Abs(up - corner), Math.Abs(left - corner), Math.Abs(left + up - 2 * corner));
        return filter switch
        {
            PngFilter.Sub => left,
            PngFilter.Up => up,
            PngFilter.Average => (byte)((left + up) / 2),
            PngFilter.Paeth => toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner,
            _ => 0,
        };
    }

    private static void UndoUp(byte[] row, byte[] above, int length)
    {
        for (int i = Margin; i < Margin + length; i += Vector128<byte>.Count)
            (Vector128.Create(row, i) + Vector128.Create(above, i)).CopyTo(row, i);
    }

    /// <summary>A pixel depends on the one before it, so the lanes hold one pixel's samples.</summary>
    private static void UndoByPixels<T>(byte[] row, byte[] above, int length, int step) where T : IPredictor
    {
        // Eight bytes are stored for each pixel, which would overwrite the residuals after it. So the samples go
        // eight bytes back, into the margin, and the whole row is moved into place afterwards.
        Vector128<short> left = default, corner = default, lowByte = Vector128.Create((short)byte.MaxValue);
        for (int i = Margin; i < Margin + length; i += step)
        {
            Vector128<short> up = Lower(Vector128.Create(above, i));
            left = (Lower(Vector128.Create(row, i)) + T.Predict(left, up, corner)) & lowByte;
            corner = up;
            MemoryMarshal.Write(row.AsSpan(i - sizeof(long)), Vector128.Narrow(left, left).AsInt64().ToScalar());
        }
        row.AsSpan(Margin - sizeof(long), length).CopyTo(row.AsSpan(Margin));
        row.AsSpan(0, Margin).Clear();
    }

    private static Vector128<short> Lower(Vector128<byte> bytes) => Vector128.WidenLower(bytes).AsInt16();

    private static Vector128<short> Upper(Vector128<byte> bytes) => Vector128.WidenUpper(bytes).AsInt16();

    private readonly struct Sub : IPredictor
    {
        public static Vector128<short> Predict(Vector128<short> left, Vector128<short> up, Vector128<short> corner) => left;
    }

    private readonly struct Average : IPredictor
    {
        public static Vector128<short> Predict(Vector128<short> left, Vector128<short> up, Vector128<short> corner) =>
            (left + up) >> 1;
    }

    private readonly struct Paeth : IPredictor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector128<short> Predict(Vector128<short> left, Vector128<short> up, Vector128<short> corner)
        {
            Vector128<short> toLeft = Vector128.Abs(up - corner), toUp = Vector128.Abs(left - corner);
            Vector128<short> toCorner = Vector128.Abs(left - corner + (up - corner));
            Vector128<short> other = Vector128.ConditionalSelect(Vector128.GreaterThan(toUp, toCorner), corner, up);
            return Vector128.ConditionalSelect(Vector128.GreaterThan(toLeft, Vector128.Min(toUp, toCorner)), other, left);
        }
    }
}

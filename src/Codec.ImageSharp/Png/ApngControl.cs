using System.Buffers.Binary;
using System.Drawing;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Frames;

namespace OmegaK.ImageSharp.Png;

/// <summary>The fcTL chunk, which comes before each frame of an animated PNG.</summary>
internal sealed record ApngControl(
    Rectangle Area, TimeSpan Duration, Disposal Disposal = Disposal.Keep, Blend Blend = Blend.Replace)
{
    private const int Length = 26, DurationAt = 20, FlagsAt = 24;

    // What a denominator of zero stands for.
    private const int UsualDenominator = 100;

    public static ApngControl Parse(byte[] body, PngHeader canvas, ByteSource source)
    {
        if (body is not { Length: Length } or not [.., <= (byte)Disposal.Restore, <= (byte)Blend.Over])
            throw source.Damaged("a frame's control chunk is not valid");
        long Field(int index) => BinaryPrimitives.ReadUInt32BigEndian(body.AsSpan(sizeof(uint) * index));
        (long width, long height, long x, long y) = (Field(1), Field(2), Field(3), Field(4));
        if (width == 0 || height == 0 || x + width > canvas.Width || y + height > canvas.Height)
            throw source.Damaged("a frame does not fit its canvas");
        (long numerator, long denominator) = Math.DivRem(Field(DurationAt / sizeof(uint)), ushort.MaxValue + 1);
        var duration = new TimeSpan(Ticks(numerator, denominator == 0 ? UsualDenominator : denominator));
        return new(new((int)x, (int)y, (int)width, (int)height), duration, (Disposal)body[FlagsAt], (Blend)body[FlagsAt + 1]);
    }

    /// <summary>The first convergent of a duration's continued fraction that reads back as it, or the last that fits.</summary>
    public static (int Numerator, int Denominator, bool IsExact) Fraction(TimeSpan duration)
    {
        ((long Over, long Under) older, (long Over, long Under) best) = ((0, 1), (1, 0));
        for (long rest = duration.Ticks, divisor = TimeSpan.TicksPerSecond; ; (rest, divisor) = (divisor, rest % divisor))
        {
            (long over, long under) = (rest / divisor * best.Over + older.Over, rest / divisor * best.Under + older.Under);
            if (Math.Max(over, under) > ushort.MaxValue)
                return ((int)best.Over, (int)best.Under, false);
            if (Ticks(over, under) == duration.Ticks)
                return ((int)over, (int)under, true);
            (older, best) = (best, (over, under));
        }
    }

    public byte[] ToBytes(int sequence)
    {
        byte[] body = new byte[Length];
        (int numerator, int denominator, _) = Fraction(Duration);
        int[] fields = [sequence, Area.Width, Area.Height, Area.X, Area.Y, numerator << 16 | denominator];
        foreach ((int index, int field) in fields.Index())
            BinaryPrimitives.WriteInt32BigEndian(body.AsSpan(sizeof(int) * index), field);
        (body[FlagsAt], body[FlagsAt + 1]) = ((byte)Disposal, (byte)Blend);
        return body;
    }

    private static long Ticks(long numerator, long denominator) =>
        (numerator * TimeSpan.TicksPerSecond + denominator / 2) / denominator;
}

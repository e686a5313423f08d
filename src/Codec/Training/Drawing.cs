using System.Numerics;

namespace OmegaK.Codec.Training;

/// <summary>A made-up screenshot: panels of text, charts and line art.</summary>
internal sealed class Drawing
{
    // The strokes that letters are made of, as runs of points in a box one x-height tall.
    private static readonly Vector2[][] Strokes =
    [
        [new(0, 0), new(0, 1)], [new(0, -0.4f), new(0, 1)], [new(0.7f, 0), new(0.7f, 1.4f)], [new(0.7f, 0.3f), new(0.7f, 1)],
        [new(0, 0), new(0.6f, 0)], [new(0, 0.5f), new(0.7f, 0.5f)], [new(0, 1), new(0.7f, 1)],
        [new(0, 0), new(0.35f, 1), new(0.7f, 0)], [new(0.7f, 0), new(0, 1)],
        Arc(0, 1), Arc(0.12f, 0.88f), Arc(0.5f, 1), Arc(0, 0.5f), Arc(-0.3f, 0.3f),
    ];

    private readonly Picture _picture;
    private readonly Random _random;

    private Drawing(int side, Random random) => (_picture, _random) = (new Picture(new PictureInfo(side, side)), random);

    private int Side => _picture.Info.Width;

    public static Picture Make(int side, Random random)
    {
        var drawing = new Drawing(side, random);
        drawing.Panel(0, 0, side, side);
        for (int panels = random.Next(5); panels > 0; panels--)
        {
            int left = random.Next(side - 40), top = random.Next(side - 40);
            drawing.Panel(left, top, random.Next(left + 40, side), random.Next(top + 40, side));
        }

        return drawing._picture;
    }

    private static Vector2[] Arc(float from, float to) =>
        [.. Enumerable.Range(0, 11).Select(i => MathF.Tau * (from + (to - from) * i / 10))
            .Select(angle => new Vector2(0.35f + 0.35f * MathF.Cos(angle), 0.5f + 0.5f * MathF.Sin(angle)))];

    private Vector3 Colour() => 255 * new Vector3(_random.NextSingle(), _random.NextSingle(), _random.NextSingle());

    private void Panel(int left, int top, int right, int bottom)
    {
        bool light = _random.NextDouble() < 0.7;
        Vector3 paper = Vector3.Lerp(new Vector3(light ? 255 : 20), Colour(), _random.Next(3) * _random.NextSingle() / 2);
        Vector3 shade = _random.NextDouble() < 0.25 ? Vector3.Lerp(paper, Colour(), _random.NextSingle() / 2) : paper;
        for (int y = top; y < bottom; y++)
        {
            for (int x = left; x < right; x++)
                Blend(x, y, Vector3.Lerp(paper, shade, (float)(y - top) / (bottom - top)), 1);
        }

        Vector3 ink = _random.NextDouble() < 0.6 ? new Vector3(light ? _random.Next(80) : _random.Next(180, 256)) : Colour();
        if (_random.NextDouble() < 0.65)
            Text(new Vector2(left + _random.Next(20), top), new Vector2(right, bottom), ink);
        else
            Chart(new Vector2(left, top), new Vector2(right, bottom), ink);
    }

    private void Text(Vector2 from, Vector2 to, Vector3 ink)
    {
        float size = MathF.Round(6 * MathF.Pow(4, _random.NextSingle() * _random.NextSingle()));
        float thickness = size * (0.13f + 0.12f * _random.NextSingle());
        for (float y = from.Y + size; y + 2 * size < to.Y; y += MathF.Round(size * (2.3f + 2 * _random.Next(4) / 3)))
        {
            float end = to.X - size - (to.X - from.X) * _random.NextSingle() * _random.NextSingle();
            for (float x = from.X; x < end; x += size * (_random.Next(6) == 0 ? 1.8f : 1.1f))
            {
                for (int count = _random.Next(1, 4); count > 0; count--)
                {
                    Line([.. Strokes[_random.Next(Strokes.Length)].Select(point => new Vector2(x, y) + size * point)],
                        thickness, ink);
                }
            }
        }
    }

    private void Chart(Vector2 from, Vector2 to, Vector3 ink)
    {
        int pitch = _random.Next(20, 90);
        for (int offset = 0; offset < Side; offset += pitch)
        {
            Line([new(Math.Min(from.X + offset, to.X), from.Y), new(Math.Min(from.X + offset, to.X), to.Y)], 1, ink);
            Line([new(from.X, Math.Min(from.Y + offset, to.Y)), new(to.X, Math.Min(from.Y + offset, to.Y))], 1, ink);
        }

        for (int series = _random.Next(1, 5); series > 0; series--)
        {
            float phase = 9 * _random.NextSingle(), pace = 0.4f * _random.NextSingle();
            float jitter = _random.Next(2) * 0.2f * _random.NextSingle();
            Vector2 Point(int i) => from + (to - from) * new Vector2(
                i / 40f, 0.4f + 0.35f * MathF.Sin(phase + pace * i) + jitter * _random.NextSingle());
            Line([.. Enumerable.Range(0, 41).Select(Point)], 1 + 3 * _random.NextSingle(), Colour());
        }
    }

    private void Line(ReadOnlySpan<Vector2> points, float thickness, Vector3 ink)
    {
        for (int i = 0; i + 1 < points.Length; i++)
        {
            Vector2 start = points[i], along = points[i + 1] - start, margin = new(thickness / 2 + 1);
            Vector2 low = Vector2.Max(Vector2.Min(start, points[i + 1]) - margin, Vector2.Zero);
            Vector2 high = Vector2.Min(Vector2.Max(start, points[i + 1]) + margin, new Vector2(Side - 1));
            for (int y = (int)low.Y; y <= high.Y; y++)
            {
                for (int x = (int)low.X; x <= high.X; x++)
                {
                    Vector2 offset = new Vector2(x, y) - start;
                    float distance = (offset
                        - along * Math.Clamp(Vector2.Dot(offset, along) / (along.LengthSquared() + 1e-6f), 0, 1)).Length();
                    Blend(x, y, ink, Math.Clamp(thickness / 2 + 0.5f - distance, 0, 1));
                }
            }
        }
    }

    private void Blend(int x, int y, Vector3 colour, float cover)
    {
        Span<byte> pixel = _picture.Row(y).Slice(3 * x, 3);
        for (int channel = 0; channel < 3; channel++)
            pixel[channel] = (byte)(float.Lerp(pixel[channel], colour[channel], cover) + 0.5f);
    }
}

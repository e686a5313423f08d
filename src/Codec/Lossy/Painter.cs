using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy;

/// <summary>Reconstructs a block from its flat and levels, for the decoder and the encoder alike.</summary>
internal sealed class Painter(Codebook codebook, Tile tile, Loan? loan = null)
{
    // No real block comes near these.
    private const int MaxCoordinate = BandKernel.MaxCoordinate, MaxActivity = 1 << 24;

    // The frequencies from which a block's colour slopes are taken.
    private const int SlopeTriples = 16;

    private readonly short[] _halfSteps = Loan.Zeros<short>(loan, Axes.MaxCount);
    private readonly int[] _residual = Loan.Zeros<int>(loan, Axes.MaxCount), _point = Loan.Zeros<int>(loan, Axes.MaxCount);
    private readonly short[] _spectrum = Loan.Zeros<short>(loan, Planes.Count * Square.MaxSide * Square.MaxSide);
    private readonly InverseDct _dct = new();

    public void Paint(Forecast forecast, int label, ReadOnlySpan<short> levels)
    {
        CodingFlat flat = codebook.Flat(forecast.Square.Scale, label);
        forecast = forecast.For(flat);
        (Square square, Border border) = (forecast.Square, forecast.Border);
        Axes axes = Axes.At(square.Scale);
        var cell = new Cell
        {
            Label = (short)label,
            Levels = (short)levels.Length,
            Scale = (byte)square.Scale,
            Transposed = border.Transposed,
        };
        Span<int> point = _point.AsSpan(0, axes.Count);
        point[flat.Span..].Clear();
        flat.Centre(forecast.Predictors, point);
        ReadOnlySpan<int> residual = levels.IsEmpty ? [] : Dequantise(flat, levels);
        if (!residual.IsEmpty)
            AddResidual(forecast, residual, point, ref cell.Activity);
        forecast.Turn.Undo(point, axes.Triples, used: Math.Max(residual.Length, flat.Span));
        if (!codebook.IsGrey)
            MeasureSlopes(point, axes, Fixed.Exp2(forecast.LogStep) >> (StepMap.FractionBits + square.Scale), ref cell);
        tile.Cover(square, cell);

        Transform(point, axes, square, border);
    }

    private void Transform(ReadOnlySpan<int> point, Axes axes, Square square, Border border)
    {
        int count = point.LastIndexOfAnyExcept(0) + 1, stride = tile.Samples.Stride, area = axes.Side * axes.Side;
        Span<short> spectrum = _spectrum;
        PointKernel.Scatter(
            point[..Fixed.RoundUp(count, PointKernel.Alignment)], border.Sign, axes.Places(border.Transposed), spectrum);
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            // The constant frequency alone may not fit 16 bits, so it joins the mean. It is 8 times the samples that it adds.
            int constant =
                8 * border.Means[plane] + border.Sign * Math.Clamp(point[axes.Triples[0][plane]], -MaxCoordinate, MaxCoordinate);
            int extent = axes.Extents(count)[plane];
            Span<short> frequencies = spectrum.Slice(plane * area, area);
            frequencies[0] = 0;
            if (plane == 0 || !codebook.IsGrey)
            {
                Span<short> samples = tile.Samples[plane][(square.Y * stride + square.X)..];
                _dct.Paint(
                    frequencies, extent, axes.Waves, constant << (Waves.Bits - InverseDct.DroppedBits - 3), samples, stride);
            }

            frequencies[..(extent * axes.Side)].Clear();
        }
    }

    private static void MeasureSlopes(ReadOnlySpan<int> point, Axes axes, int step, ref Cell cell)
    {
        long squared = (long)step * step + 1, orange = 0, purple = 0;
        foreach (ColourTriple triple in axes.Triples.AsSpan(1, SlopeTriples))
        {
            long luma = point[triple.Luma];
            squared += luma * luma;
            orange += luma * point[triple.Orange];
            purple += luma * point[triple.Purple];
        }

        (cell.OrangeSlope, cell.PurpleSlope) = (Description.Slope(orange, squared), Description.Slope(purple, squared));
    }

    /// <returns>The residual along the DCT's axes, in half steps with the basis's fraction bits.</returns>
    private ReadOnlySpan<int> Dequantise(CodingFlat flat, ReadOnlySpan<short> levels)
    {
        Span<short> halfSteps = _halfSteps.AsSpan(0, Fixed.RoundUp(levels.Length, 2));
        halfSteps[^1] = 0;
        for (int axis = 0, state = 0; axis < levels.Length; axis++)
        {
            int level = levels[axis], negative = level >> 31;
            halfSteps[axis] = (short)((Quantiser.HalfSteps(state, (level ^ negative) - negative) ^ negative) - negative);
            state = Quantiser.Next(state, level);
        }

        flat.Synthesise(halfSteps[..Math.Min(halfSteps.Length, flat.Dimension)], _residual);
        int end = flat.Span;
        for (int level = flat.Dimension; level < levels.Length; level++)
            _residual[end++] = halfSteps[level] << CodingFlat.BasisBits;
        Span<int> residual = _residual.AsSpan(0, Fixed.RoundUp(end, BandKernel.Count));
        residual[end..].Clear();
        return residual;
    }

    private void AddResidual(Forecast forecast, ReadOnlySpan<int> residual, Span<int> point, ref Bands activity)
    {
        int scale = forecast.Square.Scale, shift = 1 + CodingFlat.BasisBits + StepMap.FractionBits + scale;
        int step = Fixed.Exp2(forecast.LogStep);
        Span<long> sums = stackalloc long[Bands.Count];
        BandKernel.AddResidual(
            residual, codebook.Factors(scale), Axes.At(scale).BandOfEach, step, shift + Emphasis.Bits, point, sums);
        for (int band = 0; band < Bands.Count; band++)
        {
            activity[forecast.Border.Transposed ? Bands.Transpose(band) : band] =
                (int)Math.Min((sums[band] * step) >> shift, MaxActivity);
        }
    }
}

using System.Drawing;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>Each block of 4×4 samples gets the dictionary's filter for the texture of its luma.</summary>
internal sealed class TextureFilter
{
    /// <summary>How far from a sample the filter and the texture read.</summary>
    public const int Reach = 4;

    private const int Side = TextureKernel.Side, Row = Sheet.Pitch, MaxBlocks = Sheet.Pitch / Side;

    // The filter of an idle block comes first, and is all zeros.
    private readonly short[] _weights;
    private readonly int[] _filters = new int[MaxBlocks], _blockSteps = new int[MaxBlocks];
    private readonly short[] _lumaSteps = new short[Sheet.Pitch], _chromaSteps = new short[Sheet.Pitch];
    private int[] _above = new int[TextureKernel.Directions * MaxBlocks], _below = new int[TextureKernel.Directions * MaxBlocks];

    public TextureFilter(SmoothingWeights stored, Loan? loan)
    {
        _weights = Loan.Zeros<short>(loan, (SmoothingWeights.Textures + 1) * SmoothingWeights.TextureWeights);
        Span<short> weights = _weights.AsSpan(SmoothingWeights.TextureWeights);
        ReadOnlySpan<sbyte> bytes = stored.Filters.Span;
        for (int i = 0; i < weights.Length; i++)
            weights[i] = (short)(bytes[i] << (15 - SmoothingWeights.Bits));
    }

    // Chroma's errors are broader than luma's, so its taps reach farther.
    private static ReadOnlySpan<int> LumaTaps =>
        [1, Row, Row + 1, Row - 1, 2, 2 * Row, Row + 2, Row - 2, 2 * Row + 1, 2 * Row - 1, 3, 3 * Row];

    private static ReadOnlySpan<int> ChromaTaps => [1, Row, 2, 2 * Row, 2 * Row + 2, 2 * Row - 2, 4, 4 * Row];

    /// <summary>One of each pair of opposite neighbours, as a distance in a sheet.</summary>
    public static ReadOnlySpan<int> Taps(int plane) => plane == 0 ? LumaTaps : ChromaTaps;

    /// <summary>What a plane's differences are clipped by. Chroma's errors are smaller.</summary>
    public static int StepOf(int plane, int step) => plane == 0 ? step : step >> 1;

    /// <summary>Filters whole cells of a sheet, and adds the result to its corrections.</summary>
    public void Add(Sheet sheet, Rectangle cells, int planes)
    {
        short[] samples = sheet.Samples;
        int blocks = Fixed.RoundUp(cells.Width / Side, SmoothingKernel.Run);
        Span<int> filters = _filters.AsSpan(0, Fixed.RoundUp(blocks, TextureKernel.Run));
        TextureKernel.Measure(samples, sheet.At(0, cells.Left - 2, cells.Top - 2), Row, blocks + 1, _below);
        for (int y = cells.Top; y < cells.Bottom; y += Side)
        {
            if (y == cells.Top || y % StepMap.Side == 0)
                ReadSteps(sheet, cells, y);
            (_above, _below) = (_below, _above);
            TextureKernel.Measure(samples, sheet.At(0, cells.Left - 2, y + 2), Row, blocks + 1, _below);
            TextureKernel.Classify(_above, _below, _blockSteps, filters);
            filters[(cells.Width / Side)..].Fill(TextureKernel.Idle);
            foreach (ref int filter in filters)
                filter = (filter + 1) * SmoothingWeights.TextureWeights;
            for (int plane = 0; plane < planes; plane++)
            {
                var row = new BlockRow(
                    sheet.At(plane, cells.Left, y), filters[..blocks], plane == 0 ? _lumaSteps : _chromaSteps, Taps(plane));
                SmoothingKernel.Add(
                    samples, row, _weights.AsSpan(plane == 0 ? 0 : SmoothingWeights.LumaWeights), sheet.Corrections);
            }
        }
    }

    private void ReadSteps(Sheet sheet, Rectangle cells, int y)
    {
        for (int x = 0, width; x < cells.Width; x += width)
        {
            width = StepMap.Side - ((cells.Left + x) & (StepMap.Side - 1));
            int step = sheet.StepAt(cells.Left + x, y);
            _blockSteps.AsSpan(x / Side, width / Side).Fill(step);
            _lumaSteps.AsSpan(x, width).Fill((short)StepOf(0, step));
            _chromaSteps.AsSpan(x, width).Fill((short)StepOf(1, step));
        }
    }
}

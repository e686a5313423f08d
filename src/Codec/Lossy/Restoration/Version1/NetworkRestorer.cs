using System.Drawing;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy.Restoration.Version1;

/// <summary>
/// The restoration of version 1: a small convolutional network. Each layer keeps only the three rows that the next one needs, so
/// the work stays in the cache.
/// </summary>
internal sealed class NetworkRestorer : Restorer
{
    private const int Pitch = ConvolutionKernel.Pitch, Halo = Convolution.MaxLayers;

    private readonly Convolution[] _layers;
    private readonly int[][] _starts;
    private readonly short[][] _weights;
    private readonly NetworkInput _input;
    private readonly int[][] _rectified, _signed;
    private readonly int[] _outputs;
    private readonly short[] _corrections = new short[2 * ConvolutionKernel.MaxWidth];
    private readonly short[][] _around = new short[5][], _restored = new short[Planes.Count][];
    private readonly bool _isGrey;
    private TileFilter? _filter;

    // The picture's column at which the rows start, a little before the patch.
    private int _left;

    public NetworkRestorer(DictionaryContent dictionary, LossyHeader header, bool isGrey, Loan? loan)
    {
        int[] Row() => Loan.Zeros<int>(loan, ConvolutionKernel.RowLength);
        (_layers, _isGrey, _input, _outputs) = (dictionary.Network, isGrey, new(loan), Row());
        for (int plane = 0; plane < Planes.Count; plane++)
            _restored[plane] = new short[2 * ConvolutionKernel.MaxWidth];
        _weights = [.. _layers.Select(layer => ConvolutionKernel.Arrange(layer.Weights.Span))];
        _starts = [.. _layers.Select(layer => layer.StartsFor(Conditions(header)))];
        _rectified = [.. Enumerable.Range(0, 3 * _layers.Length).Select(_ => Row())];
        _signed = [.. Enumerable.Range(0, 2 * _layers.Length).Select(_ => Row())];
    }

    public override void Run(TiledPlanes tiles, Rectangle patch, TileFilter filter, CorrectedRun take)
    {
        int left = Math.Max(patch.Left / 2 - Halo, 0) & ~3;
        int right = Math.Min((patch.Right + 1) / 2 + Halo, (tiles.Width + 1) / 2);
        int top = patch.Top / 2, bottom = (patch.Bottom + 1) / 2, rows = (tiles.Height + 1) / 2, depth = _layers.Length;
        (_left, _filter) = (2 * left, filter);
        _input.Begin(tiles, left, right - left, Math.Max(top - depth, 0));
        for (int newest = top - depth; newest < bottom + depth; newest++)
        {
            // Layer 0 is the input. Each deeper layer runs one row behind the one before it.
            for (int layer = 0, row = newest; layer <= depth && row >= top - (depth - layer); layer++, row--)
            {
                if (row >= 0 && row < rows)
                    Compute(layer, row);
                else if (layer < depth)
                    Array.Clear(Rectified(layer, row));
            }

            for (int y = Math.Max(2 * (newest - depth), patch.Top); y < Math.Min(2 * (newest - depth + 1), patch.Bottom); y++)
                take(patch.Left, y, patch.Width);
        }
    }

    public override ReadOnlySpan<short> Samples(int plane, int x, int y) =>
        _input.Samples(plane, y).AsSpan(RestorationKernel.Margin + x - _left);

    public override ReadOnlySpan<short> Corrections(int plane, int x, int y)
    {
        ReadOnlySpan<int> steps = _input.Steps(y / 2);
        RestorationKernel.Scale(_outputs.AsSpan(ConvolutionKernel.Margin + (2 * plane + y % 2) * Pitch), steps, _corrections);
        return _corrections.AsSpan((x - _left)..(2 * steps.Length));
    }

    public override ReadOnlySpan<short> Restored(int plane, int x, int y, int width)
    {
        for (int i = 0; i < _around.Length; i++)
            _around[i] = _input.Samples(plane, y - 2 + i);
        if (plane == 0 || !_isGrey)
            RestorationKernel.Filter(_around, Corrections(plane, _left, y), _filter![plane], _restored[plane]);
        return _restored[plane].AsSpan(x - _left, width);
    }

    /// <summary>What the layers' biases follow: one, the file's step and its tilt, in 256ths.</summary>
    private static int[] Conditions(LossyHeader header) =>
        [Convolution.ConditionOne, Math.Clamp(header.LogStep - 14 * Fixed.Octave, -3 * Fixed.Octave, 3 * Fixed.Octave) / 2,
            32 * header.Emphasis.LumaTilt];

    private int[] Rectified(int layer, int row) => _rectified[3 * layer + (row + 3 * Halo) % 3];

    private int[] Signed(int layer, int row) => _signed[2 * layer + (row & 1)];

    private void Compute(int layer, int row)
    {
        if (layer == 0)
        {
            _input.Write(row, Rectified(0, row));
            ClearOutside(Rectified(0, row));
            return;
        }

        var inputs = new ConvolutionRows(Rectified(layer - 1, row - 1), Rectified(layer - 1, row), Rectified(layer - 1, row + 1));
        ReadOnlySpan<short> weights = _weights[layer - 1];
        if (layer == _layers.Length)
        {
            ConvolutionKernel.Apply(inputs, weights, _starts[layer - 1].AsSpan(0, 4 * Planes.Count), _outputs, _input.Positions);
            return;
        }

        // The layers between the first and the last add to the one before them.
        ConvolutionKernel.Apply(inputs, weights, _starts[layer - 1], Signed(layer, row), _input.Positions);
        ConvolutionKernel.AddAndRectify(Signed(layer, row), layer > 1 ? Signed(layer - 1, row) : [], Rectified(layer, row));
        ClearOutside(Rectified(layer, row));
    }

    /// <summary>
    /// Every layer is zero outside the picture. Where the column ends inside it, the zeros never reach the patch.
    /// </summary>
    private void ClearOutside(int[] row)
    {
        for (int start = ConvolutionKernel.Margin; start < row.Length; start += Pitch)
            row[start - 1] = row[start + _input.Positions] = 0;
    }
}

using OmegaK.Codec.Jpeg.Model;

namespace OmegaK.Codec.Training.Jpeg;

/// <summary>A block to learn from, with the clues that the coder would have at each of its coefficients.</summary>
internal sealed class JpegSample
{
    private const int HintsStart = CoefficientClues.Count, NewsStart = HintsStart + CoefficientClues.Hints;
    private const int RestStart = NewsStart + CoefficientClues.News, LineLength = RestStart + 3;

    private readonly short[] _lines;

    private JpegSample(BlockClues block, CoefficientClues clues)
    {
        Span<short> levels = stackalloc short[CoefficientPlane.BlockLength];
        (IsFirstPlane, Border, Length) = (block.IsFirstPlane, block.Border, block.Read(levels));
        block.Describe(Inputs);
        _lines = new short[Visits * LineLength];
        clues.Start(block);
        for (int k = 0; k < Visits; k++)
        {
            Span<short> line = _lines.AsSpan(k * LineLength, LineLength);
            clues.Describe(block, k, line);
            clues.Hint(block, k);
            clues.Known.Slice(BlockClues.BorderLength, CoefficientClues.Hints).CopyTo(line[HintsStart..]);
            (line[RestStart], line[RestStart + 1], line[RestStart + 2]) = (levels[k], block.Steps[k], (short)clues.LogSize);
            if (k < Length)
                clues.Advance(block, k, levels[k]);
            if (k == 0 || levels[k] != 0)
                clues.Report(block, k, levels[k], line[NewsStart..]);
        }

        clues.Finish(block, Length);
    }

    public bool IsFirstPlane { get; }

    public short[] Inputs { get; } = new short[BlockClues.InputCount];

    public BlockValues Border { get; }

    public int Length { get; }

    /// <summary>The coefficients at which the network is asked: the block's, and the one at which it ends.</summary>
    public int Visits => Math.Min(Length + 1, CoefficientPlane.BlockLength);

    /// <summary>The blocks of a small JPEG, without most of those at its edges, which are rare in a real one.</summary>
    public static IEnumerable<JpegSample> Of(CoefficientPlane[] planes, JpegModel model, Random random)
    {
        var clues = new CoefficientClues();
        foreach ((_, BlockClues block) in CoefficientCoder.Blocks(planes, model, CancellationToken.None))
        {
            var sample = new JpegSample(block, clues);
            if (!block.IsAtEdge || random.Next(8) == 0)
                yield return sample;
        }
    }

    public ReadOnlySpan<short> Clues(int k) => _lines.AsSpan(k * LineLength, CoefficientClues.Count);

    public ReadOnlySpan<short> Hints(int k) => _lines.AsSpan(k * LineLength + HintsStart, CoefficientClues.Hints);

    /// <summary>Zeros if the coefficient gives no news.</summary>
    public ReadOnlySpan<short> News(int k) => _lines.AsSpan(k * LineLength + NewsStart, CoefficientClues.News);

    public int Level(int k) => _lines[k * LineLength + RestStart];

    public int Step(int k) => _lines[k * LineLength + RestStart + 1];

    public int LogSize(int k) => _lines[k * LineLength + RestStart + 2];
}

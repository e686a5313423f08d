using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>Codes a band's coefficients as one chunk.</summary>
internal static class CoefficientCoder
{
    private const int QuickEffort = 1;

    public static byte[] Encode(CoefficientPlane[] band, int effort, CancellationToken cancellation) =>
        Encode(band, effort <= QuickEffort, JpegModel.BuiltIn, cancellation);

    public static byte[] Encode(CoefficientPlane[] band, bool quick, JpegModel model, CancellationToken cancellation)
    {
        var coder = new RangeEncoder();
        Code(ref coder, band, quick, model, loan: null, cancellation);
        return coder.Finish();
    }

    /// <summary>Fills a band that arrives zeroed.</summary>
    public static void Decode(byte[] chunk, CoefficientPlane[] band, CancellationToken cancellation)
    {
        var coder = new RangeDecoder(chunk);
        var loan = new Loan(Shelf.Shared);
        Code(ref coder, band, quick: false, JpegModel.BuiltIn, loan, cancellation);
        loan.Return();
    }

    /// <summary>
    /// Gathers the clues of each block in the order of coding: for each row of coded units, each plane's rows in turn. The caller
    /// must finish a block before it asks for the next.
    /// </summary>
    public static IEnumerable<(int Plane, BlockClues Clues)> Blocks(
        CoefficientPlane[] band, JpegModel model, CancellationToken cancellation)
    {
        PlaneHistory[] histories = [.. band.Select(plane => new PlaneHistory(plane))];
        BlockClues[] clues = [.. band.Select((_, index) => new BlockClues(histories, index, model))];
        for (int unitRow = 0; unitRow < band[0].Rows / band[0].Down; unitRow++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int index = 0; index < band.Length; index++)
            {
                for (int y = unitRow * band[index].Down; y < (unitRow + 1) * band[index].Down; y++)
                {
                    for (int x = 0; x < band[index].Columns; x++)
                    {
                        clues[index].Gather(x, y);
                        yield return (index, clues[index]);
                    }
                }
            }
        }
    }

    private static void Code<T>(
        ref T coder, CoefficientPlane[] band, bool quick, JpegModel model, Loan? loan, CancellationToken cancellation)
        where T : struct, ISymbolCoder
    {
        quick = coder.Bits(1, quick ? 1 : 0) == 1;
        CoefficientBlockCoder[] coders =
            [.. band.Select((_, index) => new CoefficientBlockCoder(model.Network(quick, index == 0), model, loan))];
        Span<short> levels = stackalloc short[CoefficientPlane.BlockLength];
        foreach ((int plane, BlockClues clues) in Blocks(band, model, cancellation))
        {
            if (coder is RangeDecoder)
                clues.Write(levels[..coders[plane].Code(ref coder, clues, levels, 0)]);
            else
                coders[plane].Code(ref coder, clues, levels, clues.Read(levels));
        }
    }
}

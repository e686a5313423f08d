using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Tests.Search;

public class SearchTests
{
    private static readonly Planes Source =
        ColourSpace.ToPlanes(Pictures.Photo(new PictureInfo(150, 100)), new(0, 0, 150, 100), isTinted: false);

    [Theory]
    [InlineData(1, Tune.Psnr)]
    [InlineData(4, Tune.Psnr)]
    [InlineData(3, Tune.Perceptual)]
    public void The_search_leaves_in_the_tile_what_a_decoder_will_paint(int drafts, Tune tune)
    {
        (Codebook codebook, TileSearch search) = Search(drafts, tune);
        var reader = new RangeDecoder(Bytes(codebook, search));
        var decoded = new Tile(new StepMap(Source.Width, Source.Height, codebook.Header.LogStep));
        new TileCoder(codebook, decoded).CodeAll(ref reader);
        for (int row = 0; row < Planes.Count * Source.Height; row++)
        {
            (int plane, int y) = Math.DivRem(row, Source.Height);
            Assert.Equal(search.Tile.Samples.Row(plane, y)[..Source.Width], decoded.Samples.Row(plane, y)[..Source.Width]);
        }
    }

    [Fact]
    public void A_beam_of_drafts_finds_a_cheaper_plan() => Assert.True(Cost(drafts: 6) < Cost(drafts: 1));

    [Fact]
    public void Texture_gets_a_coarser_step_and_a_smooth_cell_within_it_a_greater_weight()
    {
        var random = new Random(1);
        Picture picture =
            Pictures.Paint(new PictureInfo(64, 32), (x, y, _) => x < 32 || (x < 40 && y < 8) ? 0.5 : random.NextDouble());
        var masking = new Masking(ColourSpace.ToPlanes(picture, picture.Bounds, isTinted: false));
        var steps = new StepMap(64, 32, 3000);
        masking.Fill(steps);
        Assert.True(steps[1, 0] > steps[0, 0] + 2);
        int rise = steps[1, 0] * StepMap.Notch;
        Assert.True(masking.Weight(new Square(32, 0, 0), rise) > 2 * masking.Weight(new Square(48, 16, 0), rise));
    }

    [Fact]
    public void A_square_follows_exactly_the_cells_that_are_coded_before_it()
    {
        static IEnumerable<Square> Cells(Square square) =>
            square.Scale == 0 ? [square] : Enumerable.Range(0, 4).SelectMany(quarter => Cells(square.Quarter(quarter)));
        Square[] order = [.. Enumerable.Range(0, 4).SelectMany(root => Cells(Tile.Root(root % 2, root / 2)))];
        foreach ((int index, Square square) in order.Index())
            Assert.Equal(order[..index], order.Where(cell => square.Follows(cell.X + 7, cell.Y + 7) && cell != square));
    }

    [Fact]
    public void The_exponential_undoes_the_logarithm()
    {
        for (int log = 8 * Fixed.Octave; log < 31 * Fixed.Octave; log++)
            Assert.Equal(log, Fixed.Log2(Fixed.Exp2(log)));
    }

    /// <summary>Distortion + λ × bits, in steps squared.</summary>
    private static double Cost(int drafts)
    {
        (Codebook codebook, TileSearch search) = Search(drafts, Tune.Psnr);
        double step = Fixed.Exp2(codebook.Header.LogStep) >> StepMap.FractionBits, distortion = 0;
        for (int row = 0; row < Planes.Count * Source.Height; row++)
        {
            (int plane, int y) = Math.DivRem(row, Source.Height);
            for (int x = 0; x < Source.Width; x++)
                distortion += Math.Pow((search.Tile.Samples.Row(plane, y)[x] - Source.Row(plane, y)[x]) / step, 2);
        }

        return distortion + SearchSettings.UsualLambda * 8 * Bytes(codebook, search).Length;
    }

    private static byte[] Bytes(Codebook codebook, TileSearch search)
    {
        var writer = new RangeEncoder();
        new TileCoder(codebook, search.Tile, search.Plan).CodeAll(ref writer);
        return writer.Finish();
    }

    private static (Codebook Codebook, TileSearch Search) Search(int drafts, Tune tune)
    {
        var encoder = LossyEncoder.For(new EncoderOptions { Tune = tune }, isGrey: false, QualityScale.LogStep(85, tune));
        var search = new TileSearch(encoder.Codebook, new(Source), new SearchSettings(6, 3, 99) { Drafts = drafts });
        search.SearchAll();
        return (encoder.Codebook, search);
    }
}

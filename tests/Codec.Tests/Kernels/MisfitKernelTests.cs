using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Tests.Kernels;

public class MisfitKernelTests
{
    private const int Stride = 20;

    // As in docs/format-screens.md: the pixel's own row first, from eight to its left, and those above from four to its left.
    private static readonly string[] Weights =
        ["0001124A", "1136A631", "01234321", "01122211", "01111111", "00111110", "00111110"];

    [Fact]
    public void The_misfit_is_the_weight_of_the_cells_that_differ()
    {
        var random = new Random(1);
        ushort[] grid = random.GetItems<ushort>([0, 1, 1023], 30 * Stride);
        for (int trial = 0; trial < 200; trial++)
        {
            int earlier = random.Next(6 * Stride + 4, grid.Length), place = random.Next(earlier, grid.Length + 1), expected = 0;
            for (int row = 0; row < Weights.Length; row++)
            {
                for (int lane = 0, back = row == 0 ? 8 : row * Stride + 4; lane < 8; lane++, back--)
                    expected += grid[place - back] == grid[earlier - back] ? 0 : "0123456789A".IndexOf(Weights[row][lane]);
            }

            Assert.Equal(expected, MisfitKernel.Of(grid, place, earlier, Stride));
        }
    }

    [Theory]
    [InlineData(200, 123)]
    [InlineData(301, 200)]
    [InlineData(200, 201)]
    public void Cells_outside_the_grid_are_refused(int place, int earlier) =>
        Assert.Throws<ArgumentException>(() => MisfitKernel.Of(new ushort[300], place, earlier, Stride));
}

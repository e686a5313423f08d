using System.Drawing;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy.Restoration;

/// <summary>
/// The second pass of smoothing. Samples that look alike, along an edge or in a pattern, have errors that differ. So each sample
/// is pulled toward the mean of those nearby whose surroundings match its own, once by a strict measure and once by a loose one.
/// </summary>
internal sealed class MatchFilter(SmoothingWeights stored, Loan? loan)
{
    public const int Measures = 2;

    private const int Run = MatchKernel.Run;

    // The sheet's samples after the texture filter.
    private readonly short[] _once = Loan.Zeros<short>(loan, Sheet.Length);
    private readonly short[] _gaps = Loan.Zeros<short>(loan, MatchKernel.GapsLength);
    private readonly int[] _weights = Array.ConvertAll(stored.Pulls.Span.ToArray(), weight => (int)weight);
    private readonly int[] _sums = new int[Measures * MatchKernel.SumsLength];

    /// <summary>Takes some cells of a sheet, with their corrections so far.</summary>
    public void Load(Sheet sheet, Rectangle cells, int planes)
    {
        for (int plane = 0; plane < planes; plane++)
        {
            Range rows = sheet.At(plane, cells.Left, cells.Top)..sheet.At(plane, cells.Left, cells.Bottom);
            SmoothingKernel.Correct(sheet.Samples.AsSpan(rows), sheet.Corrections.AsSpan(rows), _once.AsSpan(rows));
        }
    }

    /// <summary>Adds the pulls to the corrections of a part that has been loaded, with the cells around it.</summary>
    public void Add(Sheet sheet, Rectangle part, int planes)
    {
        for (int y = part.Top; y < part.Bottom; y++)
        {
            for (int x = part.Left & -Run; x < part.Right; x += Run)
            {
                Match(sheet, x, y);
                for (int i = 0; i < Measures * planes; i++)
                {
                    (int plane, int measure) = Math.DivRem(i, Measures);
                    ReadOnlySpan<int> weights = _weights.AsSpan((Math.Min(plane, 1) * Measures + measure) * MatchKernel.Octaves);
                    MatchKernel.AddPulls(SumsOf(measure), plane, weights, sheet.Corrections.AsSpan(sheet.At(plane, x, y)));
                }
            }
        }
    }

    /// <summary>Finds the matches of a run of samples, which starts at a multiple of <see cref="MatchKernel.Run"/>.</summary>
    public void Match(Sheet sheet, int x, int y)
    {
        int at = sheet.At(0, x, y), step = sheet.StepAt(x, y);
        MatchKernel.Compare(_once, at, _gaps);

        // Nine samples stop matching when they differ by a sixth of a step each, or by half a step if they are close.
        const int Shift = MatchKernel.GapShift + 1;
        MatchKernel.Sum(_once, at, Sheet.PlaneLength, _gaps, 3 * step >> Shift, SumsOf(0));
        MatchKernel.Sum(
            _once, at, Sheet.PlaneLength, _gaps.AsSpan(0, MatchKernel.CloseNeighbours * Run), 9 * step >> Shift, SumsOf(1));
    }

    /// <summary>Those of the last run that was matched.</summary>
    public Span<int> SumsOf(int measure) => _sums.AsSpan(measure * MatchKernel.SumsLength, MatchKernel.SumsLength);
}

using OmegaK.Codec.Jpeg.Model;
using static OmegaK.Codec.Jpeg.JpegFrame;

namespace OmegaK.Codec.Jpeg;

/// <summary>A scan, whose data lies in its file from <c>Start</c> up to the next marker but a restart, at <c>End</c>.</summary>
internal sealed record JpegScan(ScanHeader Header, int RestartInterval, long Start, long End);

/// <summary>
/// The order of a scan's blocks and restarts (ITU-T T.81, annex A), a band at a time. Each scan keeps its own place, so a
/// progressive file's coefficients need no more memory than a sequential one's.
/// </summary>
internal abstract class ScanWalk(JpegFrame frame, JpegScan scan)
{
    /// <summary>The symbol for sixteen zeros.</summary>
    protected const int ZeroRun = 0xF0;

    protected const int LongestRun = 15;

    private int _unitsSinceRestart;
    private int _restarts;

    protected ScanHeader Header { get; } = scan.Header;

    protected bool Progressive { get; } = frame.Progressive;

    /// <summary>The last DC value of each of the scan's components.</summary>
    protected int[] Predictions { get; } = new int[scan.Header.Parts.Length];

    protected void Walk(JpegBand band)
    {
        if (Header.Parts is [{ Component: var lone }])
        {
            // A scan of one component has a block for a unit, and no blocks of padding.
            CoefficientPlane plane = band.Planes[lone.Index];
            int rows = Math.Min(plane.Rows, DivideUp(lone.Height, BlockSide) - band.Top * lone.Down);
            for (int y = 0, columns = DivideUp(lone.Width, BlockSide); y < rows; y++)
            {
                for (int x = 0; x < columns; x++)
                {
                    StartUnit();
                    CodeBlock(0, plane.Block(x, y));
                }
            }
        }
        else
        {
            for (int y = 0, columns = frame.UnitsAcross; y < band.Bottom - band.Top; y++)
            {
                for (int x = 0; x < columns; x++)
                    CodeUnit(band, x, y);
            }
        }

        if (band.Bottom == frame.UnitsDown)
            EndInterval();
    }

    protected abstract void CodeBlock(int part, Span<short> block);

    /// <summary>Ends the blocks before a restart marker or the scan's end, and goes on to a whole byte.</summary>
    protected abstract void EndInterval();

    /// <summary>Restart markers are numbered from 0 to 7, so that a lost interval shows.</summary>
    protected abstract void Restart(int number);

    private void CodeUnit(JpegBand band, int unitX, int unitY)
    {
        StartUnit();
        for (int part = 0; part < Header.Parts.Length; part++)
        {
            CoefficientPlane plane = band.Planes[Header.Parts[part].Component.Index];
            for (int y = 0; y < plane.Down; y++)
            {
                for (int x = 0; x < plane.Across; x++)
                    CodeBlock(part, plane.Block(unitX * plane.Across + x, unitY * plane.Down + y));
            }
        }
    }

    private void StartUnit()
    {
        if (scan.RestartInterval == 0 || _unitsSinceRestart++ < scan.RestartInterval)
            return;
        EndInterval();
        Restart(_restarts++ % 8);
        Array.Clear(Predictions);
        _unitsSinceRestart = 1;
    }
}

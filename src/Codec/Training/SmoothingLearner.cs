using System.Drawing;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Training;

/// <summary>One set of <see cref="SmoothingWeights"/>. Each filter is fitted to the error that the others leave.</summary>
internal sealed class SmoothingLearner
{
    private const int Filters = SmoothingWeights.Textures, Pulls = SmoothingWeights.PullWeights;
    private const int Ramp = SmoothingWeights.RampLength, Side = TextureKernel.Side;

    // One block in each square of this side is learned from, by one sample of each of its rows.
    private const int Spacing = 16;

    private readonly LinearFit _luma = new(Filters, SmoothingWeights.LumaWeights);
    private readonly LinearFit _chroma = new(Filters, SmoothingWeights.ChromaWeights);
    private readonly LinearFit _ramps = new(SmoothingWeights.Seams * Ramp, 8);
    private readonly LinearFit _pulls = new(2, Pulls);

    public IEnumerable<float[]> State => [.. _luma.State, .. _chroma.State, .. _ramps.State, .. _pulls.State];

    public void Learn(IEnumerable<SampleCollector> crops, float memory, Random random)
    {
        foreach (SampleCollector crop in crops)
        {
            var smoother =
                new Smoother(crop.Codebook.Dictionary, crop.Codebook.Header with { SmoothsTwice = true }, crop.Codebook.IsGrey);

            // So a decibel counts the same in every crop.
            float weight = 1 / MathF.Sqrt(MeanError(crop));
            foreach (Rectangle part in Sheet.Parts(new(0, 0, crop.Source.Width & -Spacing, crop.Source.Height & -Spacing)))
            {
                var view = new View(crop, smoother.Sheet, part, weight);
                smoother.Begin(TiledPlanes.Of(crop.Decoded), part);
                AddSeams(view, random);
                AddBlocks(view, random);
                AddPulls(view, smoother.Matches!, random);
            }
        }

        foreach (LinearFit fit in (ReadOnlySpan<LinearFit>)[_luma, _chroma, _ramps, _pulls])
            fit.Solve(memory);
    }

    public void Write(DictionaryWriter writer) =>
        writer.Write<sbyte>([.. Weights().Select(weight => weight.Fit[weight.Filter, weight.Input])]);

    public void Read(SmoothingWeights stored)
    {
        sbyte[] values = [.. stored.Filters.Span, .. stored.Ramps.Span, .. stored.Pulls.Span];
        foreach (((LinearFit fit, int filter, int input), sbyte value) in Weights().Zip(values))
            fit[filter, input] = value;
    }

    /// <summary>That of luma, in steps squared.</summary>
    private static float MeanError(SampleCollector crop)
    {
        double sum = 0, count = 0;
        for (int y = 0; y < crop.Source.Height; y += 5)
        {
            for (int x = 0; x < crop.Source.Width; x += 5, count++)
            {
                double step = Fixed.Exp2(crop.Decoded.Steps.LogStepAt(x, y)) >> StepMap.FractionBits;
                double error = (crop.Source.Row(0, y)[x] - crop.Decoded.Samples.Row(0, y)[x]) / step;
                sum += error * error;
            }
        }

        return (float)(sum / count) + 0.004f;
    }

    /// <summary>In the order of a dictionary.</summary>
    private IEnumerable<(LinearFit Fit, int Filter, int Input)> Weights()
    {
        const int Luma = SmoothingWeights.LumaWeights, All = SmoothingWeights.TextureWeights;
        for (int at = 0; at < Filters * All; at++)
            yield return at % All < Luma ? (_luma, at / All, at % All) : (_chroma, at / All, at % All - Luma);
        for (int at = 0; at < SmoothingWeights.Seams * 2 * Ramp; at++)
            yield return (_ramps, at / (2 * Ramp) * Ramp + at % Ramp, at / Ramp % 2);
        for (int at = 0; at < 2 * Pulls; at++)
            yield return (_pulls, at / Pulls, at % Pulls);
    }

    private void AddBlocks(View view, Random random)
    {
        short[] samples = view.Sheet.Samples;
        Span<float> inputs = stackalloc float[SmoothingWeights.LumaWeights];
        int columns = view.Part.Width / Spacing;
        for (int square = 0; square < columns * (view.Part.Height / Spacing); square++)
        {
            int x = view.Part.Left + square % columns * Spacing + Side * random.Next(Spacing / Side);
            int y = view.Part.Top + square / columns * Spacing + Side * random.Next(Spacing / Side);
            int step = view.Sheet.StepAt(x, y);
            int texture = TextureKernel.ClassifyPlain(samples, view.Sheet.At(0, x, y), Sheet.Pitch, step);
            for (int i = 0; i < Side * view.Planes && texture != TextureKernel.Idle; i++)
            {
                int plane = i / Side, at = view.Sheet.At(plane, x + random.Next(Side), y + i % Side);
                ReadOnlySpan<int> taps = TextureFilter.Taps(plane);
                float unit = view.Weight / step;
                for (int tap = 0; tap < taps.Length; tap++)
                {
                    (int small, int large) =
                        SmoothingKernel.Differences(samples, at, taps[tap], TextureFilter.StepOf(plane, step));
                    (inputs[2 * tap], inputs[2 * tap + 1]) = (unit * small, unit * large);
                }

                (plane == 0 ? _luma : _chroma).Add(texture, inputs, unit * view.Error(at));
            }
        }
    }

    /// <summary>From one run of each sixteenth row. The sheet's corrections have no pulls yet.</summary>
    private void AddPulls(View view, MatchFilter matches, Random random)
    {
        const int Run = MatchKernel.Run;
        Span<float> inputs = stackalloc float[Pulls];
        for (int top = view.Part.Top; top < view.Part.Bottom && view.Part.Width >= Run; top += Spacing)
        {
            (int x, int y) = (view.Part.Left + Run * random.Next(view.Part.Width / Run), top + random.Next(Spacing));
            matches.Match(view.Sheet, x, y);
            float unit = view.Weight / view.Sheet.StepAt(x, y);
            for (int i = 0; i < Run * view.Planes; i++)
            {
                (int plane, int sample) = Math.DivRem(i, Run);
                float error = unit * view.Error(view.Sheet.At(plane, x + sample, y));
                inputs.Clear();
                for (int measure = 0; measure < MatchFilter.Measures; measure++)
                {
                    (int pull, int octave) = MatchKernel.PullOf(matches.SumsOf(measure), plane, sample);
                    inputs[measure * MatchKernel.Octaves + octave] = unit * pull;
                }

                _pulls.AddWanted(Math.Min(plane, 1), inputs, error);
            }
        }
    }

    private void AddSeams(View view, Random random) =>
        SeamFilter.Visit(view.Sheet, view.Part, view.Planes, (seam, kind, length) => AddSeam(view, seam, kind, length, random));

    private void AddSeam(View view, Seam seam, int kind, int length, Random random)
    {
        int along = random.Next(Seam.Length) * seam.Along, i = random.Next(length);
        (int small, int large) = SeamKernel.Jumps(view.Sheet.Samples, seam.At + along, seam.Outward, seam.Step);

        // Jumps are far smaller than differences, and so would be held too near zero.
        float unit = 16 * view.Weight / seam.Step;
        int at = SeamKernel.First(seam, length) + along + i * Math.Abs(seam.Outward);
        if (view.Holds(at))
            _ramps.Add(kind * Ramp + i, [unit * small, unit * large, 0, 0, 0, 0, 0, 0], unit * view.Error(at));
    }

    /// <summary>A part of a crop, as a sheet has it.</summary>
    private sealed record View(SampleCollector Crop, Sheet Sheet, Rectangle Part, float Weight)
    {
        public int Planes => Crop.Codebook.IsGrey ? 1 : Lossy.Blocks.Planes.Count;

        public bool Holds(int at) => Part.Contains(PlaceOf(at));

        public int Error(int at)
        {
            Point place = PlaceOf(at);
            return Crop.Source.Row(at / Sheet.PlaneLength, place.Y)[place.X] - Sheet.Samples[at] - Sheet.Corrections[at];
        }

        private Point PlaceOf(int at)
        {
            (int down, int across) = Math.DivRem(at - Sheet.At(at / Sheet.PlaneLength, Part.Left, Part.Top), Sheet.Pitch);
            return new(Part.Left + across, Part.Top + down);
        }
    }
}

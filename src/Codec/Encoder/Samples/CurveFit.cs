using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Options;
using OmegaK.Codec.Metrics;

namespace OmegaK.Codec.Encoder.Samples;

/// <summary>
/// Chooses a picture's <see cref="SampleForm"/>. The coder and its qualities are made for sRGB, so the curve takes each sample to
/// its look: the sRGB sample of the same light.
/// </summary>
internal static class CurveFit
{
    private const int Full = ushort.MaxValue;

    // Looks this near to their samples need no curve. That takes in a gamma of 2.2, which differs by 0.033.
    private const double NearSrgb = 0.04;

    // What a curve shows as black or white may still be wanted in editing, so no samples are coded over 4 times more coarsely.
    private const double LeastSlope = 0.25;

    // A segment ends before its slope has changed by this factor, so that every step is within about 12% of the one wanted.
    private const double MostBend = 1.25;

    // The look is worked out at this many places, which lie closer together near black.
    private const int Places = 2048;

    public static SampleForm Choose(PictureInfo info, SampleSurvey survey, EncoderOptions options)
    {
        if (options.FormatVersion == 1)
            return new();
        var form = new SampleForm { IsGrey = survey.IsGrey, IsExact = !survey.HidesColour };
        if (options.Target.Kind == TargetKind.Lossless)
            return form;
        var colorimetry = Colorimetry.Of(info);
        double Look(double sample) => LookOf(colorimetry.LightOfGrey(sample));

        // PQ and HLG say how bright each sample is, so a small one is dark, and no sign of a smaller range.
        int top = colorimetry.IsHdr ? Full : survey.Top;

        // Squared error is lowest where every sample has the same step.
        if (options.ImpliedTune == Tune.Psnr || IsNearSrgb(Look) || Look(1) <= Look(0))
            return top == Full ? form : form with { Curve = new([(SampleCurve.LastLevel, top)]) };
        double[] looks = RisingLooks(Look);
        return form with { Curve = Straighten(SamplesAtLevels(looks), top), Gain = looks[^1] };
    }

    /// <summary>A picture as the lossy coder sees it by default, and so as a dictionary should learn it.</summary>
    public static Picture AsCoded(Picture picture)
    {
        SampleForm form = Choose(picture.Info, SampleSurvey.Of(picture), new());
        Picture stored = form.Stored(picture);
        return form.Curve?.ToCoded(stored) ?? stored;
    }

    /// <summary>Beyond white, the eye goes by ratios.</summary>
    private static double LookOf(double light) =>
        light <= 1 ? SrgbCurve.ToSample(light) : 1 + SrgbCurve.SlopeAtWhite * Math.Log(light);

    private static bool IsNearSrgb(Func<double, double> look)
    {
        const int Checks = 32;
        for (double sample = 0; sample <= 1; sample += 1.0 / Checks)
        {
            if (Math.Abs(look(sample) - sample) > NearSrgb)
                return false;
        }

        return true;
    }

    private static double SampleAt(int place) => (double)place * place / Places / Places;

    /// <summary>The look at each place, less that of black, made to rise wherever it does not.</summary>
    private static double[] RisingLooks(Func<double, double> look)
    {
        double[] looks = new double[Places + 1];
        double highest = look(0);
        for (int place = 1; place <= Places; place++)
        {
            double rise = Math.Max(look(SampleAt(place)) - highest, 0);
            looks[place] = looks[place - 1] + Math.Max(rise, LeastSlope * (SampleAt(place) - SampleAt(place - 1)));
            highest += rise;
        }

        return looks;
    }

    /// <summary>The samples, from 0 to 1, whose looks are evenly spaced.</summary>
    private static double[] SamplesAtLevels(double[] looks)
    {
        double[] samples = new double[SampleCurve.LastLevel + 1];
        for (int level = 1, place = 1; level < samples.Length; level++)
        {
            double wanted = looks[^1] * level / SampleCurve.LastLevel;
            while (place < Places && looks[place] < wanted)
                place++;
            double share = (wanted - looks[place - 1]) / (looks[place] - looks[place - 1]);
            samples[level] = double.Lerp(SampleAt(place - 1), SampleAt(place), share);
        }

        return samples;
    }

    private static SampleCurve Straighten(double[] samples, int top)
    {
        List<(int Level, int Sample)> ends = [];
        (double least, double most) = (samples[1], samples[1]);
        for (int level = 1, last = 0; level < SampleCurve.LastLevel; level++)
        {
            double slope = samples[level + 1] - samples[level];
            (least, most) = (Math.Min(least, slope), Math.Max(most, slope));
            int sample = (int)Math.Round(samples[level] * top);
            if (most > MostBend * least && sample > last && sample < top)
            {
                ends.Add((level, sample));
                (least, most, last) = (slope, slope, sample);
            }
        }

        return new([.. ends, (SampleCurve.LastLevel, top)]);
    }
}

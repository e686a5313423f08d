using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Training.Jpeg;

/// <summary>Trains the model of JPEG coefficients, on JPEGs that it makes from clean pictures.</summary>
internal sealed class JpegTrainer : RoundTrainer
{
    /// <summary>Enough different pictures to fill every batch with unlike blocks, in about 300 MB.</summary>
    public const int RoundPixels = 6_000_000;

    private const float FirstRate = 0.002f;

    // In the order of JpegModel.IndexOf. Larger networks save a few tenths of a percent more, in a fifth more time.
    private static readonly NetworkShape[] Shapes =
    [
        new(BlockClues.InputCount, Hidden: 64, State: 48, Reach: 64, Guessed: 36, Rate: 2500),
        new(BlockClues.InputCount, Hidden: 64, State: 32, Reach: 32, Guessed: 28, Rate: 2500),
        new(BlockClues.QuickInputCount, Hidden: 32, State: 16, Reach: 32, Guessed: 6, Rate: 0),
        new(BlockClues.QuickInputCount, Hidden: 32, State: 16, Reach: 16, Guessed: 6, Rate: 0),
    ];

    private readonly IReadOnlyList<Picture> _pictures;
    private readonly NetworkLearner[] _learners;
    private readonly JpegModel _tables;

    public JpegTrainer(IReadOnlyList<Picture> pictures, TrainingOptions options) : base(pictures, options)
    {
        _pictures = [.. pictures.SelectMany(picture => Enumerable.Repeat(picture, Draws(picture)))];
        var random = new Random(options.Seed);
        _learners = [.. Shapes.Select(shape => new NetworkLearner(shape, random))];
        _tables = new JpegModel(Model());
    }

    protected override IEnumerable<float[]> State => _learners.SelectMany(learner => learner.State);

    public byte[] Model()
    {
        var writer = new DictionaryWriter();
        writer.Write<int>(LevelGradient.IntegerTail());
        writer.Write<ushort>(LevelGradient.NoShares());
        foreach (byte wave in ZigZag.Positions)
        {
            writer.Write<short>([.. Enumerable.Range(0, CoefficientPlane.BlockLength).Select(at =>
                (short)Math.Round((1 << 15) * SquareMap.Wave(wave / 8, at / 8) * SquareMap.Wave(wave % 8, at % 8)))]);
        }

        foreach (NetworkLearner learner in _learners)
            learner.Write(writer);
        return writer.Parts();
    }

    protected override void Improve(Func<bool> endRound, CancellationToken cancellation)
    {
        do
            Learn(NewRandom(), cancellation);
        while (endRound());
    }

    private void Learn(Random random, CancellationToken cancellation)
    {
        int count = Math.Max(1, Options.RoundPixels / (MadePhoto.Side * MadePhoto.Side));
        int[] seeds = [.. Enumerable.Range(0, count).Select(_ => random.Next())];
        var made = new JpegSample[count][];
        var job = new Job(Options.Threads, null, cancellation);
        job.For(count, index => made[index] = Make(new Random(seeds[index])));
        JpegSample[] samples = [.. made.SelectMany(blocks => blocks)];
        random.Shuffle(samples);
        float rate = FirstRate * (float)(1 - Progress);
        job.For(_learners.Length, index =>
        {
            // A quick network has less to learn, so it gets a third of the blocks.
            IEnumerable<JpegSample> share = samples.Take(samples.Length / (Shapes[index].Rate > 0 ? 1 : 3));
            JpegSample[] own =
                [.. share.Where(sample => JpegModel.IndexOf(Shapes[index].Rate == 0, sample.IsFirstPlane) == index)];
            _learners[index].Learn(own, rate, cancellation);
        });
    }

    // A large picture is drawn more often, but not in proportion to its area, as its parts are alike.
    private static int Draws(Picture picture) => 1 + (picture.Info.Width + picture.Info.Height) / 1200;

    private JpegSample[] Make(Random random)
    {
        Picture picture =
            random.NextDouble() < 0.04 ? Drawing.Make(MadePhoto.Side, random) : _pictures[random.Next(_pictures.Count)];
        return [.. JpegSample.Of(CameraJpeg.Of(picture, random), _tables, random)];
    }
}

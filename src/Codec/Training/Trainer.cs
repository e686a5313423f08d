using OmegaK.Clustering.Fitting;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Samples;

namespace OmegaK.Codec.Training;

/// <summary>Trains a dictionary.</summary>
internal sealed class Trainer : RoundTrainer
{
    /// <summary>A smaller picture has no block with a whole border to learn from.</summary>
    public const int SmallestSide = 16;

    // How often a round may encode each pixel. More would only learn a few pictures by heart.
    private const int MostVisits = 4;

    // A search for the budget that meets a size moves it by this factor at a time.
    private const float BudgetStride = 1.1f;

    private readonly CropSource _crops;
    private readonly DictionaryLearner _learner;
    private readonly double _roundPixels;

    // The error budget, or 0 while the flats keep the shapes that they came with.
    private readonly float[] _budget = new float[1];

    public Trainer(IReadOnlyList<Picture> pictures, TrainingOptions options) : base(pictures, options)
    {
        _crops = new CropSource([.. pictures.Select(CurveFit.AsCoded)], varies: options.IsGeneral);
        double pixels = pictures.Sum(picture => (double)picture.Info.Width * picture.Info.Height);
        _roundPixels = Math.Min(options.RoundPixels, MostVisits * pixels);
        DictionaryContent? start = options.Start?.Content;
        DictionaryShape shape = Blueprint.For(start, options.Size);
        bool keepsShapes = shape == start?.Shape && !options.IsGeneral && options.Size is null;
        _budget[0] = (float)(options.Budget ?? (keepsShapes ? 0 : TrainingOptions.DefaultBudget));
        _learner = new DictionaryLearner(shape, new Random(options.Seed));
        if (start is not null)
            _learner.Import(start, Busiest(start, shape));
    }

    /// <summary>A general dictionary of any size is read in place. Any other is packed.</summary>
    /// <exception cref="OmkException">It does not fit the size.</exception>
    public FlatDictionary Dictionary
    {
        get
        {
            byte[] file = Options is { IsGeneral: true, Size: null } ? DictionaryFile.Plain(Export()) : Packed();
            while (file.Length > Options.Size)
            {
                if (_budget[0] >= 1)
                    throw new OmkException($"no budget fits the dictionary in {Options.Size} bytes");
                DimensionBudget.Apply(_learner.Flats, _budget[0] *= BudgetStride);
                DimensionBudget.ShrinkIdle(_learner.Flats);
                file = Packed();
            }

            return new(new DictionaryContent(file, verify: false));
        }
    }

    protected override IEnumerable<float[]> State => [_budget, .. _learner.State];

    public override void Resume(ReadOnlySpan<byte> checkpoint)
    {
        base.Resume(checkpoint);
        _learner.Round();
    }

    /// <summary>The loop of (ω,k)-means, in which the encoder assigns.</summary>
    protected override void Improve(Func<bool> endRound, CancellationToken cancellation)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Options.Threads, CancellationToken = cancellation };
        Alternation.Run(Assign(parallel), round => Refit(round, parallel), _ => endRound() ? Assign(parallel) : null);
    }

    /// <summary>Encodes crops with the dictionary as it would ship now.</summary>
    private Round Assign(ParallelOptions parallel)
    {
        Stage stage = Options.Start is null ? Stage.FromNothing(RoundsDone, (float)Progress)
            : Options.IsGeneral ? Stage.GoingOn(RoundsDone, (float)Progress)
            : Stage.Adapting(RoundsDone, (float)Progress);
        Random random = NewRandom();
        return new(Encode(new(DictionaryFile.Plain(Export()), verify: false), stage, random, parallel), stage, random);
    }

    private void Refit(Round round, ParallelOptions parallel)
    {
        _learner.Refit(round.Crops, round.Stage, round.Random, parallel);

        // The next round needs their memory.
        Array.Clear(round.Crops);
        if (_budget[0] == 0 || round.Stage.PlainOnly)
            return;
        DimensionBudget.Apply(_learner.Flats, _budget[0]);
        if (Options.Size is { } size)
            _budget[0] = (float)Math.Clamp(_budget[0] * Math.Pow((double)Packed().Length / size, 4), Options.Budget ?? 1e-4, 1);
    }

    private SampleCollector[] Encode(DictionaryContent dictionary, Stage stage, Random random, ParallelOptions parallel)
    {
        int[] seeds =
            [.. Enumerable.Range(0, (int)Math.Ceiling(stage.Size * _roundPixels / _crops.MeanArea)).Select(_ => random.Next())];
        return DictionaryLearner.Assign(
            seeds.Length, index => _crops.Draw(seeds[index], dictionary, stage.PlainOnly), stage.Search, parallel);
    }

    private byte[] Export() => _learner.Export(isCoarse: Options.Size is not null);

    private byte[] Packed()
    {
        DictionaryContent? start = Options.IsGeneral ? null : Options.Start?.Content;
        uint? parent = start is null ? null : DictionaryFile.ParentOf(start.Bytes) ?? start.Id;
        return DictionaryFile.Packed(Export(), parent is { } id ? BuiltInDictionary.Find(id)?.Content : null);
    }

    /// <summary>
    /// For each scale, the parent's flats that a shape has room for: the plain one, and those that code the most.
    /// </summary>
    private int[][] Busiest(DictionaryContent parent, DictionaryShape shape)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Options.Threads };
        var coded = new Lazy<SampleCollector[]>(() => Encode(parent, new Stage { Size = 0.5f }, new(Options.Seed), parallel));
        return [.. parent.Families.Select((family, scale) =>
        {
            IEnumerable<int> labels = Enumerable.Range(0, family.Flats.Length);
            int room = shape.Families[scale].Flats.Length;
            if (room >= family.Flats.Length)
                return labels.ToArray();
            int[] loads =
                Revival.Loads(coded.Value.SelectMany(crop => crop.Samples[scale]).OfType<BlockSample>(), family.Flats.Length);
            return [.. labels.OrderByDescending(label => label == FlatFamily.Plain ? int.MaxValue : loads[label]).Take(room)];
        })];
    }

    private sealed record Round(SampleCollector[] Crops, Stage Stage, Random Random);
}

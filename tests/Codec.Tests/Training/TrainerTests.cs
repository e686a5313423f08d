using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Training;

namespace OmegaK.Codec.Tests.Training;

public class TrainerTests
{
    private static readonly Picture[] Pages = [.. Enumerable.Range(0, 4).Select(Relief)];
    private static readonly TrainingOptions Adapting = new() { Start = FlatDictionary.Compact, Rounds = 3, RoundPixels = 40_000 };

    [Fact]
    public void Threads_and_an_interruption_do_not_change_the_dictionary_but_the_seed_does()
    {
        var interrupted = new Trainer(Pages, Adapting with { Threads = 3 });
        interrupted.Run(() => false, CancellationToken.None);
        var resumed = new Trainer(Pages, Adapting with { Threads = 3 });
        resumed.Resume(interrupted.SaveCheckpoint());
        uint straight = Finish(new Trainer(Pages, Adapting with { Threads = 1 })).Id;
        Assert.Equal(straight, Finish(resumed).Id);
        Assert.NotEqual(straight, Finish(new Trainer(Pages, Adapting with { Seed = 1 })).Id);
    }

    [Fact]
    public void A_checkpoint_that_is_damaged_or_from_other_pictures_is_refused()
    {
        var trainer = new Trainer(Pages, Adapting);
        byte[] checkpoint = trainer.SaveCheckpoint();
        Assert.Contains(
            "other images", Assert.Throws<OmkException>(() => new Trainer(Pages[1..], Adapting).Resume(checkpoint)).Message);
        checkpoint[checkpoint.Length / 2] ^= 1;
        Assert.Contains("damaged", Assert.Throws<OmkException>(() => trainer.Resume(checkpoint)).Message);
    }

    [Fact]
    public void A_trained_dictionary_saves_bytes_on_other_pictures_of_its_kind()
    {
        FlatDictionary trained = Finish(new Trainer(Pages, Adapting with { Rounds = 8, RoundPixels = 300_000 }));
        var held = new HoldOut([Relief(100)], threads: 2);
        Assert.InRange(held.Saving(trained).Value - held.Saving(Adapting.Start).Value, 0.05, 1);
    }

    [Fact]
    public void A_dictionary_learned_from_nothing_codes_pictures()
    {
        Picture photo = Pictures.Photo(new PictureInfo(96, 96));
        FlatDictionary learned = Finish(new Trainer([photo], new TrainingOptions { Rounds = 11, RoundPixels = 10_000 }));
        byte[] file = Omk.Encode(photo, new EncoderOptions { Dictionary = learned, Target = Target.Psnr(35) });
        Picture back = Omk.Decode(file, new DecoderOptions { Dictionary = learned });
        Assert.InRange(PixelError.Between(photo, back).Psnr, 35, 36);
        Assert.InRange(file.Length, 1, photo.Samples.Length / 10);
    }

    [Fact]
    public void A_budget_gives_flats_different_dimensions_and_a_larger_one_smaller_ones()
    {
        // One round gives both the same blocks, so any difference is the budget's.
        TrainingOptions options = Adapting with { IsGeneral = true, Rounds = 1 };
        int[] Dimensions(double budget) => [.. Finish(new Trainer(Pages, options with { Budget = budget }))
            .Content.Shape.Families.SelectMany(each => each.Flats).Select(flat => flat.Dimension)];
        int[] tight = Dimensions(0.002), loose = Dimensions(0.2);
        Assert.InRange(tight.Distinct().Count(), 3, tight.Length);
        Assert.All(loose.Zip(tight), pair => Assert.InRange(pair.First, 2, pair.Second));
        Assert.NotEqual(tight, loose);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    [InlineData(40, 5)]
    [InlineData(4000, 8)]
    public void A_few_distinct_pictures_are_held_out(int pictures, int held) =>
        Assert.Equal(held, HoldOut.Choose(pictures).Distinct().Count(index => index < pictures));

    /// <summary>Random hills, painted in bands of colour by their height, as no photo is.</summary>
    private static Picture Relief(int seed)
    {
        var random = new Random(seed);
        double[][] waves = [.. Enumerable.Range(0, 12).Select(_ => new[] { Draw(0.12), Draw(0.12), Draw(3) })];
        double Draw(double size) => size * (2 * random.NextDouble() - 1);
        return Pictures.Paint(new PictureInfo(128, 128), (x, y, channel) =>
            0.5 + 0.4 * Math.Sin(2 * channel + 2 * waves.Sum(wave => Math.Sin(wave[0] * x + wave[1] * y + wave[2]))));
    }

    private static FlatDictionary Finish(Trainer trainer)
    {
        trainer.Run(() => trainer.Progress < 1, CancellationToken.None);
        return trainer.Dictionary;
    }
}

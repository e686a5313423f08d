using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Training;
using OmegaK.Codec.Training.Jpeg;

namespace OmegaK.Codec.Tests.Training;

public sealed class JpegTrainerTests
{
    private static readonly Picture[] Photos =
        [Pictures.Photo(new PictureInfo(200, 170)), Pictures.Photo(new PictureInfo(40, 40, 1, 16))];
    private static readonly TrainingOptions Brief = new() { Rounds = 2, RoundPixels = 3 * MadePhoto.Side * MadePhoto.Side };

    [Fact]
    public void Threads_and_an_interruption_do_not_change_the_model_but_the_seed_does()
    {
        var interrupted = new JpegTrainer(Photos, Brief with { Threads = 3 });
        interrupted.Run(() => false, default);
        var resumed = new JpegTrainer(Photos, Brief with { Threads = 3 });
        resumed.Resume(interrupted.SaveCheckpoint());
        byte[] straight = Finish(new JpegTrainer(Photos, Brief with { Threads = 1 }));
        Assert.Equal(straight, Finish(resumed));
        Assert.NotEqual(straight, Finish(new JpegTrainer(Photos, Brief with { Seed = 1 })));
    }

    [Fact]
    public void Training_makes_the_integer_coder_write_fewer_bytes()
    {
        var trainer = new JpegTrainer(Photos, Brief with { Rounds = 30 });
        CoefficientPlane[][] others = [.. Enumerable.Range(0, 6).Select(seed => CameraJpeg.Of(Photos[0], new Random(seed)))];
        double Bytes(byte[] model, bool quick) =>
            others.Sum(band => CoefficientCoder.Encode(band, quick, new(model), default).Length);
        byte[] untrained = trainer.Model(), trained = Finish(trainer);
        Assert.InRange(Bytes(trained, quick: false) / Bytes(untrained, quick: false), 0.3, 0.95);
        Assert.InRange(Bytes(trained, quick: true) / Bytes(untrained, quick: true), 0.3, 0.99);
    }

    [Fact]
    public void The_gradients_follow_the_cost_of_the_levels()
    {
        // With no rate there are no means of errors, through which no gradient goes.
        var random = new Random(2);
        var learner = new NetworkLearner(new(BlockClues.QuickInputCount, 32, State: 16, Reach: 16, Guessed: 4, Rate: 0), random);
        JpegSample[] batch =
            [.. JpegSample.Of(CameraJpeg.Of(Photos[0], random), JpegModel.BuiltIn, random).Where(s => s.Length > 6).Take(40)];

        // The coder's powers of two are straight between whole octaves, and the trainer follows the true curve. Here they agree.
        foreach (float[] weights in learner.Coefficients.Select(each => each.Reader.Values))
        {
            for (int row = 0; row < weights.Length; row += NetworkShape.Errors)
                weights[row + (int)Outlook.Spread] = weights[row + (int)Outlook.Doubt] = row == 0 ? 1 / Nats.PerBit - 1 : 0;
        }

        learner.AddGradients(batch);
        Parameter[] parameters =
        [
            .. learner.Coefficients[..4].SelectMany(each => new[] { each.Reader, each.Flats, each.Writer }),
            learner.Coefficients[5].Reader,
        ];
        foreach ((Parameter parameter, float[] gradient) in parameters.Select(each => (each, each.Gradient.ToArray())).ToArray())
        {
            // Along the gradient, the cost rises by the gradient's own length.
            float[] kept = [.. parameter.Values];
            double length = Math.Sqrt(gradient.Sum(each => (double)each * each)), step = 0.05 / length;
            double Cost(double distance)
            {
                for (int i = 0; i < kept.Length; i++)
                    parameter.Values[i] = (float)(kept[i] + distance * gradient[i] / length);
                return learner.AddGradients(batch) * Nats.PerBit;
            }

            Assert.InRange((Cost(step) - Cost(-step)) / (2 * step) / length, 0.9, 1.1);
            kept.CopyTo(parameter.Values, 0);
        }
    }

    private static byte[] Finish(JpegTrainer trainer)
    {
        trainer.Run(() => trainer.Progress < 1, default);
        return trainer.Model();
    }
}

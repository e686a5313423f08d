using static OmegaK.Clustering.Tests.Shapes;

namespace OmegaK.Clustering.Tests;

public class ClassificationTests
{
    [Fact]
    public void Cross_validation_finds_that_crossing_classes_are_lines()
    {
        Assert.Equal(1, new FlatClassifier().Fit(Cross().Points, Cross().Classes).Dimension);
        Assert.InRange(HeldOutAccuracy(new FlatClassifier(), Cross()), 0.97, 1);
        Assert.InRange(HeldOutAccuracy(new FlatClassifier { Dimension = 0 }, Cross()), 0, 0.7);
    }

    [Fact]
    public void Several_flats_follow_a_class_that_one_cannot()
    {
        Assert.InRange(HeldOutAccuracy(new FlatClassifier { FlatsPerClass = 8 }, Moons()), 0.97, 1);
        Assert.InRange(HeldOutAccuracy(new FlatClassifier(), Moons()), 0, 0.9);
    }

    [Fact]
    public void Training_moves_flats_that_fit_their_own_classes_to_where_they_part_them()
    {
        Shapes unequal = Of(300, Segment([0, 0], [8, 0], 0.1), Blob(0.2, 9, 0));
        var plain = new FlatClassifier { Dimension = 0 };

        Assert.InRange(HeldOutAccuracy(plain with { Discrimination = Discrimination.Flats }, unequal)
            - HeldOutAccuracy(plain, unequal), 0.03, 1);
    }

    [Fact]
    public void Trained_metrics_part_classes_that_lie_in_one_flat()
    {
        Shapes inLine = Of(200, Segment([0, 0], [4, 0], 0.2), Segment([5, 0], [9, 0], 0.2));
        var lines = new FlatClassifier { Dimension = 1 };

        Assert.InRange(HeldOutAccuracy(lines, inLine), 0, 0.8);
        Assert.InRange(HeldOutAccuracy(lines with { Discrimination = Discrimination.Metrics }, inLine), 0.95, 1);
    }

    [Fact]
    public void Classes_may_be_any_numbers_and_have_one_point() =>
        Assert.Equal([70, -3], new FlatClassifier().Fit(Line(0, 10), [-3, 70]).Predict(Line(9, 2)));

    private static double HeldOutAccuracy(FlatClassifier classifier, Shapes shapes)
    {
        int[] even = [.. Enumerable.Range(0, shapes.Points.Count / 2).Select(i => 2 * i)];
        ClassModel model = classifier.Fit(shapes.Points.Subset(even), [.. even.Select(i => shapes.Classes[i])]);
        return model.Predict(shapes.Points.Subset(even.Select(i => i + 1)))
            .Zip(even, (label, i) => label == shapes.Classes[i + 1] ? 1.0 : 0).Average();
    }
}

using System.Text.Json;

namespace OmegaK.Cli.Tests;

public sealed class ManifoldTests : IDisposable
{
    private readonly Sandbox _box = new();
    private readonly Random _random = new(1);

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("x,y", 600)]
    [InlineData("x,y,z", 2000)]
    public void A_noisy_circle_or_sphere_is_recovered_with_its_normals(string header, int rows)
    {
        const double Reach = 0.12;
        _box.WriteTable("t.csv", header, rows, _ =>
        {
            double[] direction = [.. header.Split(',').Select(_ => Noise() + Noise() + Noise())];
            double radius = 1 + Reach * Noise();
            return [.. direction.Select(value => radius * value / Length(direction))];
        });

        var json = _box.Run("manifold ./t.csv --plot ./p.svg --threads 1 --json").Succeeded().Json;

        double[][] points = json.GetProperty("points").Deserialize<double[][]>();
        double[][] normals = json.GetProperty("normals").Deserialize<double[][]>();
        double noise = Reach / Math.Sqrt(3);
        Assert.InRange(Math.Sqrt(points.Average(point => Math.Pow(Length(point) - 1, 2))), 0, 0.4 * noise);
        Assert.InRange(points.Zip(normals, (p, n) => Math.Abs(p.Zip(n, (a, b) => a * b).Sum()) / Length(p)).Average(), 0.98, 1);
        var moves = File.ReadLines(_box["t.csv"]).Skip(1).Zip(points, (line, point) =>
            JsonSerializer.Deserialize<double[]>($"[{line}]").Zip(point, (a, b) => (a - b) * (a - b)).Sum());
        Assert.Equal(Math.Sqrt(moves.Average()), json.GetProperty("moved").GetDouble(), 1e-6);
        Assert.Contains(">normals<", File.ReadAllText(_box["p.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void The_table_is_written_back_with_places_and_normals()
    {
        File.WriteAllText(_box["t.csv"], "x,y\n-4,1\n-4,-1\nNA,0\n4,1\n4,-1\n");

        string table = _box.Run("manifold ./t.csv --missing skip --repetitions 1 --output -").Succeeded().Text;

        Assert.Equal(
            "x,y,fitted_x,fitted_y,normal_x,normal_y\n-4,1,-4,0,0,1\n-4,-1,-4,0,0,1\nNA,0,,,,\n4,1,4,0,0,1\n4,-1,4,0,0,1\n",
            table);
    }

    [Fact]
    public void A_curve_in_space_has_no_normals()
    {
        _box.WriteTable("t.csv", "x,y,z", 100, i => [Math.Cos(i / 20.0), Math.Sin(i / 20.0), i / 50.0]);

        string table = _box.Run("manifold ./t.csv --dimension 1 --output - --plot ./p.svg").Succeeded().Text;

        Assert.StartsWith("x,y,z,fitted_x,fitted_y,fitted_z\n", table, StringComparison.Ordinal);
        Assert.DoesNotContain("normals", File.ReadAllText(_box["p.svg"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--dimension 2", "needs more columns than 2")]
    [InlineData("--columns x", "needs more columns than 1")]
    [InlineData("-k 4", "t.csv")]
    public void What_cannot_be_done_is_refused(string options, string cause)
    {
        File.WriteAllText(_box["t.csv"], "x,y\n0,1\n2,3\n5,4\n");
        _box.Run($"manifold ./t.csv {options}").Failed(1, cause);
    }

    private static double Length(double[] vector) => Math.Sqrt(vector.Sum(value => value * value));

    private double Noise() => 2 * _random.NextDouble() - 1;
}

using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training.Jpeg;

/// <summary>
/// A <see cref="CoefficientNetwork"/> in floating point. It takes a batch of blocks through each coefficient together, longest
/// first, so that the blocks which are still going on are the first rows of every matrix.
/// </summary>
internal sealed class NetworkLearner
{
    private const int Batch = PerceptronLearner.MaxBatch, Outputs = NetworkShape.Errors, Flats = NetworkShape.Flats;
    private const int News = CoefficientClues.News;
    private const float Unit = 1f / (1 << NetworkShape.ValueBits), Eighth = 1f / 8;

    private readonly NetworkShape _shape;
    private readonly PerceptronLearner _start;
    private readonly int _knownLength;
    private readonly float[] _states, _readings, _known, _transposed, _sums;
    private readonly float[] _outputs = new float[Batch * Outputs], _outputGradients = new float[Batch * Outputs];
    private readonly float[] _guesses = new float[Batch * Flats], _guessGradients = new float[Batch * Flats];
    private readonly float[] _errors = new float[Batch * Outputs];

    // These are kept for each coefficient, for the way back.
    private readonly float[][] _stateGradients, _news;

    public NetworkLearner(NetworkShape shape, Random random)
    {
        (_shape, _knownLength) = (shape, shape.Reach + CoefficientClues.Hints + CoefficientPlane.BlockLength);
        _start = new PerceptronLearner(shape.Inputs, shape.State, random, shape.Hidden);
        Coefficients =
            [.. Enumerable.Range(0, CoefficientPlane.BlockLength).Select(k => new CoefficientLearner(shape, k, random))];
        (_states, _sums) = (new float[Batch * shape.State], new float[Batch * shape.State]);
        (_readings, _known) = (new float[Batch * shape.Reading], new float[Batch * _knownLength]);
        _transposed = new float[Outputs * shape.State];
        _stateGradients = [.. Coefficients.Select(_ => new float[Batch * shape.State])];
        _news = [.. Coefficients.Select(_ => new float[Batch * News])];
    }

    public CoefficientLearner[] Coefficients { get; }

    public IEnumerable<float[]> State => _start.State.Concat(Coefficients.SelectMany(coefficient => coefficient.State));

    public void Learn(IEnumerable<JpegSample> samples, float rate, CancellationToken cancellation)
    {
        foreach (JpegSample[] chunk in samples.Chunk(Batch))
        {
            cancellation.ThrowIfCancellationRequested();
            AddGradients(chunk);
            _start.Descend(chunk.Length, rate / 2);
            foreach (CoefficientLearner coefficient in Coefficients.AsSpan(0, chunk.Max(sample => sample.Visits)))
                coefficient.Descend(rate);
        }
    }

    /// <summary>Adds up the gradients of a batch's cost in nats.</summary>
    /// <returns>The cost in bits.</returns>
    public double AddGradients(JpegSample[] samples)
    {
        JpegSample[] batch = [.. samples.OrderByDescending(sample => sample.Length)];
        Start(batch);
        double bits = 0;
        int[] counts = new int[batch[0].Visits];
        for (int k = 0, rows = batch.Length; k < counts.Length; k++)
        {
            while (batch[rows - 1].Visits <= k)
                rows--;
            counts[k] = rows;
            Predict(batch.AsSpan(0, rows), k);
            bits += Judge(batch.AsSpan(0, rows), k);
            GoBack(rows, k);
            if (k < _shape.Guessed)
                FloatMatrix.AddProduct(_news[k], News, 1, Coefficients[k].Writer.Values, _states, rows, News, _shape.State);
        }

        // A coefficient's news is in the state that every later one reads, and so is the perceptron's start.
        _sums.AsSpan().Clear();
        for (int k = counts.Length - 1; k >= 0; k--)
        {
            if (k < _shape.Guessed)
                FloatMatrix.AddTransposedProduct(_news[k], _sums, Coefficients[k].Writer.Gradient, News, counts[k], _shape.State);
            FloatVector.AddScaled(_sums.AsSpan(0, counts[k] * _shape.State), _stateGradients[k], 1);
        }

        for (int row = 0; row < batch.Length; row++)
            Row(_sums, row, _shape.State).CopyTo(_start.OutputGradient(row));
        return bits;
    }

    public void Write(DictionaryWriter writer)
    {
        writer.Write<int>([_shape.Inputs, _shape.Hidden, _shape.State, _shape.Reach, _shape.Guessed, _shape.Rate]);
        _start.Write(writer);
        CoefficientLearner[] guessed = Coefficients[.._shape.Guessed];
        writer.Write<short>([.. Coefficients.SelectMany(coefficient => coefficient.RoundedOutlooks())]);
        writer.Write<short>([.. guessed.SelectMany(coefficient => coefficient.RoundedBlend())]);
        writer.Write<short>([.. guessed.SelectMany(coefficient => coefficient.RoundedFlats())]);
        writer.Write<short>([.. guessed.SelectMany(coefficient => coefficient.RoundedWriter())]);
    }

    private static Span<float> Row(float[] matrix, int row, int length) => matrix.AsSpan(row * length, length);

    private void Start(JpegSample[] batch)
    {
        _known.AsSpan().Clear();
        _readings.AsSpan().Clear();
        for (int row = 0; row < batch.Length; row++)
        {
            BlockValues border = batch[row].Border;
            FloatVector.Convert(border[^_shape.Reach..], Eighth, 0, Row(_known, row, _knownLength)[.._shape.Reach]);
            _start.SetInputs(row, batch[row].Inputs);
        }

        _start.Forward(batch.Length);
        for (int row = 0; row < batch.Length; row++)
            _start.Outputs(row)[.._shape.State].CopyTo(Row(_states, row, _shape.State));
    }

    private void Predict(ReadOnlySpan<JpegSample> batch, int k)
    {
        for (int row = 0; row < batch.Length; row++)
        {
            Span<float> reading = Row(_readings, row, _shape.Reading);
            Span<float> state = reading.Slice(CoefficientClues.Count, _shape.State);
            FloatVector.Convert(batch[row].Clues(k), Unit, 0, reading[..CoefficientClues.Count]);
            Row(_states, row, _shape.State).CopyTo(state);
            FloatVector.Gate(state, state);
            Span<float> hints = _known.AsSpan(row * _knownLength + _shape.Reach, CoefficientClues.Hints);
            FloatVector.Convert(batch[row].Hints(k), Eighth, 0, hints);
            FloatVector.Convert(batch[row].News(k), Unit, 0, Row(_news[k], row, News));
        }

        CoefficientLearner learner = Coefficients[k];
        FloatMatrix.Multiply(_readings, learner.Reader.Values, _outputs, batch.Length, _shape.Reading, Outputs);
        _guesses.AsSpan(0, batch.Length * Flats).Clear();
        if (k < _shape.Guessed)
            FloatMatrix.AddProduct(_known, _knownLength, 1, learner.Flats.Values, _guesses, batch.Length, Known(k), Flats);
    }

    private double Judge(ReadOnlySpan<JpegSample> batch, int k)
    {
        _outputGradients.AsSpan(0, batch.Length * Outputs).Clear();
        _guessGradients.AsSpan(0, batch.Length * Flats).Clear();
        float bits = 0;
        for (int row = 0; row < batch.Length; row++)
        {
            JpegSample sample = batch[row];
            Span<float> errors = Row(_errors, row, Outputs);
            errors.Clear();
            var judge = new LevelGradient(Row(_outputs, row, Outputs), errors, Row(_outputGradients, row, Outputs));
            bool mayEnd = k == 1 || (k > 1 && sample.Level(k - 1) != 0);
            bool more = !mayEnd || judge.More(k < sample.Length);
            if (more && k >= _shape.Guessed)
                judge.Level(sample, k);
            else if (more)
                judge.Level(sample, k, Row(_guesses, row, Flats), Row(_guessGradients, row, Flats));
            bits -= MathF.Log2(judge.Likelihood + 1e-30f);
            _known[row * _knownLength + Known(k)] = sample.Level(k) * sample.Step(k);
        }

        return bits;
    }

    private void GoBack(int rows, int k)
    {
        CoefficientLearner learner = Coefficients[k];
        FloatMatrix.AddTransposedProduct(_readings, _outputGradients, learner.Reader.Gradient, _shape.Reading, rows, Outputs);
        if (k < _shape.Guessed)
            FloatMatrix.AddProduct(_known, 1, _knownLength, _guessGradients, learner.Flats.Gradient, Known(k), rows, Flats);
        FloatMatrix.Transpose(learner.Reader.Values.AsSpan(CoefficientClues.Count * Outputs), _transposed, _shape.State, Outputs);
        FloatMatrix.Multiply(_outputGradients, _transposed, _stateGradients[k], rows, Outputs, _shape.State);
        FloatVector.Gate(_stateGradients[k].AsSpan(0, rows * _shape.State), _states);

        // The means of the errors are taken as given: no gradient goes through them.
        for (int row = 0; row < rows && _shape.Rate > 0; row++)
        {
            Span<float> means = Row(_readings, row, _shape.Reading)[^Outputs..];
            FloatVector.Scale(means, 1 - Eighth);
            FloatVector.AddScaled(means, Row(_errors, row, Outputs), Eighth * Unit * (1 << OutlookErrors.Bits));
        }
    }

    /// <summary>How many of the flats' inputs can be other than zero.</summary>
    private int Known(int k) => _shape.Reach + CoefficientClues.Hints + k;
}

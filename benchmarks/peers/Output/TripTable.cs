namespace OmegaK.Benchmarks.Peers.Output;

/// <summary>A row for each coder: its size, some figures of the caller's, and its time and memory each way.</summary>
internal sealed class TripTable(params string[] figures)
{
    private readonly Table _table = new(["coder", "bits per pixel", .. figures, "encode", "memory", "decode", "memory"]);

    public void Add(Trip trip, params string[] values) => _table.Add(
    [
        $"`{trip.Coder.Name}`", $"{trip.BitsPerPixel:F3}", .. values,
        Table.Time(trip.Encoding), Table.Memory(trip.Encoding), Table.Time(trip.Decoding), Table.Memory(trip.Decoding),
    ]);

    public override string ToString() => _table.ToString();
}

namespace OmegaK.Benchmarks.Peers.Output;

/// <summary>A row for each coder: its size, some figures of the caller's, and its CPU time and memory each way.</summary>
internal sealed class TripTable(params string[] figures)
{
    private readonly Table _table = new(["coder", "bits per pixel", .. figures, "encode", "memory", "decode", "memory"]);

    public void Add(Trip trip, params string[] values) => _table.Add(
        [trip.Coder.Name, $"{trip.BitsPerPixel:F3}", .. values, .. Table.Cost(trip.Encoding), .. Table.Cost(trip.Decoding)]);

    public override string ToString() => _table.ToString();
}

namespace OmegaK.Reference;

/// <summary>format-jpeg-model.md, "The model": one of its four networks.</summary>
internal sealed record Network(
    int States, int Reach, int Guessed, int Rate,
    Perceptron Start, Map[] OutlookMap, Map[] BlendMap, Map[] Flats, long[][][] NewsMap)
{
    public static Network Read(ByteReader reader)
    {
        int Next() => (int)reader.I32();
        (int inputs, int hidden, int states, int reach, int guessed, int rate) = (Next(), Next(), Next(), Next(), Next(), Next());
        int reads = 16 + states + (rate > 0 ? 16 : 0);
        return new Network(states, reach, guessed, rate,
            Start: new Perceptron(reader, inputs, states, hidden),
            OutlookMap: Table(64, _ => Map.Read(reader, reads)),
            BlendMap: Table(guessed, _ => Map.Read(reader, reads)),
            Flats: Table(guessed, k => Map.Read(reader, reach + 8 + 8 * ((k + 7) / 8))),
            NewsMap: Table(guessed, _ => Table(8, _ => Table(states, _ => reader.I16()))));
    }

    /// <summary>A network with its own copy of the maps that learn.</summary>
    public Network Copy() => this with
    {
        OutlookMap = Array.ConvertAll(OutlookMap, map => map.Copy()),
        BlendMap = Array.ConvertAll(BlendMap, map => map.Copy()),
    };
}

namespace OmegaK.Conformance.Tests;

/// <summary>Seeded damage to bytes, whatever they mean.</summary>
internal sealed class Damage(Random random)
{
    /// <summary>Changes one bit, one byte or a run of them. Half the time it is near the start, where the models are.</summary>
    public void To(Span<byte> bytes)
    {
        if (bytes.Length == 0)
            return;
        int at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Length, 12) : bytes.Length);
        byte before = bytes[at];
        int kind = random.Next(4);
        if (kind == 0)
            bytes[at] = (byte)random.Next(256);
        else if (kind == 1)
            bytes.Slice(at, Math.Min(random.Next(1, 9), bytes.Length - at)).Fill(random.Next(2) == 0 ? (byte)0 : (byte)255);
        if (bytes[at] == before)
            bytes[at] ^= (byte)(1 << random.Next(8));
    }

    /// <summary>Damages one of some coded streams, and changes the lengths of all. An empty one stays empty.</summary>
    public byte[][] ToOneOf(params byte[][] streams)
    {
        if (Array.FindAll(streams, stream => stream.Length > 0) is [_, ..] filled)
            To(filled[random.Next(filled.Length)]);
        return Array.ConvertAll(streams, Resized);
    }

    /// <summary>Mostly adds noise, or else nearly every damaged stream would be refused for running out.</summary>
    public byte[] Resized(byte[] stream)
    {
        if (stream.Length == 0 || random.Next(12) == 0)
            return stream[..Math.Max(stream.Length - random.Next(8), 0)];
        byte[] longer = [.. stream, .. new byte[4096]];
        random.NextBytes(longer.AsSpan(stream.Length));
        return longer;
    }
}

using System.Buffers.Binary;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Frames;

namespace OmegaK.ImageSharp.Png;

/// <summary>Finds the layers of an animated PNG, from the chunks that <see cref="PngChunks"/> shows it.</summary>
internal sealed class ApngReader(ByteSource source, ReadOptions options)
{
    private const int ChunkHeaderBytes = 8;

    private readonly List<Place> _places = [];
    private byte[] _control = [];
    private long _sequence;

    /// <returns>Null for a still picture.</returns>
    public static StoredAnimation? Open(ByteSource source, ReadOptions options)
    {
        if (!IsAnimated(source))
            return null;
        source.Position = 0;
        var reader = new ApngReader(source, options);
        return reader.Finish(new PngChunks(source, options, reader));
    }

    public void TakeAnimationControl(byte[] body) => _control = body;

    public void TakeFrameControl(byte[] body, PngHeader header)
    {
        _places.Add(new(ApngControl.Parse(body, header, source)));
        StoredAnimation.Admit(header.Width, header.Height, _places.Count, options);
        CheckSequence(BinaryPrimitives.ReadUInt32BigEndian(body));
    }

    /// <summary>Notes a chunk of pixels, at the start of whose body the source is, and is left.</summary>
    public void TakeData(string name, long length)
    {
        long start = source.Position;
        if (name == PngDataStream.Later)
            CheckSequence(length < sizeof(uint) || _places.Count == 0 ? -1 : source.ReadUInt32());
        source.Position = start;
        if (_places is [.., var last])
            _places[^1] = new(last.Control, last.Name ?? name, last.Start ?? start - ChunkHeaderBytes, last.Bytes + length);
    }

    /// <summary>The animation's control chunk comes before the pixels.</summary>
    private static bool IsAnimated(ByteSource source)
    {
        source.BigEndian = true;
        source.Skip(PngHeader.Signature.Length);
        while (source.Remaining >= ChunkHeaderBytes)
        {
            (long length, string name) = (source.ReadUInt32(), source.ReadName());
            if (name is "acTL" or PngDataStream.First || length + sizeof(uint) > source.Remaining)
                return name == "acTL";
            source.Skip(length + sizeof(uint));
        }

        return false;
    }

    private void CheckSequence(long number)
    {
        if (number != _sequence++)
            throw source.Damaged("its frames are out of order");
    }

    private StoredAnimation? Finish(PngChunks chunks)
    {
        if (_control.Length != 2 * sizeof(uint) || BinaryPrimitives.ReadUInt32BigEndian(_control) != _places.Count)
            throw source.Damaged($"it has {_places.Count:N0} frames, which is not what it says");
        if (_places is [] or [{ Name: PngDataStream.First }])
            return null;
        if (_places.Any(place => place.Name is null))
            throw source.Damaged("a frame has no pixel data");
        if (_places[0].Name != PngDataStream.First)
            options.Warn?.Invoke(new("its picture for viewers that cannot play it is no frame, and was dropped", "defaultImage"));
        PictureInfo info = new PngPixels(chunks).Info;

        StoredLayer LayerOf(Place place)
        {
            ApngControl control = place.Control;
            PngHeader header = chunks.Header with { Width = control.Area.Width, Height = control.Area.Height };
            Picture Read(ByteSource file)
            {
                using PictureReader rows = PngReader.Open(file, chunks, header, place.Name!, place.Start!.Value, place.Bytes);
                return rows.ReadAll(file.Memory);
            }

            return new(control.Area, control.Duration, control.Disposal, control.Blend, info.HasAlpha, Read);
        }

        int plays = (int)Math.Min(BinaryPrimitives.ReadUInt32BigEndian(_control.AsSpan(sizeof(uint))), int.MaxValue);
        return new(info, plays, [.. _places.Select(LayerOf)]);
    }

    /// <param name="Name">That of the chunks that hold the frame's pixels.</param>
    private sealed record Place(ApngControl Control, string? Name = null, long? Start = null, long Bytes = 0);
}

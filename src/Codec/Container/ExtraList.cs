using System.Buffers.Binary;
using System.Text;

namespace OmegaK.Codec.Container;

/// <summary>The content of a section that lists <see cref="Extra"/>s.</summary>
internal static class ExtraList
{
    /// <summary>Two bytes for the kind and the name's length, and four for the body's length.</summary>
    private const int FieldBytes = 6;
    private const int FollowsPixelsFlag = 0x80;

    public static int SizeOf(Extra extra) => FieldBytes + extra.Name.Length + extra.Body.Length;

    public static ReadOnlyMemory<byte> Write(IEnumerable<Extra> extras)
    {
        using var content = new MemoryStream();
        Span<byte> fields = stackalloc byte[FieldBytes];
        foreach (Extra extra in extras)
        {
            fields[0] = (byte)((int)extra.Kind | (extra.FollowsPixels ? FollowsPixelsFlag : 0));
            fields[1] = (byte)extra.Name.Length;
            BinaryPrimitives.WriteInt32LittleEndian(fields[2..], extra.Body.Length);
            content.Write(fields);
            content.Write(Encoding.Latin1.GetBytes(extra.Name));
            content.Write(extra.Body.Span);
        }

        return content.ToArray();
    }

    /// <summary>The list as far as it is well formed, without what is not valid.</summary>
    public static IEnumerable<Extra> Read(ReadOnlyMemory<byte> content)
    {
        for (int count = 0; count < Limits.MaxExtras && content.Length >= FieldBytes; count++)
        {
            (int kind, int start) = (content.Span[0], FieldBytes + content.Span[1]);
            long end = start + (long)BinaryPrimitives.ReadUInt32LittleEndian(content.Span[2..]);
            if (end > content.Length)
                break;
            string name = Encoding.Latin1.GetString(content.Span[FieldBytes..start]);
            var extra = new Extra((ExtraKind)(kind & ~FollowsPixelsFlag), name, content[start..(int)end]);
            if (extra.IsValid)
                yield return extra with { FollowsPixels = kind >= FollowsPixelsFlag };
            content = content[(int)end..];
        }
    }
}

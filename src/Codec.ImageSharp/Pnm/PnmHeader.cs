using System.Text;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;

namespace OmegaK.ImageSharp.Pnm;

/// <summary>The header of a Netpbm file: P1 to P3 are text, P4 to P6 their binary twins, and P7 is PAM.</summary>
internal sealed record PnmHeader(int Kind, PictureInfo Info, int Maximum)
{
    private const int MaxWordLength = 32;

    /// <summary>PAM's names for 1 to 4 channels.</summary>
    public static readonly string[] TupleTypes = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"];

    public bool IsText => Kind <= 3;

    /// <summary>Whether a sample is one bit, with 1 for black.</summary>
    public bool IsBitmap => Kind is 1 or 4;

    public static bool Starts(ReadOnlySpan<byte> head) =>
        head is [(byte)'P', >= (byte)'1' and <= (byte)'7', var next, ..] && (IsSpace(next) || next == '#');

    public static bool IsSpace(byte character) => character is (byte)' ' or (>= (byte)'\t' and <= (byte)'\r');

    public static PnmHeader Read(ByteSource source, ReadOptions options)
    {
        source.Skip(1);
        int kind = source.ReadByte() - '0';
        (long width, long height, long channels, long maximum) = kind == 7
            ? ReadPamFields(source)
            : (ReadNumber(source), ReadNumber(source), kind % 3 == 0 ? 3 : 1, kind % 3 == 1 ? 1 : ReadNumber(source));
        if (channels is < 1 or > 4 || maximum is < 1 or > ushort.MaxValue)
            throw source.Damaged("its header is not valid");
        (int columns, int rows) = options.CheckSize(width, height);
        var info = new PictureInfo(columns, rows, (int)channels, maximum > byte.MaxValue ? 16 : 8)
        {
            Metadata = new() { Extras = ReadComments(source, options) },
        };
        return new PnmHeader(kind, info, (int)maximum);
    }

    /// <summary>The next character that is neither white space nor in a comment.</summary>
    public static byte ReadVisible(ByteSource source)
    {
        byte character;
        do
            character = ReadCharacter(source);
        while (IsSpace(character));
        return character;
    }

    /// <summary>Reads a decimal number and the one character that ends it: binary samples may look like more space.</summary>
    public static long ReadNumber(ByteSource source)
    {
        long value = 0;
        for (byte c = ReadVisible(source); !IsSpace(c); c = source.Remaining > 0 ? ReadCharacter(source) : (byte)' ')
        {
            if (!char.IsAsciiDigit((char)c) || value > uint.MaxValue)
                throw source.Damaged("a number is not valid");
            value = 10 * value + (c - '0');
        }
        return value;
    }

    /// <summary>Goes over the header again, which ends at the source's position.</summary>
    private static IReadOnlyList<Extra> ReadComments(ByteSource source, ReadOptions options)
    {
        var comments = new ExtraCollector(options.Warn, source.Memory);
        long end = source.Position;
        source.Position = 0;
        ReadOnlyMemory<byte> rest = source.ReadBytes(end);
        while (rest.Span.IndexOf((byte)'#') is >= 0 and int start)
        {
            rest = rest[(start + 1)..];
            int length = rest.Span.IndexOfAny("\r\n"u8) is >= 0 and int line ? line : rest.Length;
            comments.AddComment(rest[..length].Trim((byte)' '));
            rest = rest[length..];
        }
        return comments.Extras;
    }

    /// <summary>A comment counts as the line end that closes it.</summary>
    private static byte ReadCharacter(ByteSource source)
    {
        byte character = source.ReadByte();
        if (character == '#')
        {
            while (character is not ((byte)'\n' or (byte)'\r'))
                character = source.ReadByte();
        }
        return character;
    }

    private static (long Width, long Height, long Channels, long Maximum) ReadPamFields(ByteSource source)
    {
        (long Width, long Height, long Channels, long Maximum) fields = default;
        while (true)
        {
            switch (ReadWord(source))
            {
                case "WIDTH": fields.Width = ReadNumber(source); break;
                case "HEIGHT": fields.Height = ReadNumber(source); break;
                case "DEPTH": fields.Channels = ReadNumber(source); break;
                case "MAXVAL": fields.Maximum = ReadNumber(source); break;
                case "TUPLTYPE": CheckTupleType(ReadWord(source), source); break;
                case "ENDHDR": return fields;
                default: throw source.Damaged("its header is not valid");
            }
        }
    }

    private static void CheckTupleType(string type, ByteSource source)
    {
        if (!TupleTypes.Contains(type) && type is not ("BLACKANDWHITE" or "BLACKANDWHITE_ALPHA"))
            throw source.Unsupported(type.StartsWith("CMYK", StringComparison.Ordinal) ? "CMYK" : "unknown tuples");
    }

    private static string ReadWord(ByteSource source)
    {
        var word = new StringBuilder();
        for (byte c = ReadVisible(source); !IsSpace(c) && word.Length < MaxWordLength; c = source.ReadByte())
            word.Append((char)c);
        return word.ToString();
    }
}

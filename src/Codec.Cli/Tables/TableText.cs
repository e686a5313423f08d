using System.Text;
using System.Text.Unicode;

namespace OmegaK.Cli.Tables;

/// <summary>Turns a file's bytes into text, in whichever encoding a spreadsheet or an editor saved them.</summary>
internal static class TableText
{
    // The most that a string can hold is a little more.
    private const int MostBytes = 1_000_000_000;

    // Windows-1252 is Latin-1, but for these in place of the control characters from 0x80.
    private const string Windows1252 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";

    /// <returns>The text, and whether its maker would misread it as UTF-8 that has no byte-order mark.</returns>
    public static (string Text, bool NeedsMark) Read(Stream stream)
    {
        if (stream.Length > MostBytes)
            throw new InvalidDataException("a table is limited to 1 GB");
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);

        // DOS marked the end of a file with a control character.
        string text = Decode(bytes).TrimStart('\ufeff').TrimEnd('\u001a', '\0');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InvalidDataException("this is not a table in text; save it as CSV")
            : (text, bytes is [0xef, 0xbb, 0xbf, ..] || !Utf8.IsValid(bytes));
    }

    private static string Decode(byte[] bytes) => bytes switch
    {
        [0xff, 0xfe, 0, 0, ..] or [_, 0, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
        [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
        [0xff, 0xfe, ..] or [_, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0xfe, 0xff, ..] or [0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        [0xef, 0xbb, 0xbf, ..] => Encoding.UTF8.GetString(bytes),
        _ when Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
        _ => new string(Array.ConvertAll(bytes, code => code is >= 0x80 and < 0xa0 ? Windows1252[code - 0x80] : (char)code)),
    };
}

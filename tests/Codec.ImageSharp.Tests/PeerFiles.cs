namespace OmegaK.ImageSharp.Tests;

/// <summary>What ImageSharp cannot write: the 19×13 patterns of <see cref="Pictures"/>, as other encoders code them.</summary>
internal static class PeerFiles
{
    /// <summary>The slope by cjpeg -quality 95 -sample 2x2, then jpegtran -progressive -restart 2B.</summary>
    public static byte[] ProgressiveJpeg => Convert.FromBase64String(
        "/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAIBAQEBAQIBAQECAgICAgQDAgICAgUEBAMEBgUGBgYFBgYGBwkIBgcJBwYGCAsICQoKCgoKBggLDAsK"
        + "DAkKCgr/2wBDAQICAgICAgUDAwUKBwYHCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgoKCgr/wgARCAANABMD"
        + "ASIAAhEBAxEB/8QAGAAAAwEBAAAAAAAAAAAAAAAAAAUHBAb/xAAXAQADAQAAAAAAAAAAAAAAAAAAAwYH/90ABAAC/9oADAMBAAIQAxAAAAHCzmjM"
        + "VRzhys2T/8QAGhAAAgMBAQAAAAAAAAAAAAAAAAMBBAURIf/aAAgBAQABBQJWiK0T/9CNHxVph//RVaYRaZz/xAAaEQACAgMAAAAAAAAAAAAAAAAA"
        + "BgEDAhIi/9oACAEDAQE/AVNSq5MVKrWD/8QAGREAAwADAAAAAAAAAAAAAAAAAAIFAREh/9oACAECAQE/AZkROGIiaP/EABcQAAMBAAAAAAAAAAAA"
        + "AAAAAAAQMjH/2gAIAQEABj8C0o//0KX/0V//xAAXEAADAQAAAAAAAAAAAAAAAAAAEEFR/9oACAEBAAE/IV9//9BJv//R3FI//9oADAMBAAIAAwAA"
        + "ABAEP//EABcRAAMBAAAAAAAAAAAAAAAAAAABMUH/2gAIAQMBAT8QzFhNKI//xAAYEQACAwAAAAAAAAAAAAAAAAAAAREhQf/aAAgBAgEBPxDIREUj"
        + "/8QAHRAAAgEEAwAAAAAAAAAAAAAAAAEhETFRgWGhsf/aAAgBAQABPxCy9ZLC2k//0HNOGSC69n//0alL0PI8Mn//2Q==");

    /// <summary>The slope as CMYK, by Pillow at quality 90.</summary>
    public static byte[] CmykJpeg => Convert.FromBase64String(
        "/9j/7gAOQWRvYmUAZAAAAAAA/9sAQwADAgIDAgIDAwMDBAMDBAUIBQUEBAUKBwcGCAwKDAwLCgsLDQ4SEA0OEQ4LCxAWEBETFBUVFQwPFxgWFBgS"
        + "FBUU/8AAFAgADQATBEMRAE0RAFkRAEsRAP/EABgAAAMBAQAAAAAAAAAAAAAAAAAHCAYJ/8QAKRAAAQEFBwQDAQAAAAAAAAAAAAUDBAYHIgIhIzJB"
        + "UaEUJDOBE0Jxcv/aAA4EQwBNAFkASwAAPwCT5bQ34qNhoLc0s2NyIuEU3JcdUyq5bQ34qNhfrc0s2NyOuEU3JcBQSfDfZMaPqY5tNLFtY2u40XVN"
        + "7dndoBD8tkljhetDBLcYvtV/JNUIuligCq5bJLHC9aC/W4xfar+R1Qi6WKAKDT0lj0TH+djHNoxffltX67jSdXSx07P8A//Z");

    /// <summary>The slope with an alpha of x·y, by cwebp -q 90 -alpha_filter best.</summary>
    public static byte[] LossyWebP => Convert.FromBase64String(
        "UklGRqgAAABXRUJQVlA4WAoAAAAQAAAAEgAADAAAQUxQSBUAAAABmTJE9D8gJCD4f1xTIyZgAohS4RAAVlA4IGwAAAAwBACdASoTAA0APjEUiEKi"
        + "ISEYBAAgAwS2AE6ZQdwABMLLlUJS/AAxGsAA/jxY+un/Y12FzWKvCS91H/7VQ2nnR1fs2/9Uys9V+UWH8WzacGuCv5YPpQxrvbH4beMmMlL/o2tf"
        + "/ibI7w5kAAA=");

    /// <summary>The stripes as a strip in modified Huffman coding, by libtiff.</summary>
    public static byte[] FaxRuns => Convert.FromBase64String(
        "NStOnTg1s4TodP4TqM7Tp0OANStOnTg1s4TodP4TqM7Tp0OANStOnTg1s4TodP4TqM7Tp0OANStOnTg=");

    /// <summary>The same in group 3 with two-dimensional rows.</summary>
    public static byte[] Fax3 => Convert.FromBase64String(
        "ABmpWnTpwAUEEvUAH/CdQACCCSSCUAGaladOnABQQS9QAf8J1AAIIJJIJQAZqVp06cAFBBL1AB/wnUAAggkkglABmpWnTpw=");

    /// <summary>The same in group 4.</summary>
    public static byte[] Fax4 => Convert.FromBase64String(
        "JqRtF0CCwQS9RSSSYQSSQSk1JJJLBBL1FJJJhBJJBKTUkkksEEvUUkkmEEkkEpNSSSSgAgAg");
}

namespace OmegaK.ImageSharp;

/// <summary>The formats that can be written.</summary>
internal enum ImageFormat
{
    Png,
    Jpeg,
    WebP,
    Tiff,
    Bmp,
    Ppm,
    Pgm,
    Pam,
    Gif,
}

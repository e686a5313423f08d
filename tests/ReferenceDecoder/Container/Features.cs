namespace OmegaK.Reference;

/// <summary>format.md, "Features".</summary>
[Flags]
internal enum Features
{
    None = 0,
    Jpeg = 1,
    Attachments = 2,
    Curve = 4,
    GreyForRgb = 8,
    Prefixes = 16,
    Dictionary2 = 32,
    Quick = 64,
    Animation = 128,
    Known = Jpeg | Attachments | Curve | GreyForRgb | Prefixes | Dictionary2 | Quick | Animation,
}

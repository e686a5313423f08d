namespace OmegaK.Codec;

/// <summary>Something that a file held, and that does not reach the output.</summary>
/// <param name="Message">One line that names it, and gives the cause.</param>
/// <param name="Names">What was lost, as programs know it. A mere warning has none.</param>
internal sealed record Loss(string Message, params string[] Names)
{
    /// <summary>Whether the user asked for it to go, and so needs no warning.</summary>
    public bool IsAsked { get; init; }

    public override string ToString() => Message;
}

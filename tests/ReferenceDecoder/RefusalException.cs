namespace OmegaK.Reference;

/// <summary>The specification's "refuse": the file or the dictionary is damaged, or beyond a limit.</summary>
internal sealed class RefusalException(string reason) : Exception(reason)
{
    public static void RefuseIf(bool condition, string reason)
    {
        if (condition)
            throw new RefusalException(reason);
    }
}

namespace OmegaK.Codec;

/// <summary>Data that cannot be read, or a target that cannot be met. The message is one line that gives the cause.</summary>
public sealed class OmkException : Exception
{
    /// <summary>Creates the exception with its cause.</summary>
    public OmkException(string message) : base(message) { }

    /// <summary>Creates the exception with its cause and the failure behind it.</summary>
    public OmkException(string message, Exception innerException) : base(message, innerException) { }

    /// <summary>Whether the cause is the limit on memory, which says nothing of the data.</summary>
    internal bool IsOverMemory { get; init; }
}

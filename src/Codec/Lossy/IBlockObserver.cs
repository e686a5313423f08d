namespace OmegaK.Codec.Lossy;

/// <summary>Sees each square just after its symbols are coded.</summary>
internal interface IBlockObserver
{
    void Split(Forecast forecast) { }

    /// <summary>Called between a block's label and its levels.</summary>
    void Labelled() { }

    void Block(Forecast forecast, int label, ReadOnlySpan<short> levels);
}

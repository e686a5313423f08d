using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>Reads squares of one size as they stand, without a decoded tile around them.</summary>
internal sealed class UprightReader(Codebook codebook, int scale)
{
    private readonly Forecast _forecast = new(codebook, new Tile(new StepMap(1, 1, codebook.Header.LogStep)));
    private readonly SourcePoint _source = new(codebook, scale);

    public BlockPoint Read(Planes samples, Square square, int logStep, BlockPoint? into = null)
    {
        Forecast upright = _forecast.Upright(square, logStep);
        _source.Read(samples, upright);
        return (into ?? new BlockPoint(scale)).Take(_source, upright, plain: null);
    }
}

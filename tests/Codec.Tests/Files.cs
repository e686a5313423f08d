using OmegaK.Codec.Container;

namespace OmegaK.Codec.Tests;

/// <summary>Looks inside encoded files.</summary>
internal static class Files
{
    public static Features FeaturesOf(byte[] file) => new ContainerReader(new MemoryStream(file)).Header.Features;
}

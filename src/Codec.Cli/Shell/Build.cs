using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OmegaK.Codec.Kernels;

namespace OmegaK.Cli.Shell;

/// <summary>What decides the speed of this copy of omk on this CPU, for --version to print.</summary>
internal static class Build
{
    public static int VectorBits =>
        PairLanes512.IsSupported ? 512 : PairLanes256.IsSupported ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;

    public static string Describe() => (RuntimeFeature.IsDynamicCodeCompiled ? "portable" : "native")
        + $", {(VectorBits > 0 ? $"{VectorBits}-bit" : "no")} vectors";
}

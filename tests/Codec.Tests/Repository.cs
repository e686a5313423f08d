using System.Reflection;

namespace OmegaK.Codec.Tests;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    private static readonly string Root = typeof(Repository).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(attribute => attribute.Key == "Root").Value;

    public static string PathOf(string relative) => Path.GetFullPath(relative, Path.GetFullPath(Root));
}

using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace OmegaK.Cli.Tests.Manual;

/// <summary>Runs a page's C# as the Program.cs of a new console project, which sees only the libraries' public types.</summary>
internal static class Snippet
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly MetadataReference[] Libraries =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => Regex.IsMatch(Path.GetFileName(path), @"^(System|OmegaK|SixLabors)\."))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static void Run(string code)
    {
        using var program = new MemoryStream();
        var trees = new[] { ImplicitUsings, code }.Select(text => CSharpSyntaxTree.ParseText(text));
        var result = CSharpCompilation.Create("demo", trees, Libraries).Emit(program);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));

        TextWriter console = Console.Out;
        Console.SetOut(TextWriter.Null);
        try
        {
            Assembly.Load(program.ToArray()).EntryPoint.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }
    }
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OmegaK.Codec.Tests.Layers;

/// <summary>A name in one file that stands for something declared in another.</summary>
internal sealed record Use(string File, string Name, string DeclaredIn);

/// <summary>
/// Source files as the compiler sees them. The built assembly would not do: a constant leaves no trace of where it came from.
/// </summary>
internal sealed class SourceTree
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    private readonly CSharpCompilation _compilation;

    public SourceTree(params IEnumerable<(string Path, string Text)> files)
    {
        IEnumerable<MetadataReference> libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.')
                is ["System" or "MathNet" or "netstandard", ..] or [_, "Clustering", _])
            .Select(path => MetadataReference.CreateFromFile(path));
        _compilation = CSharpCompilation.Create(
            typeof(Omk).Assembly.GetName().Name,
            files.Append((Path: "", Text: ImplicitUsings)).Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path)),
            libraries,
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        Assert.DoesNotContain(_compilation.GetDeclarationDiagnostics(), found => found.Severity == DiagnosticSeverity.Error);
    }

    public IEnumerable<string> Files => _compilation.SyntaxTrees.Select(tree => tree.FilePath).Where(path => path != "");

    /// <summary>The names of the types that lie in no other type.</summary>
    public IEnumerable<string> TypeNames => _compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type)
        .Where(type => type.ContainingType is null).Select(type => type.Name);

    public static SourceTree Read(string folder) => new(Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
        .Select(path => (Path: Path.GetRelativePath(folder, path).Replace('\\', '/'), Text: File.ReadAllText(path)))
        .Where(file => file.Path.Split('/')[0] is not ("obj" or "bin")));

    /// <summary>Every type and member that the code names, in whatever way, and every type that <c>new()</c> implies.</summary>
    public IEnumerable<Use> Uses() =>
        from tree in _compilation.SyntaxTrees
        let model = _compilation.GetSemanticModel(tree)
        from node in tree.GetRoot().DescendantNodes()
        where node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax
        let symbol = model.GetSymbolInfo(node).Symbol
        where symbol is not (null or INamespaceSymbol)
        let source = symbol.Locations.FirstOrDefault()?.SourceTree
        where source is not null && source != tree
        select new Use(tree.FilePath, symbol.Name, source.FilePath);
}

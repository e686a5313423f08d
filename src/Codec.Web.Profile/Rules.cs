using Mono.Cecil;

namespace OmegaK.Web.Profile;

/// <summary>What becomes of a method.</summary>
internal enum Treatment
{
    /// <summary>It is compiled if compiled code calls it.</summary>
    Follow,

    /// <summary>It is compiled, whatever calls it.</summary>
    Compile,

    /// <summary>As <see cref="Follow"/>, but if it asks to be inlined, it is trusted to need no copy of its own.</summary>
    Inline,

    Interpret,
}

/// <summary>Lines of a treatment and the start of a name such as Namespace.Type::Method. The longest that fits holds.</summary>
internal sealed class Rules(IEnumerable<string> lines)
{
    private readonly (string Start, Treatment Treatment)[] _rules =
    [
        .. from line in lines
           where line is not ("" or ['#', ..])
           let words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
           orderby words[1].Length descending
           select (words[1], Enum.Parse<Treatment>(words[0], ignoreCase: true)),
    ];

    public Treatment For(MethodDefinition method)
    {
        string name = $"{method.DeclaringType.FullName}::{method.Name}";
        return Array.Find(_rules, rule => name.StartsWith(rule.Start, StringComparison.Ordinal)).Treatment;
    }
}

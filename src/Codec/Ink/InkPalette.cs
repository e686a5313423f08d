using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Ink;

/// <summary>A colour of eight bits a channel. A grey has all three the same.</summary>
internal readonly record struct InkColour(int Red, int Green, int Blue)
{
    /// <summary>Four times the brightness, roughly.</summary>
    public int Light => Red + 2 * Green + Blue;

    public static InkColour operator +(InkColour a, InkColour b) => new(a.Red + b.Red, a.Green + b.Green, a.Blue + b.Blue);

    public static InkColour operator -(InkColour a, InkColour b) => new(a.Red - b.Red, a.Green - b.Green, a.Blue - b.Blue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Dot(InkColour other) => Red * other.Red + Green * other.Green + Blue * other.Blue;
}

/// <summary>A node of a palette's tree. Its leaves are the inks from <see cref="First"/> to before <see cref="End"/>.</summary>
internal sealed class InkNode
{
    public InkNode(int ink, InkColour colour) => (First, End, Centre) = (ink, ink + 1, colour);

    public InkNode(InkNode low, InkNode high)
    {
        InkColour sum = low.Centre + high.Centre;
        (Low, High, First, End, Centre) = (low, high, low.First, high.End, new(sum.Red / 2, sum.Green / 2, sum.Blue / 2));
    }

    public InkNode? Low { get; }

    public InkNode? High { get; }

    public int First { get; }

    public int End { get; }

    public InkColour Centre { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(int ink) => (uint)(ink - First) < (uint)(End - First);

    public bool IsOnly(int ink) => First == ink && End == ink + 1;
}

/// <summary>A tile's colours, as the leaves of a binary tree in which like colours lie together.</summary>
internal sealed class InkPalette
{
    /// <summary>The ink that lets the lossy chunk show. The colours are numbered from 1.</summary>
    public const int Clear = 0;

    public const int MaxColours = 1023, MaxDepth = 24;

    public InkPalette(InkNode root)
    {
        (Root, Colours) = (root, new InkColour[root.End]);
        Top = new(new InkNode(Clear, default), root);
        Gather(root);
    }

    /// <summary>The tree of the colours.</summary>
    public InkNode Root { get; }

    /// <summary>The tree of all the inks: clear, or a colour.</summary>
    public InkNode Top { get; }

    /// <summary>The colour of each ink.</summary>
    public InkColour[] Colours { get; }

    public static InkPalette Code<TCoder>(ref TCoder coder, InkPalette? given, bool isGrey) where TCoder : struct, ISymbolCoder =>
        new(new TreeSyntax(isGrey).Code(ref coder, given?.Root, depth: 0));

    private void Gather(InkNode node)
    {
        if (node is not { Low: { } low, High: { } high })
        {
            Colours[node.First] = node.Centre;
            return;
        }

        Gather(low);
        Gather(high);
    }

    private sealed class TreeSyntax(bool isGrey)
    {
        private readonly AdaptiveNumber _green = new(), _red = new(), _blue = new();
        private InkColour _last;
        private int _count;

        public InkNode Code<TCoder>(ref TCoder coder, InkNode? given, int depth) where TCoder : struct, ISymbolCoder
        {
            if (depth < MaxDepth && coder.Bits(1, given?.Low is null ? 0 : 1) == 1)
                return new(Code(ref coder, given?.Low, depth + 1), Code(ref coder, given?.High, depth + 1));
            if (++_count > MaxColours)
                throw new OmkException("the coded data is damaged: a palette has too many colours");
            InkColour change = (given?.Centre ?? _last) - _last;
            int green = _green.CodeSigned(ref coder, change.Green);
            int red = green + (isGrey ? 0 : _red.CodeSigned(ref coder, change.Red - change.Green));
            int blue = green + (isGrey ? 0 : _blue.CodeSigned(ref coder, change.Blue - change.Green));
            _last += new InkColour(red, green, blue);
            return (uint)(_last.Red | _last.Green | _last.Blue) <= byte.MaxValue
                ? new(_count, _last)
                : throw new OmkException("the coded data is damaged: a palette's colour is out of range");
        }
    }
}

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>The outputs that a network gives for a coefficient, beside the blend of its flats.</summary>
internal enum Outlook
{
    /// <summary>The log odds that the block goes on.</summary>
    More,

    /// <summary>A correction to the log odds that the level is not zero.</summary>
    NotZero,

    /// <summary>The same for a size of at least 2, at least 4, and each later power of two.</summary>
    Two,
    Four,
    Larger,

    /// <summary>The log of the spread, over the first guess at the coefficient's size.</summary>
    Spread,

    /// <summary>The log of the share of the mean that adds to the spread.</summary>
    Doubt,

    /// <summary>What adds to the mean, in spreads.</summary>
    Shift,
}

/// <summary>Answers the questions about one level. Each narrows the levels that remain.</summary>
internal interface ILevelJudge
{
    bool NotZero(bool answer);

    bool Negative(bool answer);

    /// <summary>Asks whether the size is at least <paramref name="size"/>, with no correction if the outlook is null.</summary>
    bool AtLeast(int size, Outlook? correction, bool answer);
}

/// <summary>A level as a row of questions. The coder and the trainer both go through it.</summary>
internal static class LevelTree
{
    private const int MaxSize = 1 << 15;

    public static short Code<T>(ref T judge, int level, bool mayBeZero) where T : ILevelJudge, allows ref struct
    {
        if (mayBeZero && !judge.NotZero(level != 0))
            return 0;
        bool negative = judge.Negative(level < 0);
        int wanted = (level ^ (level >> 31)) - (level >> 31), size = 1;
        for (Outlook outlook = Outlook.Two; size < MaxSize && judge.AtLeast(2 * size, outlook, wanted >= 2 * size); size *= 2)
            outlook = outlook == Outlook.Two ? Outlook.Four : Outlook.Larger;
        for (int half = size / 2; half > 0; half /= 2)
            size += half * (judge.AtLeast(size + half, null, wanted >= size + half) ? 1 : 0);
        return (short)(negative ? -size : size);
    }
}

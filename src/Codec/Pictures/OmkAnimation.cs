using OmegaK.Codec.Runtime;

namespace OmegaK.Codec;

/// <summary>Frames of one size and layout, which arrive one by one, so that they never have to be in memory together.</summary>
/// <param name="info">The size and layout of every frame, and the metadata of the whole.</param>
/// <param name="frameCount">How many frames there are.</param>
/// <param name="frames">The frames in order. Each is a whole picture, as it is to be seen.</param>
public sealed class OmkAnimation(PictureInfo info, int frameCount, IEnumerable<OmkFrame> frames)
{
    /// <summary>The size and layout of every frame, and the metadata of the whole.</summary>
    public PictureInfo Info { get; } = info ?? throw new ArgumentNullException(nameof(info));

    /// <summary>How many frames there are.</summary>
    public int FrameCount { get; } = frameCount > 0 ? frameCount : throw new ArgumentOutOfRangeException(nameof(frameCount));

    /// <summary>The frames in order. Those of a file are decoded as they are enumerated.</summary>
    public IEnumerable<OmkFrame> Frames { get; } = frames ?? throw new ArgumentNullException(nameof(frames));

    /// <summary>How many times the frames are shown in all. The default, 0, is for ever.</summary>
    public int Plays
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(Plays));
    }

    /// <summary>The budget that the frames are made under, and that whatever holds them should share.</summary>
    internal MemoryBudget Memory { get; init; } = MemoryBudget.Unlimited;
}

/// <summary>One frame of an <see cref="OmkAnimation"/>.</summary>
/// <param name="Picture">The whole picture, as it is to be seen.</param>
/// <param name="Duration">How long it is shown, from zero to 65,535 seconds.</param>
public sealed record OmkFrame(Picture Picture, TimeSpan Duration);

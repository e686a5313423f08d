using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Conversion;

/// <summary>What lies at a place that a source's output could take.</summary>
internal enum Kin
{
    /// <summary>Nothing.</summary>
    Free,

    /// <summary>The output of this source as it is now.</summary>
    Current,

    /// <summary>The same, but the source has a later date.</summary>
    Touched,

    /// <summary>The output of this source, which has been written to since.</summary>
    Stale,

    /// <summary>
    /// The output of this source, which differs although nothing has written to it: it may have rotted on its disk.
    /// </summary>
    Sounder,

    /// <summary>The output of this source as it is now, but damaged, or with less in it than is asked for.</summary>
    Inexact,

    /// <summary>A file that may or may not be this source's output.</summary>
    Doubtful,

    /// <summary>The output of another source, of which it may be the only copy.</summary>
    Foreign,
}

/// <summary>Finds out whether an existing file is a source's own output: by its stamp, or else by its picture.</summary>
internal sealed class Kinship(string source, Converter converter)
{
    // FAT rounds dates to this, so an output there can seem older than the source whose date it took.
    private static readonly TimeSpan DateSlack = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, Kin> _known = [];

    public Kin Of(string output) => _known.TryGetValue(output, out Kin kin) ? kin : _known[output] = Judge(output);

    private Kin Judge(string output)
    {
        FileInfo file = CommandException.Blame(output, () => Paths.Target(output));
        if (!file.Exists)
            return Kin.Free;

        // Pipes and devices have no length either, and opening one could wait for ever.
        if (file.Length == 0)
            return Kin.Stale;
        bool older = Paths.Target(source).LastWriteTimeUtc - file.LastWriteTimeUtc > DateSlack;
        bool? exact = converter.IsExact(source, output);
        if (CommandException.Blame(output, () => Stamp.On(output)) is not { } stamp)
        {
            return exact != true ? ByPicture(output, doubtful: older || exact == false)
                : converter.IsSound(output) ? Kin.Current : Kin.Inexact;
        }

        var own = Stamp.For(source);
        if (stamp.Name != own.Name)
            return Kin.Foreign;
        if (stamp.Source == own.Source)
            return exact == false ? Kin.Inexact : older ? Kin.Touched : Kin.Current;
        if (stamp.Identity != own.Identity || own.Identity == 0)
            return Kin.Doubtful;
        return !older && SystemFiles.IsUntouchedSinceBirthOf(source, output) ? Kin.Sounder : Kin.Stale;
    }

    private Kin ByPicture(string output, bool doubtful) => converter.ShowsSamePicture(source, output) switch
    {
        true when !doubtful => Kin.Current,
        false when !converter.WritesOriginalFormats => Kin.Foreign,
        _ => Kin.Doubtful,
    };
}

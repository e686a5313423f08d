using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Conversion;

/// <summary>What converting a folder comes to: which files to convert and where to, and which to leave.</summary>
internal sealed class FolderPlan
{
    private readonly Converter _converter;
    private readonly bool _force, _replacesOwn;
    private readonly List<Source> _found = [];

    // Case is ignored, since the destination's file system may ignore it.
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    private FolderPlan(Converter converter, bool force, bool replacesOwn) =>
        (_converter, _force, _replacesOwn) = (converter, force, replacesOwn);

    public List<PlannedFile> Files { get; } = [];

    public List<FailedFile> Failures { get; } = [];

    public List<string> Warnings { get; } = [];

    public int UpToDate { get; private set; }

    /// <summary>Files of other kinds, and links to folders, which could lead in a circle.</summary>
    public int Ignored { get; private set; }

    /// <summary>Plans to mirror <paramref name="source"/> in <paramref name="destination"/>, or beside itself for null.</summary>
    public static FolderPlan Of(string source, string? destination, Converter converter, bool force, int threads)
    {
        if (destination is not null && (Paths.IsStandardOutput(destination) || File.Exists(destination)))
            throw CommandException.Usage($"{Paths.OutputName(destination)}: IN is a folder, so OUT must be a folder too");
        var plan = new FolderPlan(converter, force, force || (destination is not null && !converter.WritesOriginalFormats));
        string root = destination ?? source;
        plan.Walk(source, root, CommandException.Blame(root, () => Path.TrimEndingDirectorySeparator(Paths.Resolve(root))));
        plan.Place(threads);
        return plan;
    }

    private void Walk(string folder, string mirror, string outputRoot) => Attempt(folder, () =>
    {
        foreach (string path in Directory.GetFileSystemEntries(folder).Order(StringComparer.Ordinal))
        {
            string mirrored = Path.Join(mirror, Path.GetFileName(path));
            if (!Directory.Exists(path))
                Attempt(path, () => Consider(path, mirrored));
            else if (new DirectoryInfo(path).LinkTarget is not null)
                Ignored++;
            else if (!Paths.Comparer.Equals(Paths.Resolve(path), outputRoot))
                Walk(path, mirrored, outputRoot);
        }
    });

    private void Consider(string path, string mirrored)
    {
        // Pipes and devices have no length either, and opening one could wait for ever.
        long length = Paths.Target(path).Length;
        using var stream = length > 0 ? File.OpenRead(path) : Stream.Null;
        byte[] head = ImageInput.Head(stream);
        if (IsFinderSidecar(path, head) || !_converter.Wants(path, head))
            Ignored++;
        else if (length == 0)
            throw CommandException.BadData(path, "the file is empty");
        else
            _found.Add(new Source(path, length, mirrored, _converter.ExtensionFor(path), new Kinship(path, _converter)));
    }

    /// <summary>On other file systems than its own, macOS keeps the attributes of a.jpg in an AppleDouble file ._a.jpg.</summary>
    private static bool IsFinderSidecar(string path, ReadOnlySpan<byte> head) =>
        head is [0, 5, 0x16, 7, ..] || (head.IsEmpty && Path.GetFileName(path).StartsWith("._", StringComparison.Ordinal));

    private void Place(int threads)
    {
        // Judging reads whole files, so it is done side by side first.
        Parallel.ForEach(_found, new ParallelOptions { MaxDegreeOfParallelism = threads }, source => source.JudgeAhead());
        _taken.UnionWith(_found.Select(source => Path.GetFullPath(source.Path)));
        var claims = _found.ToLookup(source => source.Names.First(), StringComparer.OrdinalIgnoreCase);
        foreach (var source in _found)
            Attempt(source.Path, () => Decide(source, contested: claims[source.Names.First()].Count() > 1));
    }

    private void Decide(Source source, bool contested)
    {
        (string destination, Kin kin) = Choose(source, contested);
        _taken.Add(Path.GetFullPath(destination));
        if (!_force && (kin == Kin.Current || (kin == Kin.Touched && !_replacesOwn)))
        {
            UpToDate++;
            return;
        }

        if (kin == Kin.Stale && !_replacesOwn)
            throw CommandException.BadData(destination, "the file exists, and its source has changed; --force replaces it");
        if (kin == Kin.Doubtful && !_force)
        {
            throw CommandException.BadData(
                destination, $"the file exists, and may not come from this {source.Path}; move it, or --force replaces it");
        }

        if (kin == Kin.Free && source.Names.First() is var usual && source.Kinship.Of(usual) == Kin.Foreign && !contested)
            Warnings.Add($"{usual} holds another file's picture, so {source.Path} becomes {destination}");
        Files.Add(new PlannedFile(source.Path, destination, source.Bytes));
    }

    /// <summary>The source's own output under any of its names, or else the first name that is no other source's.</summary>
    private (string Name, Kin Kin) Choose(Source source, bool contested)
    {
        var known = source.UsedNames.Where(IsOpen).Select(name => (name, Kin: source.Kinship.Of(name)))
            .Where(place => place.Kin is Kin.Current or Kin.Touched or Kin.Stale);
        int first = contested ? 1 : IsOpen(source.Names.First()) ? 0 : 2;
        var others = source.Names.Skip(first).Where(IsOpen).Select(name => (name, Kin: source.Kinship.Of(name)))
            .Where(place => place.Kin != Kin.Foreign);
        return known.OrderBy(place => place.Kin).Concat(others).First();

        bool IsOpen(string name) => !_taken.Contains(Path.GetFullPath(name));
    }

    private void Attempt(string path, Action step)
    {
        try
        {
            CommandException.Blame(path, step);
        }
        catch (CommandException failure)
        {
            Failures.Add(new FailedFile(path, failure.Message));
        }
    }

    private sealed record Source(string Path, long Bytes, string Mirrored, string Extension, Kinship Kinship)
    {
        /// <summary>For a.png: a.omk, then a.png.omk, a.png-2.omk and so on, which keep namesakes apart.</summary>
        public IEnumerable<string> Names => Enumerable.Range(0, int.MaxValue).Select(index => index switch
        {
            0 => Converter.DerivedName(Mirrored, Extension),
            1 => Mirrored + Extension,
            _ => $"{Mirrored}-{index}{Extension}",
        });

        /// <summary>The names that an earlier run may have given.</summary>
        public IEnumerable<string> UsedNames => Names.TakeWhile((name, index) => index < 3 || File.Exists(name));

        public void JudgeAhead()
        {
            try
            {
                foreach (string name in UsedNames)
                    CommandException.Blame(Path, () => Kinship.Of(name));
            }
            catch (CommandException)
            {
                // Deciding asks again, and lists the failure in its turn.
            }
        }
    }
}

internal sealed record PlannedFile(string Source, string Destination, long Bytes);

internal sealed record FailedFile(string Source, string Error);

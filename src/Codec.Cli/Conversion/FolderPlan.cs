using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Conversion;

/// <summary>What converting a folder comes to: which files to convert and where to, and which to leave.</summary>
internal sealed class FolderPlan
{
    private readonly bool _force, _replacesOwn;
    private readonly FolderWalk _walk;
    private readonly List<Source> _found = [];
    private HashSet<string> _taken = [];

    private FolderPlan(FolderWalk walk, bool force, bool replacesOwn) =>
        (_walk, _force, _replacesOwn) = (walk, force, replacesOwn);

    public List<PlannedFile> Files { get; } = [];

    public List<FailedFile> Failures => _walk.Failures;

    public List<string> Warnings { get; } = [];

    public int UpToDate { get; private set; }

    public int Ignored => _walk.Ignored;

    /// <summary>Plans to mirror <paramref name="source"/> in <paramref name="destination"/>, or beside itself for null.</summary>
    public static FolderPlan Of(string source, string? destination, Converter converter, bool force, int threads)
    {
        if (destination is not null && (Paths.IsStandardOutput(destination) || File.Exists(destination)))
            throw CommandException.Usage($"{Paths.OutputName(destination)}: IN is a folder, so OUT must be a folder too");
        string root = destination ?? source;
        string outputRoot = CommandException.Blame(root, () => Path.TrimEndingDirectorySeparator(Paths.Resolve(root)));
        var walk = new FolderWalk(source, converter.Wants, leftOut: outputRoot);
        var plan = new FolderPlan(walk, force, force || (destination is not null && !converter.WritesOriginalFormats));
        foreach ((string path, string relative, long bytes) in walk.Files)
        {
            string mirrored = Path.Join(root, relative);
            walk.Attempt(path, () => plan._found.Add(new Source(
                path, bytes, mirrored, converter.NameFor(path, mirrored), converter.ExtensionFor(path), new(path, converter))));
        }

        // Case is ignored, since the destination's file system may ignore it, or one that the files are copied to.
        string[] usual = [.. plan._found.Select(found => found.Usual)];
        bool byCase = converter.RestoresNames && usual.Distinct(StringComparer.OrdinalIgnoreCase).Count() < usual.Length
            && CommandException.Blame(root, () => TemporaryFiles.TellsCaseApart(outputRoot));
        plan.Place(threads, byCase ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        return plan;
    }

    private void Place(int threads, StringComparer names)
    {
        // Judging reads whole files, so it is done side by side first.
        Parallel.ForEach(_found, new ParallelOptions { MaxDegreeOfParallelism = threads }, source => source.JudgeAhead());
        _taken = new(_found.Select(source => Path.GetFullPath(source.Path)), names);
        var claims = _found.ToLookup(source => source.Usual, names);
        foreach (var source in _found)
            _walk.Attempt(source.Path, () => Decide(source, contested: claims[source.Usual].Count() > 1));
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
        if (kin == Kin.Inexact && !_replacesOwn)
            throw CommandException.BadData(destination, "the file exists, and is no exact copy; --force replaces it");
        if (kin == Kin.Sounder && !_force)
        {
            throw CommandException.BadData(
                source.Path, $"it has changed without being written to, so it may be damaged; {destination} is kept, "
                + "and --force replaces it");
        }

        if (kin == Kin.Doubtful && !_force)
        {
            throw CommandException.BadData(
                destination, $"the file exists, and may not come from this {source.Path}; move it, or --force replaces it");
        }

        if (kin == Kin.Free && source.Kinship.Of(source.Usual) == Kin.Foreign && !contested)
            Warnings.Add($"{source.Usual} holds another file's picture, so {source.Path} becomes {destination}");
        Files.Add(new PlannedFile(source.Path, destination, source.Bytes));
    }

    /// <summary>The source's own output under any of its names, or else the first name that is no other source's.</summary>
    private (string Name, Kin Kin) Choose(Source source, bool contested)
    {
        var known = source.UsedNames.Where(IsOpen).Select(name => (name, Kin: source.Kinship.Of(name)))
            .Where(place => place.Kin is Kin.Current or Kin.Touched or Kin.Stale or Kin.Sounder or Kin.Inexact);
        int first = contested ? 1 : IsOpen(source.Usual) ? 0 : 2;
        var others = source.Names.Skip(first).Where(IsOpen).Select(name => (name, Kin: source.Kinship.Of(name)))
            .Where(place => place.Kin != Kin.Foreign);
        return known.OrderBy(place => place.Kin).Concat(others).First();

        bool IsOpen(string name) => !_taken.Contains(Path.GetFullPath(name));
    }

    private sealed record Source(string Path, long Bytes, string Mirrored, string Usual, string Extension, Kinship Kinship)
    {
        /// <summary>For a.png: a.omk, then a.png.omk, a.png-2.omk and so on, which keep namesakes apart.</summary>
        public IEnumerable<string> Names => Enumerable.Range(0, int.MaxValue).Select(index => index switch
        {
            0 => Usual,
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

using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Conversion;

/// <summary>What converting a folder comes to: which files to convert and where to, and which to leave.</summary>
internal sealed class FolderPlan
{
    private readonly Converter _converter;
    private readonly List<PlannedFile> _found = [];

    private FolderPlan(Converter converter) => _converter = converter;

    public List<PlannedFile> Files { get; } = [];

    public List<FailedFile> Failures { get; } = [];

    public int UpToDate { get; private set; }

    /// <summary>Files of other kinds, and links to folders, which could lead in a circle.</summary>
    public int Ignored { get; private set; }

    /// <summary>Plans to mirror <paramref name="source"/> in <paramref name="destination"/>, or beside itself for null.</summary>
    public static FolderPlan Of(string source, string? destination, Converter converter, bool force)
    {
        if (destination is not null && (Paths.IsStandardOutput(destination) || File.Exists(destination)))
            throw CommandException.Usage($"{Paths.OutputName(destination)}: IN is a folder, so OUT must be a folder too");
        var plan = new FolderPlan(converter);
        string root = destination ?? source;
        plan.Walk(source, root, CommandException.Blame(root, () => Path.TrimEndingDirectorySeparator(Paths.Resolve(root))));
        bool replaceOlder = destination is not null && !converter.WritesOriginalFormats;
        foreach (var file in WithDistinctDestinations(plan._found, converter.Extension))
            plan.Attempt(file.Source, () => plan.Decide(file, force, replaceOlder));
        return plan;
    }

    /// <summary>
    /// Sources that would share a destination, like a.png and a.jpg, keep their extensions in it: a.png.omk and a.jpg.omk.
    /// Case is ignored, since the destination's file system may ignore it.
    /// </summary>
    private static IEnumerable<PlannedFile> WithDistinctDestinations(List<PlannedFile> files, string extension)
    {
        var claims = files.ToLookup(file => file.Destination, StringComparer.OrdinalIgnoreCase);
        var taken = files.Select(file => Path.GetFullPath(file.Source)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var file in files)
        {
            string stem = Path.Join(Path.GetDirectoryName(file.Destination), Path.GetFileName(file.Source));
            string destination = claims[file.Destination].Count() == 1 ? file.Destination : stem + extension;
            for (int copy = 2; !taken.Add(Path.GetFullPath(destination)); copy++)
                destination = $"{stem}-{copy}{extension}";
            yield return file with { Destination = destination };
        }
    }

    /// <summary>A path's own file, or the one that it links to.</summary>
    private static FileInfo Target(string path) => File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path);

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
        long length = Target(path).Length;
        using var stream = length > 0 ? File.OpenRead(path) : Stream.Null;
        if (!_converter.Wants(path, ImageInput.Head(stream)))
            Ignored++;
        else
            _found.Add(new PlannedFile(path, _converter.DerivedName(mirrored), length));
    }

    private void Decide(PlannedFile file, bool force, bool replaceOlder)
    {
        var existing = File.Exists(file.Destination) && !force ? Target(file.Destination) : null;
        if (file.Bytes == 0)
            throw CommandException.BadData(file.Source, "the file is empty");
        if (existing is { Length: > 0 } && existing.LastWriteTimeUtc >= Target(file.Source).LastWriteTimeUtc)
            UpToDate++;
        else if (existing is null || replaceOlder)
            Files.Add(file);
        else
            throw CommandException.BadData(file.Destination, "the file exists and is older than its source; --force replaces it");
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
}

internal sealed record PlannedFile(string Source, string Destination, long Bytes);

internal sealed record FailedFile(string Source, string Error);

using System.Diagnostics;

namespace OmegaK.Cli.Tests.Manual;

/// <summary>
/// Runs a page's commands in bash. Each call of omk comes back to this process, where its code is compiled already, and so does
/// each call of a program that <see cref="Unrun"/> only checks.
/// </summary>
internal static class Script
{
    // A call is a line of words on the shell's own output, and a line on its input says that the call is done.
    private const string Prelude = """
        set -eo pipefail
        box=$1; shift
        exec 3>&1 4<&0 >"$box/log" 2>&1 </dev/null
        call() { (IFS=$'\t'; echo "$PWD$IFS$*" >&3); read -r <&4; }
        omk() { if [ "$2" = - ]; then cat; fi >"$box/input"; call omk "$@"; cat "$box/output"; }
        artifacts/tool/omk() { omk "$@"; }
        for program in "$@"; do eval "$program() { call $program \"\$@\"; }"; done

        # Another machine is a folder beside the clone.
        ssh() { (cd "$box/$1"; shift; eval "$*"); }
        rsync() { local from=${2/host1:/$box/host1/} to=${3/host1:/$box/host1/}; mkdir -p "$to"; cp -pR "$from." "$to"; }
        parallel() { while [ "$1" != omk ]; do shift; done; while read -r item; do "${@//'{}'/$item}"; done; }

        """;

    public static void Run(string commands, Sandbox box)
    {
        var start = new ProcessStartInfo("bash", ["-c", Prelude + commands, "bash", box.Root, .. Unrun.Programs])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var bash = Process.Start(start);
        try
        {
            while (bash.StandardOutput.ReadLine()?.Split('\t') is [var folder, .. var words])
            {
                Environment.CurrentDirectory = folder;
                if (words is ["omk", .. var arguments])
                    box.Write("output", RunOmk(arguments, box));
                else
                    Unrun.StandIn(words);
                bash.StandardInput.WriteLine();
            }
        }
        finally
        {
            bash.StandardInput.Close();
            bash.WaitForExit();
        }

        Assert.True(bash.ExitCode == 0, File.ReadAllText(box["log"]));
    }

    private static byte[] RunOmk(string[] arguments, Sandbox box)
    {
        if (arguments is ["view", ..])
            return View(arguments);

        // The built-in dictionaries' photos are not in the repository, and even one round of their training takes too long.
        if (arguments is ["train", "training", ..])
        {
            Assert.Empty(CommandLine.Root().Parse(arguments).Errors);
            return [];
        }

        Outcome outcome = box.Run(arguments is ["train", ..] ? [.. arguments, "--rounds", "1"] : arguments, box.Read("input"));
        Assert.True(outcome.ExitCode == 0, $"omk {string.Join(' ', arguments)}\n{outcome.Error}");
        return outcome.Bytes;
    }

    /// <summary>The viewer runs until it is stopped, so it gets a process of its own.</summary>
    private static byte[] View(string[] arguments)
    {
        string[] all = [Path.Combine(AppContext.BaseDirectory, "omk.dll"), .. arguments, "--no-open"];
        using var viewer = Process.Start(
            new ProcessStartInfo("dotnet", all) { RedirectStandardOutput = true, RedirectStandardError = true });
        bool serves = viewer.StandardOutput.ReadLine() is not null;
        viewer.Kill();
        Assert.True(serves, viewer.StandardError.ReadToEnd());
        return [];
    }
}

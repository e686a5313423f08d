using OmegaK.Cli;
using OmegaK.Cli.Shell;

return CommandLine.Run(args, Terminal.OfThisProcess());

using OmegaK.Cli;
using OmegaK.Cli.Shell;

Heap.Prepare();
return CommandLine.Run(args, Terminal.OfThisProcess());

using OmegaK.Cli;
using OmegaK.Cli.Shell;

// A collection stops every thread. Most runs end before they have taken this much, and after it the collector goes on as usual.
const long SmallObjects = 40 << 20, LargeObjects = 96 << 20;
if (Environment.Is64BitProcess)
    GC.TryStartNoGCRegion(SmallObjects + LargeObjects, LargeObjects, disallowFullBlockingGC: true);

return CommandLine.Run(args, Terminal.OfThisProcess());

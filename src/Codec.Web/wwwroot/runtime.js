// Starts .NET, and gives the methods of BrowserDecoder.cs.
import { dotnet } from './_framework/dotnet.js';
import { install } from './kernels/loops.js';

export async function start() {
  const runtime = await dotnet.create();
  const decoder = (await runtime.getAssemblyExports('OmegaK.Web')).OmegaK.Web.BrowserDecoder;
  decoder.UseKernels(install(runtime.Module.wasmExports));
  return decoder;
}

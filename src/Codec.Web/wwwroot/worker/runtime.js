// Starts .NET, and gives the methods of BrowserDecoder.cs.
import { install } from '../kernels/loops.js';

/** `files` has the address of each file that a bundler may have renamed. The others lie under `base`. */
export async function start({ files, base }) {
  const locate = name => files[`_framework/${name}`] ?? new URL(`_framework/${name}`, base).href;
  const { dotnet } = await import(/* @vite-ignore */ /* webpackIgnore: true */ locate('dotnet.js'));
  const runtime = await dotnet.withResourceLoader((type, name) => locate(name)).create();
  const decoder = (await runtime.getAssemblyExports('OmegaK.Web')).OmegaK.Web.BrowserDecoder;
  decoder.UseKernels(install(runtime.Module.wasmExports));
  return decoder;
}

// Starts .NET, and gives the exports of its WebAssembly.
import { bytes, text, texts } from './memory.js';
import { importsFor } from './system.js';

// The interpreter's own compiler is a part of .NET's scripts, which a compiled decoder does without.
const options = ['traces', 'interp-entry', 'jit-call'].map(part => `--no-jiterpreter-${part}-enabled`);

/** `module` is decoder.wasm. Without it, `files` has each address that a bundler may have changed; the rest are under `base`. */
export function start({ module, files, base }) {
  return module ? startCompiled(module) : startInterpreted(files, base);
}

async function startCompiled(module) {
  const { exports: mono } = await WebAssembly.instantiate(module, importsFor(module, () => mono));
  const section = name => new Uint8Array(WebAssembly.Module.customSections(module, name)[0]);
  mono.__wasm_call_ctors();
  for (const name of new TextDecoder().decode(section('assemblies')).trim().split(' ')) {
    const assembly = section(name);
    mono.mono_wasm_add_assembly(text(mono, name), bytes(mono, assembly), assembly.length);
  }
  mono.mono_wasm_parse_runtime_options(options.length, texts(mono, options));
  mono.mono_wasm_load_runtime(0, 0, 0, 0);
  return mono;
}

async function startInterpreted(files, base) {
  const locate = name => files[`_framework/${name}`] ?? new URL(`_framework/${name}`, base).href;
  const { dotnet } = await import(/* @vite-ignore */ /* webpackIgnore: true */ locate('dotnet.js'));
  return (await dotnet.withResourceLoader((type, name) => locate(name)).create()).Module.wasmExports;
}

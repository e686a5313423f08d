// All the operating system that a decoder needs: memory, a clock, random bytes and a log. There are no files.

const [pageBytes, mostBytes] = [2 ** 16, 2 ** 31];
const notImplemented = 52;

/** The imports of the compiled decoder. `exports()` gives the instance's exports, once there is one. */
export function importsFor(module, exports) {
  const heap = () => new Uint8Array(exports().memory.buffer);
  const known = {
    emscripten_get_heap_max: () => mostBytes,
    emscripten_resize_heap: wanted => grow(exports().memory, wanted >>> 0),
    emscripten_date_now: () => Date.now(),
    emscripten_get_now: () => performance.now(),
    emscripten_get_now_res: () => 1000,
    _emscripten_get_now_is_monotonic: () => 1,
    mono_wasm_browser_entropy: (start, length) => (crypto.getRandomValues(heap().subarray(start, start + length)), 0),
    mono_wasm_process_current_pid: () => 1,
    mono_wasm_free_method_data: () => {},
    mono_wasm_trace_logger: (_domain, _level, message) =>
      console.error(new TextDecoder().decode(heap().subarray(message, heap().indexOf(0, message)))),
    schedule_background_exec: () => setTimeout(() => exports().mono_background_exec()),
    environ_sizes_get: (count, size) => (heap().fill(0, count, count + 4).fill(0, size, size + 4), 0),
    environ_get: () => 0,
  };
  const imports = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module))
    (imports[group] ??= {})[name] = known[name] ?? missing(name);
  return imports;
}

function missing(name) {
  if (name.startsWith('fd_')) return () => notImplemented;
  if (name.startsWith('__syscall_')) return () => -notImplemented;
  return () => {
    throw new WebAssembly.RuntimeError(`the runtime called ${name}`);
  };
}

/** Growing is slow, so it takes a quarter more than is wanted if it can. */
function grow(memory, wanted) {
  return wanted <= mostBytes && [Math.min(1.25 * wanted, mostBytes), wanted].some(size => {
    try {
      memory.grow(Math.ceil((size - memory.buffer.byteLength) / pageBytes));
      return true;
    } catch {
      return false;
    }
  });
}

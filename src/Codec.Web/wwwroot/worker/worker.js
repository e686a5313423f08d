// Runs the C# decoder off the main thread. pool.js sends one request at a time, and gets { result } or { error } for each.
import { Arrival } from './arrival.js';
import { connect } from './gateway.js';
import { start } from './runtime.js';

// What those import, named here so that the browser fetches it all in one round.
import './canvas.js';
import './containers.js';
import './memory.js';
import './system.js';

const arrivals = new Map();
let decoder;

const methods = {
  async start(runtime) {
    decoder = connect(await start(runtime));
  },

  /** Gives a whole file to Picture or Blocks. */
  call({ name, chunks }) {
    const file = join(chunks);
    const lacking = decoder.LackingFor(file);
    return lacking ? { lacking } : { blob: new Blob([decoder[name](file)]) };
  },

  step({ id, chunks, isComplete }) {
    if (!arrivals.has(id)) arrivals.set(id, new Arrival(decoder, id));
    return arrivals.get(id).step(join(chunks), isComplete);
  },
};

function join(chunks) {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

// Not self.onmessage: .NET's loader takes a worker that sets it for one of its own threads, and never starts.
self.addEventListener('message', async ({ data: { method, models = [], close, ...request } }) => {
  if (close) {
    arrivals.delete(close);
    decoder.Close(close);
    return;
  }
  try {
    for (const [name, bytes] of models) decoder.Supply(name, bytes);
    self.postMessage({ result: await methods[method](request) });
  } catch (error) {
    // After a trap the runtime is beyond repair, so the pool must replace this worker.
    if (error instanceof WebAssembly.RuntimeError) reportError(error);
    else self.postMessage({ error: error.message ?? String(error) });
  }
});

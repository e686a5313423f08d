// Runs the C# decoder off the main thread. A request is { id, method, bytes }, and its answer { id, result } or { id, error }.
import { start } from './runtime.js';

const decoder = start();

// Not self.onmessage: the runtime takes a worker that sets it for one of its own threads, and never starts.
self.addEventListener('message', async ({ data: { id, method, bytes } }) => {
  try {
    const result = (await decoder)[method](new Uint8Array(bytes));
    self.postMessage({ id, result: result.buffer }, [result.buffer]);
  } catch (error) {
    self.postMessage({ id, error: error.message ?? String(error) });
  }
});

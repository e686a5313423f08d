// Decodes .omk files in a worker, which is downloaded and started on first use.
const waiting = new Map();
let worker;
let lastId = 0;

/** Resolves to a PNG Blob with the exact pixels and colour profile of an .omk file: a Blob, an ArrayBuffer or its bytes. */
export async function decode(file) {
  return new Blob([await ask('Picture', file)], { type: 'image/png' });
}

/** Resolves to six numbers for each block of a lossy file: x, y, size, flat, dimension and bits. */
export async function blocks(file) {
  return new Float32Array(await ask('Blocks', file));
}

async function ask(method, file) {
  const bytes = await new Blob([file]).arrayBuffer();
  worker ??= start();
  return new Promise((resolve, reject) => {
    waiting.set(++lastId, { resolve, reject });
    worker.postMessage({ id: lastId, method, bytes }, [bytes]);
  });
}

function start() {
  const started = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
  started.onmessage = ({ data }) => settle(data);
  started.onerror = () => {
    started.terminate();
    worker = undefined;
    for (const id of waiting.keys()) settle({ id, error: 'the decoder could not be loaded' });
  };
  return started;
}

function settle({ id, result, error }) {
  const { resolve, reject } = waiting.get(id);
  waiting.delete(id);
  if (error === undefined) resolve(result);
  else reject(new Error(error));
}

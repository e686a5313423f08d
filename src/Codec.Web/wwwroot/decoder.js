// Decodes .omk files in workers, which are downloaded and started on first use. A file is a Blob, its bytes or a stream of them.
import { listDictionaries, model } from './models.js';
import { ask, limitWorkers, warmUp } from './pool.js';

let lastId = 0;

/** `dictionaries` has the address of each of the site's trained dictionaries by its id. `workers` is the most to start. */
export function configure({ dictionaries = {}, workers }) {
  listDictionaries(dictionaries);
  if (workers !== undefined) limitWorkers(workers);
}

/** Resolves to a PNG Blob with the exact pixels and colour profile of a file. */
export async function decode(file) {
  return new Blob([await call('Picture', file)], { type: 'image/png' });
}

/** Resolves to six numbers for each block of a lossy file: x, y, size, flat, dimension and bits. */
export async function blocks(file) {
  return new Float32Array(await (await call('Blocks', file)).arrayBuffer());
}

/** Resolves to an ImageBitmap, for a canvas or WebGL. */
export async function bitmap(file) {
  for await (const { picture, isWhole } of stages(file)) {
    if (isWhole) return createImageBitmap(picture);
  }
}

/** Yields { picture, isWhole } as a file arrives: Blobs of the full size. Files of the least `distance()` go first. */
export async function* stages(file, distance = () => 0) {
  const [download, task] = [new Download(file), new Task(distance)];
  const close = () => task.worker?.thread.postMessage({ close: task.id });
  let sent = 0;
  const compose = worker => {
    // Until a tile has been decoded, little is lost by starting again on a worker that is free.
    if (worker !== task.worker) {
      close();
      [task.worker, sent] = [worker, 0];
    }
    const chunks = download.chunks.slice(sent);
    sent += chunks.length;
    return { method: 'step', id: task.id, chunks, isComplete: download.isComplete };
  };
  try {
    for (let answer = { isWaiting: true }; !answer.isWhole;) {
      if (answer.isWaiting) await download.until(() => download.chunks.length > sent || download.isComplete);
      answer = await task.ask(compose);
      task.isBound ||= answer.hasTiles;
      if (answer.picture) yield { picture: answer.picture, isWhole: answer.isWhole };
    }
  } finally {
    close();
    download.cancel();
  }
}

async function call(name, file) {
  const [download, task] = [new Download(file), new Task(() => 0)];
  await download.until(() => download.isComplete);
  return (await task.ask(() => ({ method: 'call', name, chunks: download.chunks }))).blob;
}

/** One file's claim on the workers, and the dictionaries that it has turned out to need. */
class Task {
  id = ++lastId;
  #models = new Map();

  constructor(distance) {
    this.distance = distance;
    warmUp();
  }

  async ask(compose) {
    for (;;) {
      let asked;
      const answer = await ask(this, worker => {
        asked = worker;
        return { ...compose(worker), models: [...this.#models].filter(([name]) => !worker.models.has(name)) };
      });
      for (const name of this.#models.keys()) asked.models.add(name);
      if (!answer.lacking) return answer;
      this.#models.set(answer.lacking, await model(answer.lacking));
    }
  }
}

/** Reads a file as fast as it comes, however far behind its decoding is. */
class Download {
  chunks = [];
  isComplete = false;
  #reader;
  #next;

  constructor(file) {
    this.#reader = (file instanceof ReadableStream ? file : new Blob([file]).stream()).getReader();
    this.#read();
  }

  /** Waits for a condition on what has arrived, or throws if the rest never will. */
  async until(holds) {
    while (!holds()) await this.#next;
  }

  cancel() {
    this.#reader.cancel().catch(() => {});
  }

  #read() {
    this.#next = this.#reader.read().then(({ value, done }) => {
      this.isComplete = done;
      if (done) return;
      this.chunks.push(value);
      this.#read();
    });
    this.#next.catch(() => {});
  }
}

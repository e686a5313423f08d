// Shares a few workers among the files. A worker that falls free takes the request whose picture is nearest to the view.
import { files } from './files.js';

const base = import.meta.url;
const workers = [];
let queue = [];
let compiled;
let mostWorkers = Math.min(navigator.hardwareConcurrency ?? 1, 4);

export function limitWorkers(count) {
  mostWorkers = Math.max(1, count);
}

/**
 * Resolves to a worker's answer. `task` has `distance()`, and may have a `worker` that it prefers and `isBound` if no other will
 * do. `compose(worker)` gives the message.
 */
export function ask(task, compose) {
  return new Promise((resolve, reject) => {
    queue.push({ task, compose, resolve, reject });
    dispatchSoon();
  });
}

/** Starts the first worker, if there is none. */
export function warmUp() {
  if (!workers.length) start();
}

// A file that has just been answered gets to ask again first. A timer would do, but hidden tabs slow timers down.
const later = new MessageChannel();
const dispatchSoon = () => later.port1.postMessage(null);
later.port2.onmessage = dispatch;

function dispatch() {
  const isFree = worker => worker && !worker.request;
  if (workers.some(isFree)) {
    for (const request of queue) request.distance = request.task.distance();
    queue = queue.sort((a, b) => a.distance - b.distance).filter(request => {
      const { worker: preferred, isBound } = request.task;
      const worker = isBound || isFree(preferred) ? preferred : workers.find(isFree);
      if (!isFree(worker)) return true;
      send(worker, request, request.compose(worker));
      return false;
    });
  }

  // Starting costs as much as a picture or two, so workers start one at a time, and only while files wait.
  const hasRoom = workers.length < mostWorkers && workers.every(worker => worker.isStarted);
  if (hasRoom && queue.some(request => !request.task.isBound)) start();
}

function send(worker, request, message) {
  worker.request = request;
  if (worker.isLost) queueMicrotask(() => settle(worker, { error: 'the decoder has stopped' }));
  else worker.thread.postMessage(message);
}

function settle(worker, { result, error }) {
  const { request } = worker;
  worker.request = undefined;
  if (error === undefined) request?.resolve(result);
  else request?.reject(new Error(error));
  dispatchSoon();
}

function start() {
  const worker = { thread: newThread(), models: new Set() };
  const lose = () => {
    if (worker.isLost) return;
    worker.isLost = true;
    worker.thread.terminate();
    workers.splice(workers.indexOf(worker), 1);

    // The others carry on alone. With none left, a later file tries afresh.
    if (workers.length) mostWorkers = workers.length;
    else queue.splice(0).forEach(request => request.reject(new Error('the decoder could not be loaded')));
    settle(worker, { error: 'the decoder has stopped' });
  };
  worker.thread.onmessage = ({ data }) => settle(worker, data);
  worker.thread.onerror = lose;
  workers.push(worker);
  worker.request = { resolve: () => (worker.isStarted = true), reject: lose };
  compiled ??= compile();
  compiled.then(module => worker.thread.postMessage({ method: 'start', module, files, base })).catch(() => {
    compiled = undefined;
    lose();
  });
}

/** The decoder is compiled once for all workers, as it arrives and while the first starts. An interpreted build has none. */
async function compile() {
  if (!files['decoder.wasm']) return undefined;
  const response = await fetch(files['decoder.wasm']);
  return response.headers.get('Content-Type') === 'application/wasm'
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

function newThread() {
  // Bundlers look for this very expression.
  if (new URL(base).origin === location.origin || !base.startsWith('http'))
    return new Worker(new URL('./worker/worker.js', import.meta.url), { type: 'module' });

  // A worker must come from the page's own origin, but may import from any other.
  const script = `import ${JSON.stringify(new URL('worker/worker.js', base).href)};`;
  return new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })), { type: 'module' });
}

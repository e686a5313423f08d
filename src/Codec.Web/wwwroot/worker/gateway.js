// Calls Gateway.cs, and gives the methods of BrowserDecoder.cs. The operations are in the order that it has them.
import { text } from './memory.js';

const [give, supply, lackingFor, picture, blocks, step, lacking, samples, played, colour, close] = Array(11).keys();
const frameWords = 4;

/** `mono` is the exports of a runtime that has started. */
export function connect(mono) {
  const assembly = mono.mono_wasm_assembly_load(text(mono, 'OmegaK.Web'));
  const type = mono.mono_wasm_assembly_find_class(assembly, text(mono, 'OmegaK.Web'), text(mono, 'Gateway'));
  const method = mono.mono_wasm_assembly_find_method(type, text(mono, 'Call'), 1);
  const address = mono.malloc(4 * frameWords);

  // A view is good only until the next call, which may move an array or grow the memory.
  const frame = () => new Int32Array(mono.memory.buffer, address, frameWords);
  function view(operation, number = 0, flag = false) {
    frame().set([operation, number, flag]);
    mono.mono_wasm_invoke_jsexport(method, address);
    const [, length, hasFailed, start] = frame();
    const answer = new Uint8Array(mono.memory.buffer, start, length);
    if (hasFailed) throw new Error(read(answer));
    return answer;
  }

  function call(operation, arrays, number, flag) {
    for (const array of arrays) view(give, array.length).set(array);
    return view(operation, number, flag).slice();
  }

  return {
    Supply: (name, bytes) => call(supply, [write(name), bytes]),
    LackingFor: file => read(call(lackingFor, [file])),
    Picture: file => call(picture, [file]),
    Blocks: file => call(blocks, [file]),
    Step: (id, bytes, isComplete) => new Int32Array(call(step, [bytes], id, isComplete).buffer),
    Lacking: id => read(call(lacking, [], id)),
    Samples: id => call(samples, [], id),
    Played: id => call(played, [], id),
    Colour: id => call(colour, [], id),
    Close: id => call(close, [], id),
  };
}

const read = bytes => new TextDecoder('utf-16le').decode(bytes);
const write = name => new Uint8Array(Uint16Array.from(name, letter => letter.charCodeAt(0)).buffer);

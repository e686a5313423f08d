// The viewer's files on a static site: those that the address names, as in ?file=a.omk&file=b.omk&against=a.png.
// `omk view` serves a module of its own in this one's place.
import { blocks, decode } from '../decoder.js';

export async function namedFiles() {
  const query = new URLSearchParams(location.search);
  const against = query.get('against');
  return query.getAll('file').map(address => ({
    ...fileFrom(address.split('/').pop(), () => download(address)),
    original: against && (() => download(against)),
  }));
}

export function droppedFile(file) {
  return fileFrom(file.name, async () => file);
}

function fileFrom(name, read) {
  return {
    name,
    bytes: async () => (await read()).size,
    picture: async () => decode(await read()),
    blocks: async () => blocks(await read()),
  };
}

async function download(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.blob();
}

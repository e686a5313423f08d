// Fetches a dictionary or the JPEG model when a file first needs it, once for all workers.
import { files } from './files.js';

const base = import.meta.url;
const listed = new Map();
const fetched = new Map();

export function listDictionaries(addresses) {
  for (const [id, address] of Object.entries(addresses)) listed.set(id.toLowerCase(), address);
}

/** Resolves to the bytes of a file such as 1a2b3c4d.omkd. */
export function model(name) {
  if (!fetched.has(name)) {
    fetched.set(name, download(name));
    fetched.get(name).catch(() => fetched.delete(name));
  }
  return fetched.get(name);
}

async function download(name) {
  const [id, kind] = name.split('.');
  const path = `dictionaries/${name}`;
  const own = listed.get(id) ?? document.querySelector(`link[rel="omk-dictionary"][data-id="${id}" i]`)?.href;
  const address = (kind === 'omkd' && own) || files[path] || new URL(path, base);

  // A name that is a checksum never means another file, so any cached copy will do. A site's own address promises no such thing.
  const get = cache => fetch(address, { cache });
  let response = await get(address === own ? 'default' : 'force-cache');
  if (!response.ok) response = await get('reload');
  if (!response.ok) throw new Error(`the file needs the dictionary ${id}, for which the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

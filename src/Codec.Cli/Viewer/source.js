// The viewer's files under `omk view`, which decodes them natively.

export async function namedFiles() {
  const files = await (await request('files')).json();
  return files.map(({ name, hasOriginal }, index) => ({
    ...fileFrom(name, part => request(`files/${index}/${part}`)),
    bytes: async () => (await request(`files/${index}/bytes`)).json(),
    original: hasOriginal && (async () => (await request(`files/${index}/original`)).blob()),
  }));
}

export function droppedFile(file) {
  return {
    ...fileFrom(file.name, part => request(`dropped/${part}`, { method: 'POST', body: file })),
    bytes: async () => file.size,
  };
}

function fileFrom(name, get) {
  return {
    name,
    picture: async () => (await get('picture')).blob(),
    blocks: async () => new Float32Array(await (await get('blocks')).arrayBuffer()),
  };
}

async function request(address, options) {
  const response = await fetch(address, options).catch(() => {
    throw new Error('omk view is no longer running');
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

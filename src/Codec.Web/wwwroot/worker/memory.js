// Puts what the runtime's C functions take into its memory, for good. Each gives the address.

export function bytes(mono, values) {
  const address = mono.malloc(values.length);
  new Uint8Array(mono.memory.buffer).set(values, address);
  return address;
}

export const text = (mono, string) => bytes(mono, new TextEncoder().encode(`${string}\0`));

export const texts = (mono, strings) =>
  bytes(mono, new Uint8Array(Int32Array.from(strings, string => text(mono, string)).buffer));

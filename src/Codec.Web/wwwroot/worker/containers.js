// An <img> takes only a file. These wrap a Canvas as one, without compressing it.

/** A BMP header in front of the RGBA bytes as they lie. */
export function bitmapFile({ width, height, samples }) {
  const [headerBytes, infoBytes, hasMasks, sRgb] = [122, 108, 3, 0x73524742];
  const planesAndBits = 1 | (32 << 16);
  const words = [
    headerBytes + samples.length, 0, headerBytes, infoBytes, width, -height, planesAndBits, hasMasks, samples.length,
    0, 0, 0, 0, 0xff, 0xff00, 0xff0000, 0xff000000, sRgb,
  ];
  const header = new DataView(new ArrayBuffer(headerBytes - 2));
  words.forEach((word, index) => header.setUint32(4 * index, word, true));
  return new Blob(['BM', header, samples], { type: 'image/bmp' });
}

/** A PNG of stored rows, for samples that need 16 bits or a word on their colour. */
export function pngFile({ width, height, channels, bitDepth, samples, colour }) {
  const header = Uint8Array.of(...word(width), ...word(height), bitDepth, channels === 2 ? 4 : 6, 0, 0, 0);
  const signature = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10);
  const data = stored(unfiltered(samples, width * channels, height));
  return new Blob([signature, ...chunk('IHDR', [header]), colour, ...chunk('IDAT', data), ...chunk('IEND', [])],
    { type: 'image/png' });
}

const word = value => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);

const crcTable = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function chunk(name, parts) {
  const covered = [new TextEncoder().encode(name), ...parts];
  let crc = -1;
  for (const part of covered) {
    for (let i = 0; i < part.length; i++) crc = crcTable[(crc ^ part[i]) & 255] ^ (crc >>> 8);
  }
  return [word(parts.reduce((sum, part) => sum + part.length, 0)), ...covered, word(~crc)];
}

/** Each row after a zero byte, with the high byte of a sample first. */
function unfiltered(samples, rowLength, height) {
  const pitch = 1 + rowLength * samples.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(pitch * height);
  const view = new DataView(bytes.buffer);
  for (let y = 0; y < height; y++) {
    const row = samples.subarray(y * rowLength, (y + 1) * rowLength);
    if (samples.BYTES_PER_ELEMENT === 1) bytes.set(row, y * pitch + 1);
    else row.forEach((sample, i) => view.setUint16(y * pitch + 1 + 2 * i, sample));
  }
  return bytes;
}

/** A zlib stream of stored blocks. */
function stored(bytes) {
  const [most, modulus] = [0xffff, 65521];
  const parts = [Uint8Array.of(0x78, 0x01)];
  let [sum, sumOfSums] = [1, 0];
  for (let at = 0; at < bytes.length; at += most) {
    const block = bytes.subarray(at, at + most);
    const { length } = block;
    parts.push(Uint8Array.of(at + most >= bytes.length, length, length >> 8, ~length, ~length >> 8), block);
    for (let i = 0; i < length; i++) sumOfSums += sum += block[i];
    [sum, sumOfSums] = [sum % modulus, sumOfSums % modulus];
  }
  return [...parts, word((sumOfSums << 16) | sum)];
}

// Single frames of an animation, which reaches the viewer as an animated PNG that the browser plays by itself.

/** The number of frames in a PNG file, from the acTL chunk before its pixels. Any other picture has one. */
export async function frameCount(blob) {
  const signatureBytes = 8;
  const framingBytes = 12;
  for (let at = signatureBytes; blob.type === 'image/png' && at + framingBytes <= blob.size;) {
    const chunk = new DataView(await blob.slice(at, at + framingBytes).arrayBuffer());
    const name = new TextDecoder().decode(chunk.buffer.slice(4, 8));
    if (name === 'acTL') return chunk.getUint32(8);
    if (name === 'IDAT') break;
    at += framingBytes + chunk.getUint32(0);
  }
  return 1;
}

/** A browser without this can stop at the first frame alone. */
export const canStep = 'ImageDecoder' in globalThis;

const decoders = new WeakMap();

/** A still picture of one frame, or of the last if there are fewer. */
export async function frameOf(blob, index) {
  const image = canStep ? await decode(blob, index) : await createImageBitmap(blob);
  const canvas = new OffscreenCanvas(image.displayWidth ?? image.width, image.displayHeight ?? image.height);
  canvas.getContext('2d').drawImage(image, 0, 0);
  image.close();
  return canvas.convertToBlob();
}

async function decode(blob, index) {
  if (!decoders.has(blob)) decoders.set(blob, new ImageDecoder({ data: await blob.arrayBuffer(), type: blob.type }));
  const decoder = decoders.get(blob);
  await Promise.all([decoder.tracks.ready, decoder.completed]);
  return (await decoder.decode({ frameIndex: Math.min(index, decoder.tracks.selectedTrack.frameCount - 1) })).image;
}

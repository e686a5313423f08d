// A picture's samples as they are decoded, with alpha so that what has not arrived is clear.
import { bitmapFile, pngFile } from './containers.js';

// A pixel of a preview stands for a square of this side.
const scale = 8;

export class Canvas {
  #given;
  #opaque;

  /** `colour` is the PNG chunks that describe the samples, or none for sRGB. */
  constructor(width, height, channels, bitDepth, colour) {
    // A grey profile suits only a grey PNG.
    Object.assign(this, { width, height, bitDepth, colour, channels: channels < 3 && colour.length ? 2 : 4 });
    this.samples = new (bitDepth === 8 ? Uint8Array : Uint16Array)(width * height * this.channels);
    this.#given = channels;
    this.#opaque = 2 ** bitDepth - 1;
  }

  paint(from, left, top, width, height) {
    if (this.#given === 3 && this.bitDepth === 8 && width % 4 === 0) this.#paintRgb(from, left, top, width, height);
    else this.#paintAny(from, left, top, width, height);
  }

  /** The common case, in which each row is whole words. */
  #paintRgb(from, left, top, width, height) {
    const [words, pixels] = [new Int32Array(from.buffer), new Int32Array(this.samples.buffer)];
    for (let y = 0; y < height; y++) addAlpha(words, y * width * 3 / 4, pixels, (top + y) * this.width + left, width);
  }

  #paintAny(from, left, top, width, height) {
    const [to, channels, given, opaque] = [this.samples, this.channels, this.#given, this.#opaque];
    const [next, hasAlpha] = [given < 3 ? 0 : 1, given % 2 === 0];
    for (let y = 0, source = 0; y < height; y++) {
      let target = ((top + y) * this.width + left) * channels;
      for (let x = 0; x < width; x++, source += given) {
        to[target++] = from[source];
        if (channels === 4) {
          to[target++] = from[source + next];
          to[target++] = from[source + 2 * next];
        }
        to[target++] = hasAlpha ? from[source + given - 1] : opaque;
      }
    }
  }

  /** Fills the picture from its preview, interpolated down and then across. */
  enlarge(from, _left, _top, width, height) {
    const given = this.#given;
    const [blended, row] = [new Float32Array((width + 1) * given), new from.constructor(this.width * given)];
    const place = (at, count) => Math.min(Math.max((at + 0.5) / scale - 0.5, 0), count - 1);
    for (let y = 0; y < this.height; y++) {
      const down = place(y, height);
      const [above, below] = [Math.floor(down) * width * given, Math.ceil(down) * width * given];
      for (let i = 0; i < width * given; i++) blended[i] = from[above + i] + (from[below + i] - from[above + i]) * (down % 1);
      for (let x = 0, target = 0; x < this.width; x++) {
        const across = place(x, width);
        const left = Math.floor(across);
        for (let i = left * given; i < (left + 1) * given; i++)
          row[target++] = blended[i] + (blended[i + given] - blended[i]) * (across - left) + 0.5;
      }
      this.paint(row, 0, y, this.width, 1);
    }
  }

  toBlob() {
    // Browsers take a bitmap file whose alpha is zero throughout for one that has no alpha.
    const isPlain = this.bitDepth === 8 && !this.colour.length && this.#showsAnything();
    return isPlain ? bitmapFile(this) : pngFile(this);
  }

  #showsAnything() {
    for (let i = 3; i < this.samples.length; i += 4) {
      if (this.samples[i]) return true;
    }
    return false;
  }
}

/** Makes four opaque pixels of each three words of RGB. */
function addAlpha(from, source, to, target, width) {
  const opaque = 0xff << 24;
  for (const end = target + width; target < end;) {
    const a = from[source++], b = from[source++], c = from[source++];
    to[target++] = a | opaque;
    to[target++] = (a >>> 24) | (b << 8) | opaque;
    to[target++] = (b >>> 16) | (c << 16) | opaque;
    to[target++] = (c >>> 8) | opaque;
  }
}

// The worker's side of a file that is arriving: it paints what ArrivingFile.cs makes, and says when that is worth showing.
import { Canvas } from './canvas.js';

const [waiting, lacking, preview, part, whole] = [0, 1, 2, 3, 4];

// Each showing copies the whole picture, so a picture of many tiles gets at most this share of the time for that.
const shareForShowing = 0.2;

export class Arrival {
  #decoder;
  #id;
  #canvas;
  #isShown = true;
  #nextShowing = 0;

  constructor(decoder, id) {
    this.#decoder = decoder;
    this.#id = id;
  }

  step(bytes, isComplete) {
    const [stage, width, height, channels, bitDepth, ...area] = this.#decoder.Step(this.#id, bytes, isComplete);
    if (area.length) {
      this.#canvas ??= new Canvas(width, height, channels, bitDepth, this.#decoder.Colour(this.#id));
      const made = this.#decoder.Samples(this.#id);
      this.#canvas[stage === preview ? 'enlarge' : 'paint'](bitDepth === 8 ? made : new Uint16Array(made.buffer), ...area);
      this.#isShown = false;
    }
    const began = performance.now();
    const shows = stage === whole || (!this.#isShown && (stage !== part || began >= this.#nextShowing));
    const played = stage === whole ? this.#decoder.Played(this.#id) : [];
    const picture = played.length ? new Blob([played], { type: 'image/png' }) : shows ? this.#canvas.toBlob() : undefined;
    if (shows) {
      this.#isShown = true;
      this.#nextShowing = began + (performance.now() - began) / shareForShowing;
    }
    return {
      picture,
      isWhole: stage === whole,
      isWaiting: stage === waiting,
      hasTiles: stage === part,
      lacking: stage === lacking ? this.#decoder.Lacking(this.#id) : undefined,
    };
  }
}

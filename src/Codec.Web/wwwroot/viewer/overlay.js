// Colours each block by its flat, its dimension or its bits.
const fields = ['x', 'y', 'size', 'flat', 'dimension', 'bits'];
const cell = 8; // the side of the smallest block
const outlinesFrom = 8; // screen pixels for each cell
const opacity = 0.7;
const ramp = [[20, 20, 90], [120, 30, 140], [225, 70, 80], [255, 170, 40], [255, 255, 190]];

const measures = {
  dimension: { unit: 'dimension', of: block => block.dimension },
  bits: { unit: 'bits per pixel', of: block => block.bits / block.size ** 2 },
};

export class Overlay {
  #table;
  #owners;
  #map;

  /** `table` has the numbers that `fields` names for each block in turn. */
  constructor(table, width, height) {
    this.#table = table;
    this.count = table.length / fields.length;
    this.#map = new OffscreenCanvas(Math.ceil(width / cell), Math.ceil(height / cell));
    this.#owners = new Int32Array(this.#map.width * this.#map.height).fill(-1);
    for (let index = 0; index < this.count; index++) {
      const { x, y, size } = this.#block(index);
      const right = Math.min((x + size) / cell, this.#map.width);
      for (let row = y / cell; row < (y + size) / cell; row++) {
        this.#owners.fill(index, row * this.#map.width + x / cell, row * this.#map.width + right);
      }
    }
  }

  blockAt(x, y) {
    const inside = x >= 0 && y >= 0 && x < this.#map.width * cell;
    const index = inside ? this.#owners[Math.floor(y / cell) * this.#map.width + Math.floor(x / cell)] : -1;
    return index >= 0 ? this.#block(index) : undefined;
  }

  /** Paints the map for 'flat', 'dimension' or 'bits', and returns the parts of its legend. */
  colourBy(kind) {
    const context = this.#map.getContext('2d');
    const measure = measures[kind];
    let most = 0;
    for (let index = 0; measure && index < this.count; index++) most = Math.max(most, measure.of(this.#block(index)));
    for (let index = 0; index < this.count; index++) {
      const block = this.#block(index);
      context.fillStyle = measure ? heat(measure.of(block) / (most || 1)) : hue(block);
      context.fillRect(block.x / cell, block.y / cell, block.size / cell, block.size / cell);
    }
    if (!measure) return ['one colour for each flat'];
    const bar = document.createElement('i');
    bar.style.background = `linear-gradient(to right, ${[...Array(17).keys()].map(step => heat(step / 16))})`;
    return [`${measure.unit}: 0`, bar, `${Number(most.toFixed(2))}`];
  }

  draw(canvas, stage) {
    const context = canvas.getContext('2d');
    const corner = [stage.x, stage.y].map(place => Math.round(place * devicePixelRatio));
    context.setTransform(stage.zoom, 0, 0, stage.zoom, ...corner);
    context.rect(0, 0, stage.width, stage.height);
    context.clip();
    context.globalAlpha = opacity;
    context.imageSmoothingEnabled = stage.zoom * cell < 1;
    context.drawImage(this.#map, 0, 0, this.#map.width * cell, this.#map.height * cell);
    if (stage.zoom * cell < outlinesFrom) return;

    const [left, top] = [-stage.x / stage.scale, -stage.y / stage.scale];
    const line = 1 / stage.zoom;
    context.globalAlpha = 0.35;
    for (let y = top - (top % cell); y < top + canvas.height / stage.zoom; y += cell) {
      for (let x = left - (left % cell); x < left + canvas.width / stage.zoom; x += cell) {
        const block = this.blockAt(x + 1, y + 1);
        if (block?.x === Math.round(x)) context.fillRect(x, y, line, cell);
        if (block?.y === Math.round(y)) context.fillRect(x, y, cell, line);
      }
    }
  }

  #block(index) {
    const [x, y, size, flat, dimension, bits] = this.#table.subarray(index * fields.length, (index + 1) * fields.length);
    return { x, y, size, flat, dimension, bits };
  }
}

/** Most blocks are cheap, so the root of the share spreads them over more of the ramp. */
function heat(share) {
  const position = Math.sqrt(share) * (ramp.length - 1);
  const step = Math.min(Math.floor(position), ramp.length - 2);
  return `rgb(${ramp[step].map((low, channel) => low + (ramp[step + 1][channel] - low) * (position - step)).join(' ')})`;
}

/** The golden angle keeps flats with neighbouring numbers far apart. Each size of block numbers its own flats. */
function hue({ flat, size }) {
  return `hsl(${(flat * 137.508 + size * 31) % 360} 75% ${40 + 12 * (flat % 3)}%)`;
}

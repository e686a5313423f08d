// Zoom and pan, by wheel, drag and pinch. A zoom of 1 puts one pixel of the picture on one pixel of the screen.
const leastZoom = 1 / 256;
const mostZoom = 128;
const wheelPixelsPerDoubling = 300;

export class Stage {
  #element;
  #changed;
  #pointers = new Map();
  #fitted = true;
  width = 0;
  height = 0;
  zoom = 1;
  x = 0;
  y = 0;

  constructor(element, changed) {
    this.#element = element;
    this.#changed = changed;
    element.addEventListener('wheel', event => this.#wheel(event), { passive: false });
    element.addEventListener('pointerdown', event => this.#press(event));
    element.addEventListener('pointermove', event => this.#drag(event));
    element.addEventListener('lostpointercapture', event => this.#pointers.delete(event.pointerId));
    element.addEventListener('dblclick', event => (this.#fitted ? this.zoomBy(4, this.#place(event)) : this.fit()));
    new ResizeObserver(() => (this.#fitted ? this.fit() : this.#apply())).observe(element);
  }

  /** CSS pixels for each pixel of the picture. */
  get scale() {
    return this.zoom / devicePixelRatio;
  }

  /** A picture of the same size as the last keeps the view, so that the two can be flipped between. */
  show(width, height) {
    if (width === this.width && height === this.height) return;
    Object.assign(this, { width, height });
    this.fit();
  }

  fit() {
    const { clientWidth, clientHeight } = this.#element;
    const room = Math.min(clientWidth / this.width, clientHeight / this.height) * devicePixelRatio;
    this.zoom = Math.max(leastZoom, Math.min(room < 1 ? room : Math.floor(room), mostZoom));
    this.x = (clientWidth - this.width * this.scale) / 2;
    this.y = (clientHeight - this.height * this.scale) / 2;
    this.#apply();
    this.#fitted = true;
  }

  zoomBy(factor, about = { x: this.#element.clientWidth / 2, y: this.#element.clientHeight / 2 }) {
    const zoom = Math.max(leastZoom, Math.min(this.zoom * factor, mostZoom));
    this.x = about.x + (this.x - about.x) * zoom / this.zoom;
    this.y = about.y + (this.y - about.y) * zoom / this.zoom;
    this.zoom = zoom;
    this.#apply();
  }

  /** The picture's coordinates under a pointer. */
  pixelAt(event) {
    const { x, y } = this.#place(event);
    return { x: (x - this.x) / this.scale, y: (y - this.y) / this.scale };
  }

  #place(event) {
    const { left, top } = this.#element.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  #wheel(event) {
    event.preventDefault();
    this.zoomBy(2 ** (-event.deltaY / wheelPixelsPerDoubling), this.#place(event));
  }

  #press(event) {
    if (event.button !== 0 || event.target.matches('input, p')) return;
    this.#element.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, this.#place(event));
  }

  #drag(event) {
    const from = this.#pointers.get(event.pointerId);
    if (!from) return;
    const to = this.#place(event);
    const other = [...this.#pointers.values()].find(pointer => pointer !== from);
    const reach = pointer => Math.max(1, Math.hypot(pointer.x - other.x, pointer.y - other.y));
    this.#pointers.set(event.pointerId, to);
    this.x += (to.x - from.x) / this.#pointers.size;
    this.y += (to.y - from.y) / this.#pointers.size;
    this.zoomBy(other ? reach(to) / reach(from) : 1, other && { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 });
  }

  #apply() {
    const { style, clientWidth, clientHeight } = this.#element;
    const [width, height] = [this.width * this.scale, this.height * this.scale];
    // Some of the picture always stays in view, and its edge lies on a whole pixel of the screen.
    const margin = 32;
    const snap = value => Math.round(value * devicePixelRatio) / devicePixelRatio;
    this.x = Math.max(margin - width, Math.min(this.x, clientWidth - margin));
    this.y = Math.max(margin - height, Math.min(this.y, clientHeight - margin));
    for (const [name, value] of Object.entries({ x: snap(this.x), y: snap(this.y), width, height })) {
      style.setProperty(`--${name}`, `${value}px`);
    }
    style.setProperty('--rendering', this.zoom >= 1 ? 'pixelated' : 'auto');
    this.#fitted = false;
    this.#changed();
  }
}

// The viewer's controls. File names and errors reach the page only as text nodes.
import { canStep, frameCount, frameOf } from './frames.js';
import { Overlay } from './overlay.js';
import { droppedFile, namedFiles } from './source.js';
import { Stage } from './stage.js';

const page = Object.fromEntries([...document.querySelectorAll('[id]')].map(element => [element.id, element]));
const files = [];

// The file on show, and its overlay once one is asked for. Work that ends after it is replaced is dropped.
let current = {};

const stage = new Stage(page.stage, redraw);

function redraw() {
  page.actual.textContent = `${stage.width ? Number((100 * stage.zoom).toFixed(stage.zoom < 0.1 ? 1 : 0)) : 100}%`;
  page.overlay.width = page.stage.clientWidth * devicePixelRatio;
  page.overlay.height = page.stage.clientHeight * devicePixelRatio;
  if (overlayKind()) current.overlay?.draw(page.overlay, stage);
}

function overlayKind() {
  return page.overlays.querySelector(':checked').value;
}

function say(text, isError = false) {
  page.message.textContent = text;
  page.message.classList.toggle('error', isError);
}

async function load(image, blob, shown) {
  if (shown !== current) return;
  URL.revokeObjectURL(image.src);
  await new Promise((resolve, reject) => {
    image.onload = resolve;
    image.onerror = () => reject(new Error('the browser cannot show this picture'));
    image.src = URL.createObjectURL(blob);
  });
}

async function show(index) {
  if (!files[index]) return;
  const file = files[index];
  const shown = current = { file };
  page.files.selectedIndex = index;
  page.previous.disabled = index === 0;
  page.next.disabled = index === files.length - 1;
  page.comparison.hidden = page.frames.hidden = true;
  page.facts.textContent = page.block.textContent = page.legend.textContent = '';
  document.title = `${file.name} · omk`;
  say('Decoding…');
  redraw();
  try {
    const [picture, bytes] = await Promise.all([file.picture(), file.bytes()]);
    Object.assign(shown, { picture, frames: await frameCount(picture) });
    await load(page.picture, picture, shown);
    if (shown !== current) return;
    const { naturalWidth: width, naturalHeight: height } = page.picture;
    const bits = (8 * bytes / width / height / shown.frames).toFixed(3);
    page.facts.textContent = `${width}×${height}, ${shown.frames > 1 ? `${shown.frames} frames, ` : ''}`
      + `${bytes.toLocaleString('en')} bytes, ${bits} bits per pixel`;
    page.frames.hidden = shown.frames === 1;
    page.play.textContent = 'Stop';
    page.picture.hidden = false;
    shown.ready = true;
    stage.show(width, height);
    say('');
    await showOriginal(shown);
    await showOverlay();
  } catch (error) {
    if (shown !== current) return;
    page.picture.hidden = true;
    say(`${file.name}: ${error.message}`, true);
  }
}

async function showOriginal(shown) {
  if (!shown.file.original) return;
  try {
    await load(page.original, shown.original = await shown.file.original(), shown);
    if (shown !== current) return;
    const { naturalWidth: width, naturalHeight: height } = page.original;
    if (width !== stage.width || height !== stage.height) throw new Error(`its size is ${width}×${height}`);
    page.comparison.hidden = false;
  } catch (error) {
    if (shown === current) page.facts.append(`. The original is not shown: ${error.message}`);
  }
}

/** Stops an animation and its original at a frame, or with none, plays both from the start. */
async function showFrame(index) {
  const shown = current;
  if (!shown.ready || shown.frames === 1) return;
  const frame = shown.frame = index === undefined ? index : canStep ? (index + shown.frames) % shown.frames : 0;
  if (frame !== 0 && overlayKind()) chooseOverlay('');
  const pairs = [[page.picture, shown.picture], ...page.comparison.hidden ? [] : [[page.original, shown.original]]];
  try {
    const blobs = await Promise.all(pairs.map(([, blob]) => (frame === undefined ? blob : frameOf(blob, frame))));
    if (shown !== current || shown.frame !== frame) return;
    await Promise.all(pairs.map(([image], at) => load(image, blobs[at], shown)));
    page.play.textContent = frame === undefined ? 'Stop' : `Frame ${frame}`;
  } catch (error) {
    if (shown === current) say(`${shown.file.name}: ${error.message}`, true);
  }
}

async function showOverlay() {
  const shown = current;
  try {
    // The blocks are those of the first frame.
    if (overlayKind() && shown.frame !== 0) await showFrame(0);
    if (overlayKind() && shown.ready) shown.overlay ??= new Overlay(await shown.file.blocks(), stage.width, stage.height);
    if (shown !== current) return;
    const legend = !overlayKind() || !shown.overlay ? []
      : shown.overlay.count ? shown.overlay.colourBy(overlayKind()) : ['only a lossy .omk file has flats'];
    page.legend.replaceChildren(...legend);
    redraw();
  } catch (error) {
    if (shown === current) page.legend.textContent = error.message;
  }
}

function describeBlock(event) {
  const { x, y } = stage.pixelAt(event);
  const block = overlayKind() && current.overlay?.blockAt(x, y);
  page.block.textContent = block
    ? `${block.size}×${block.size} at ${block.x}, ${block.y}: `
      + `flat ${block.flat}, dimension ${block.dimension}, ${block.bits.toFixed(1)} bits`
    : '';
}

function add(added) {
  files.push(...added);
  page.files.append(...added.map(file => new Option(file.name)));
  return show(files.length - added.length);
}

/** Opens the .omk files among those given. An image of another format becomes the original to compare with. */
async function open(given) {
  const original = given.find(file => file.type.startsWith('image/') && !/\.omk$/i.test(file.name));
  const others = given.filter(file => file !== original).map(droppedFile);
  if (original) (others.length ? others : [current.file ?? {}]).forEach(file => (file.original = async () => original));
  await (others.length ? add(others) : show(page.files.selectedIndex));
}

function chooseOverlay(kind) {
  page.overlays.querySelector(`[value="${kind}"]`).click();
}

const actions = {
  previous: () => show(page.files.selectedIndex - 1),
  next: () => show(page.files.selectedIndex + 1),
  play: () => showFrame(current.frame === undefined ? 0 : undefined),
  earlier: () => showFrame((current.frame ?? 0) - 1),
  later: () => showFrame((current.frame ?? -1) + 1),
  smaller: () => stage.zoomBy(1 / 2),
  larger: () => stage.zoomBy(2),
  actual: () => stage.zoomBy(1 / stage.zoom),
  fit: () => stage.fit(),
  open: () => page.chooser.click(),
};
const keys = {
  ArrowLeft: actions.previous, ArrowRight: actions.next, ',': actions.earlier, '.': actions.later, s: actions.play,
  '-': actions.smaller, '+': actions.larger, '=': actions.larger, 1: actions.actual, 0: actions.fit,
  p: () => chooseOverlay(''), f: () => chooseOverlay('flat'), d: () => chooseOverlay('dimension'), b: () => chooseOverlay('bits'),
};

for (const [id, action] of Object.entries(actions)) page[id].onclick = action;
page.files.onchange = () => show(page.files.selectedIndex);
page.overlays.onchange = showOverlay;
page.slider.oninput = () => page.comparison.style.setProperty('--split', `${page.slider.value}%`);
page.stage.onpointermove = page.stage.onpointerdown = describeBlock;
page.chooser.onchange = () => {
  open([...page.chooser.files]);
  page.chooser.value = '';
};
document.onkeydown = event => {
  const forSlider = event.target === page.slider && event.key.startsWith('Arrow');
  if (forSlider || event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
  event.preventDefault();
  keys[event.key]();
};
document.ondragover = document.ondragleave = document.ondrop = event => {
  event.preventDefault();
  document.body.classList.toggle('dropping', event.type === 'dragover');
  if (event.type === 'drop' && event.dataTransfer.files.length) open([...event.dataTransfer.files]);
};

await add(await namedFiles());

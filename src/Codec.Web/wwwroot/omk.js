// Makes <img src="photo.omk"> show. The browser chooses and fetches the file as usual, so srcset, <picture> and lazy
// loading all work; when it fails to read the file, this puts the decoded picture in its place.
import { stages } from './decoder.js';
import { warmUp } from './pool.js';

// What those import, named here so that the browser fetches it all in one round.
import './files.js';
import './models.js';

export { configure } from './decoder.js';

const attempts = new WeakMap();
const blobUrls = new FinalizationRegistry(url => URL.revokeObjectURL(url));

/** Shows an image that the browser could not read. Needed only inside a shadow root, which this script cannot see into. */
export async function show(image) {
  const source = image.currentSrc || image.src;
  if (attempts.get(image)?.source === source) return;
  const attempt = { source, shown: source };
  attempts.set(image, attempt);
  const isCurrent = () => attempts.get(image) === attempt;
  try {
    warmUp();
    const response = await fetch(source, { cache: 'force-cache', priority: distanceOf(image) ? 'low' : 'high' });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    for await (const { picture, isWhole } of stages(response.body, () => distanceOf(image))) {
      if (!isCurrent() || !put(image, attempt, picture)) break;
      delete image.dataset.omkError;
      image.toggleAttribute('data-omk-partial', !isWhole);
    }
  } catch (error) {
    if (isCurrent()) fail(image, source, error.message);
  } finally {
    if (isCurrent()) attempts.delete(image);
  }
}

/** How many pixels an image lies outside the window. One that is not laid out comes last. */
function distanceOf(image) {
  if (!image.getClientRects().length) return Number.MAX_SAFE_INTEGER;
  const { left, top, right, bottom } = image.getBoundingClientRect();
  return Math.max(0, -right, -bottom, left - innerWidth, top - innerHeight);
}

/** Puts a picture in the place of the last one, unless the page has given the image another address since. */
function put(image, attempt, picture) {
  const [last, url] = [attempt.shown, URL.createObjectURL(picture)];
  const isReplaced = replace(image, last, url);
  blobUrls.register(image, url);
  if (!isReplaced) URL.revokeObjectURL(url);
  if (last !== attempt.source) URL.revokeObjectURL(last);
  attempt.shown = url;
  return isReplaced;
}

function replace(image, source, url) {
  let isFound = image.src === source;
  const swap = word => (URL.parse(word, document.baseURI)?.href === source ? ((isFound = true), url) : word);
  const choices = image.parentElement instanceof HTMLPictureElement ? image.parentElement.children : [image];
  for (const choice of choices) {
    if (choice.srcset) choice.srcset = choice.srcset.replace(/[^\s,]+/g, swap);
  }
  if (image.src === source) image.src = url;
  return isFound;
}

function fail(image, source, message) {
  console.error('%s: %s', source, message);
  image.dataset.omkError = message;
  image.title ||= message;
  image.alt ||= message;
  image.dispatchEvent(new Event('error'));
}

function isUnreadOmk(node) {
  return node instanceof HTMLImageElement && node.complete && node.naturalWidth === 0
    && /\.omk$/i.test(URL.parse(node.currentSrc || node.src)?.pathname ?? '');
}

function showAllIn(node) {
  [node, ...node.querySelectorAll?.('img') ?? []].filter(isUnreadOmk).forEach(image => show(image));
}

addEventListener('error', event => {
  if (!event.isTrusted || !isUnreadOmk(event.target)) return;
  event.stopPropagation();
  show(event.target);
}, { capture: true });

// Images that failed before this script ran, or before they joined the page.
showAllIn(document);
new MutationObserver(changes => changes.forEach(change => change.addedNodes.forEach(showAllIn)))
  .observe(document, { childList: true, subtree: true });

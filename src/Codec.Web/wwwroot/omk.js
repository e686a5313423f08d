// Makes <img src="photo.omk"> show. The browser chooses and fetches the file as usual, so srcset, <picture> and lazy
// loading all work; when it fails to read the file, this puts the decoded picture in its place.
import { decode } from './decoder.js';

const attempts = new WeakMap();
const blobUrls = new FinalizationRegistry(url => URL.revokeObjectURL(url));

/** Shows an image that the browser could not read. Needed only inside a shadow root, which this script cannot see into. */
export async function show(image) {
  const source = image.currentSrc || image.src;
  if (attempts.get(image) === source) return;
  attempts.set(image, source);
  try {
    const response = await fetch(source, { cache: 'force-cache' });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const picture = await decode(await response.blob());
    if (attempts.get(image) !== source) return;
    const url = URL.createObjectURL(picture);
    blobUrls.register(image, url);
    delete image.dataset.omkError;
    replace(image, source, url);
  } catch (error) {
    if (attempts.get(image) === source) fail(image, source, error.message);
  } finally {
    if (attempts.get(image) === source) attempts.delete(image);
  }
}

function replace(image, source, url) {
  const isSource = address => URL.parse(address, document.baseURI)?.href === source;
  const choices = image.parentElement instanceof HTMLPictureElement ? image.parentElement.children : [image];
  for (const choice of choices) {
    if (choice.srcset) choice.srcset = choice.srcset.replace(/[^\s,]+/g, word => (isSource(word) ? url : word));
  }
  if (image.src === source) image.src = url;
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
  [node, ...node.querySelectorAll?.('img') ?? []].filter(isUnreadOmk).forEach(show);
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

export { configure } from './decoder.js';

/** Shows an image that the script does not find by itself: one in a shadow root, or whose address does not end in .omk. */
export function show(image: HTMLImageElement): Promise<void>;

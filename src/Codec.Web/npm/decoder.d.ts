/** An .omk file, whole or still arriving. */
export type Source = Blob | BufferSource | ReadableStream<Uint8Array>;

export interface Settings {
  /** The address of each of the site's trained dictionaries, by the id that `omk info` prints. */
  dictionaries?: Record<string, string | URL>;
  /** The most workers to start. By default one for each core, up to 4. */
  workers?: number;
}

export function configure(settings: Settings): void;

/** A PNG with the file's exact pixels and its metadata. */
export function decode(file: Source): Promise<Blob>;

/** The picture, ready for a canvas or WebGL. It is quicker than a PNG. */
export function bitmap(file: Source): Promise<ImageBitmap>;

/** Ever better full-size pictures, as the file arrives. Of the files that wait for a worker, the least distant goes first. */
export function stages(file: Source, distance?: () => number): AsyncGenerator<{ picture: Blob; isWhole: boolean }>;

/** Six numbers for each block of a lossy file: x, y, size, flat, dimension and bits. */
export function blocks(file: Source): Promise<Float32Array>;

import { Input, type InputOptions } from './input.js';

/** The IMAGE flags. */
export interface ImageFlags {
  readonly image?: boolean;
  readonly base?: string;
  readonly family?: string;
  readonly force?: boolean;
}

/** What to do at a gap: fill it with a byte, or else refuse it with this advice. */
export interface GapOptions {
  readonly fill?: number;
  readonly advice?: string;
}

/** Whether offsets are addresses. `--family` makes no sense without `--image`, so it is checked with it. */
export function usesAddresses({ image, base, family }: ImageFlags): boolean {
  return image === true || base !== undefined || family !== undefined;
}

/**
 * A command's input, for one that can work on each stretch of an image by itself. Each starts at its address,
 * and a plain file is one stretch. Close the first when done.
 */
export async function openStretches(
  path: string | undefined,
  options: InputOptions & ImageFlags,
): Promise<Input[]> {
  if (!usesAddresses(options)) return [new Input(path, options)];
  return (await import('./image-input.js')).imageStretches(path, options);
}

/** A command's input, for one that needs its bytes in one piece. A gap is refused, unless it is to be filled. */
export async function openInput(
  path: string | undefined,
  options: InputOptions & ImageFlags,
  gaps: GapOptions = {},
): Promise<Input> {
  if (!usesAddresses(options)) return new Input(path, options);
  return (await import('./image-input.js')).imageInput(path, options, gaps);
}

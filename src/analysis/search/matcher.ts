import { PROBES_SIZE } from '../../kernels/constants.js';
import type { Range } from '../../bytes/source.js';
import { workspace, type Workspace } from '../../kernels/workspace.js';
import { LONGEST_PATTERN } from '../../notation/pattern.js';
import { KiB, MiB } from '../../support/units.js';

/**
 * Does a bounded amount of work from an index on. It returns the first match, or an empty range
 * at the index before which there is none.
 */
export type Step = (from: number) => Range;

/** A pattern, ready to be looked for. */
export interface Matcher {
  /** The most bytes, from a match's start, that decide it. */
  readonly reach: number;
  /**
   * Looks in `bytes`, which lie in the search space, for matches that start before `to`. A byte before
   * the first step is context. The step is valid until the search space is next used.
   */
  over(bytes: Buffer, to: number): Step;
  /** The first index at which a match could depend on bytes that are yet to come. */
  unsettledFrom(bytes: Buffer): number;
}

/** Small enough to stay in the processor's cache between being read and being searched. */
export const SEARCH_BLOCK = 256 * KiB;
export const MOST_CONTEXT = 4 * KiB;

/** Room before a block for what the one before it left undecided. */
export const HEADROOM = LONGEST_PATTERN + 3 * MOST_CONTEXT;
/** A large file is read into several slots at once, on other threads. */
export const SLOT_COUNT = 3;
export const SLOT_SIZE = 2 * MiB;

let shared: Workspace<'text' | 'pattern' | 'mask' | 'probes'> | undefined;

/** The memory in which all searches run. Nothing in it outlives a yield. */
export function searchSpace(): NonNullable<typeof shared> {
  return (shared ??= workspace({
    text: SLOT_COUNT * (HEADROOM + SLOT_SIZE),
    pattern: LONGEST_PATTERN,
    mask: LONGEST_PATTERN,
    probes: PROBES_SIZE,
  }));
}

// The highlights format, version 1, for what is remembered and what is exported. docs/formats.md describes it.
import { join } from 'node:path';
import type { Range } from '../bytes/source.js';
import { colourNamed, COLOURS, type Colour } from '../notation/highlight.js';
import { causeOf, HexvError, ignoreErrors } from '../support/errors.js';
import { statSync } from '../support/fs.js';
import { readSmallText, realTarget, removeQuietly } from './files.js';
import { namesIn, stateFolderPath, pathKey, writeStateFile } from './state-folder.js';

const FORMAT = 'hexv-highlights';
const VERSION = 1;
const MOST_POSITIONS = 1000;
/** The size of a file with no highlights, for the largest offsets. */
const LONGEST_BARE_POSITION = 140;

interface Styled {
  readonly colour: Colour;
  readonly label: string;
}

export interface HighlightFile {
  /** The size of the file that the offsets were right for. */
  readonly size?: number;
  readonly position?: number;
  /** Set if the position and the ranges are addresses in the file's image. */
  readonly addresses?: boolean;
  readonly ranges: readonly (Range & Styled)[];
  readonly patterns: readonly ({ readonly pattern: string; readonly encoding: string } & Styled)[];
}

export function highlightText({ size, position, addresses, ranges, patterns }: HighlightFile): string {
  const entries = [
    ...ranges.map(({ from, to, colour, label }) => ({ offset: from, length: to - from, colour, label })),
    ...patterns.map(({ pattern, encoding, colour, label }) => ({ pattern, encoding, colour, label })),
  ];
  const head = JSON.stringify({ format: FORMAT, version: VERSION, size, position, addresses }).slice(0, -1);
  return `${head},"highlights":[\n${entries.map((entry) => JSON.stringify(entry)).join(',\n')}\n]}\n`;
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const fieldsOf = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;

export function parseHighlights(text: string): HighlightFile {
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    throw new HexvError(`it is not JSON (${causeOf(error)})`);
  }
  const { format, version, size, position, addresses, highlights } = fieldsOf(content);
  if (format !== FORMAT || !isCount(version))
    throw new HexvError(`it needs "format": "${FORMAT}" and a "version"`);
  if (version > VERSION) throw new HexvError(`version ${version} of the format needs a newer hexv`);
  if (!Array.isArray(highlights)) throw new HexvError('it needs a list, "highlights"');

  const entries = highlights.map((entry: unknown, index) => {
    const fail = (problem: string): never => {
      throw new HexvError(`highlight ${index + 1} ${problem}`);
    };
    const { offset, length, pattern, encoding = 'UTF-8', colour = COLOURS[0], label = '' } = fieldsOf(entry);
    const style = {
      colour:
        (typeof colour === 'string' && colourNamed(colour)) ||
        fail(`needs one of the colours ${COLOURS.join(', ')}`),
      label: typeof label === 'string' ? label : fail('has a label that is not text'),
    };
    if (typeof pattern === 'string' && typeof encoding === 'string') return { pattern, encoding, ...style };
    if (isCount(offset) && isCount(length) && length > 0)
      return { from: offset, to: offset + length, ...style };
    return fail('needs an "offset" and a "length" above 0, or a "pattern"');
  });
  return {
    size: isCount(size) ? size : undefined,
    position: isCount(position) ? position : undefined,
    ...(addresses === true && { addresses }),
    ranges: entries.filter((entry) => 'from' in entry),
    patterns: entries.filter((entry) => 'pattern' in entry),
  };
}

export function readHighlights(path: string): HighlightFile {
  const text = readSmallText(path);
  try {
    return parseHighlights(text);
  } catch (error) {
    throw error instanceof HexvError ? new HexvError(`${path}: ${error.message}`) : error;
  }
}

/** Where the highlights and last position of a file are kept. Those of its image are kept apart. */
export function memoryPath(path: string, addresses = false): string {
  return join(stateFolderPath('files'), `${pathKey(realTarget(path))}${addresses ? '.image' : ''}.json`);
}

/** Forgets the oldest positions once there are many. A file with highlights is the user's work, and always stays. */
function prunePositions(): void {
  const folder = stateFolderPath('files');
  const names = namesIn('files');
  if (names.length <= MOST_POSITIONS) return;
  const positions = names.flatMap((name) => {
    const path = join(folder, name);
    const stats = ignoreErrors(() => statSync(path));
    return stats && stats.size <= LONGEST_BARE_POSITION ? [{ path, time: stats.mtimeMs }] : [];
  });
  if (positions.length <= MOST_POSITIONS) return;
  // A fifth goes at once, so that this is not done again at every exit.
  for (const { path } of positions.sort((a, b) => b.time - a.time).slice(0.8 * MOST_POSITIONS)) {
    const stored = ignoreErrors(() => readHighlights(path));
    if (stored && stored.ranges.length + stored.patterns.length === 0) removeQuietly(path);
  }
}

export function remember(path: string, content: HighlightFile): void {
  const target = memoryPath(path, content.addresses);
  if (!content.position && content.ranges.length + content.patterns.length === 0)
    return removeQuietly(target);
  writeStateFile('files', target, highlightText(content));
  prunePositions();
}

// The recovery file format, versions 1 and 2. docs/formats.md describes it.
import { ReversedSource, XorSource } from '../bytes/derived.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { FillSource, type ByteSource } from '../bytes/source.js';
import { HexvError } from '../support/errors.js';
import { loadBuiltin } from '../support/packages.js';
import type { Stamp } from './stamp.js';

export const RECOVERY_VERSION = 2;

/** Hex digits, or `[source, start, size]`. A number for `source` indexes `sources`. */
export type Entry = string | [source: 'file' | 'data' | number, start: number, size: number];
export type Source = { fill: string; size: number } | { pieces: Entry[]; xor?: string; reversed?: boolean };

export interface RecoveryContent {
  readonly format: 'hexv-recovery';
  readonly version: number;
  readonly path: string;
  /** The inode, size and modification time of the file that the edits were made to, or `new`. */
  readonly base: string;
  readonly fingerprint?: string;
  /** What that file held at and around the edits, in order of offset. */
  readonly original?: [offset: number, bytes: Entry][];
  /** The size and SHA-256 of the data file. */
  readonly data?: [size: number, digest: string];
  readonly cursor: number;
  /** Each refers only to those before it. */
  readonly sources: Source[];
  readonly document: Entry[];
}

/** The file cannot be trusted, which its message says why. */
export class DamagedRecovery extends HexvError {}

export function baseOf(stamp: Stamp | undefined): string {
  return stamp ? `${stamp.ino} ${stamp.size} ${stamp.mtimeNs}` : 'new';
}

export function baseSizeOf({ base }: RecoveryContent): number {
  return Number(base.split(' ')[1] ?? 0);
}

function check(isSound: unknown, problem: string): asserts isSound {
  if (!isSound) throw new DamagedRecovery(problem);
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

function bytesOf(digits: unknown): Buffer {
  const bytes = typeof digits === 'string' ? Buffer.from(digits, 'hex') : undefined;
  check(bytes?.length && bytes.length * 2 === (digits as string).length, 'one of its pieces is not hex');
  return bytes;
}

/** The text ends with this, and the checksum is of all that comes before. */
export const checksumEnding = (digest: string): string => `,"checksum":"${digest}"}`;

export function parseRecovery(text: string): RecoveryContent {
  let content: RecoveryContent;
  try {
    content = Object(JSON.parse(text)) as RecoveryContent;
  } catch {
    throw new DamagedRecovery('it is not JSON');
  }
  const { format, version, base, cursor, sources, document } = content;
  check(format === 'hexv-recovery' && isCount(version) && version > 0, 'it names no format and version');
  if (version > RECOVERY_VERSION) throw new HexvError(`version ${version} of the format needs a newer hexv`);
  if (version > 1) {
    const body = text.slice(0, text.lastIndexOf(',"checksum"'));
    const digest = loadBuiltin('node:crypto').createHash('sha256').update(body).digest('hex');
    check(text.trimEnd() === body + checksumEnding(digest), 'its checksum is wrong');
  }
  check(
    typeof base === 'string' && /^(new|\d+ \d+ -?\d+)$/.test(base),
    'it does not say which file it is for',
  );
  check(isCount(cursor) && Array.isArray(sources) && Array.isArray(document), 'a part of it is missing');
  return content;
}

/** Turns entries back into bytes, checking every one. */
export class RecoveredPieces {
  private readonly sources: ByteSource[] = [];

  constructor(
    private readonly file: ByteSource,
    private readonly data: ByteSource | undefined,
    sources: readonly Source[],
  ) {
    for (const source of sources) this.sources.push(this.sourceOf(Object(source) as Source));
  }

  treeOf(entries: readonly Entry[]): PieceTree {
    check(Array.isArray(entries), 'a list of pieces is missing');
    return PieceTree.concat(entries.map((entry: Entry) => this.pieceOf(entry)));
  }

  private pieceOf(entry: Entry): PieceTree {
    if (!Array.isArray(entry)) return PieceTree.from(bytesOf(entry));
    const [name, start, size] = entry;
    const source =
      name === 'file' ? this.file : name === 'data' ? this.data : isCount(name) && this.sources[name];
    check(source, name === 'data' ? 'its data file is missing' : 'one of its pieces has no source');
    check(
      entry.length === 3 && isCount(start) && isCount(size) && size > 0 && start + size <= source.size,
      'one of its pieces lies outside its source',
    );
    return PieceTree.of(source, start, size);
  }

  private sourceOf(source: Source): ByteSource {
    if ('fill' in source) {
      check(isCount(source.size), 'a fill has no size');
      return new FillSource(bytesOf(source.fill), source.size);
    }
    const tree = this.treeOf(source.pieces);
    if (source.xor !== undefined) return new XorSource(tree, bytesOf(source.xor));
    return source.reversed ? new ReversedSource(tree) : tree;
  }
}

import { join } from 'node:path';
import { changeSince } from '../bytes/change.js';
import { innerOf, ReversedSource, XorSource } from '../bytes/derived.js';
import { PagedFile } from '../bytes/paged-file.js';
import type { Piece, PieceTree } from '../bytes/piece-tree.js';
import { asBuffer, blocksOf, FillSource, readRange, type ByteSource, type Range } from '../bytes/source.js';
import { isExpected } from '../support/errors.js';
import { appendFileSync, openSync, renameSync, writeFileSync } from '../support/fs.js';
import type { Job } from '../support/job.js';
import { loadBuiltin } from '../support/packages.js';
import { MiB } from '../support/units.js';
import { append, realTarget } from './files.js';
import { takeFingerprint } from './fingerprint.js';
import { contentOf, type OpenFile } from './open-file.js';
import { ownTag } from './owner.js';
import {
  baseOf,
  checksumEnding,
  RECOVERY_VERSION,
  type Entry,
  type RecoveryContent,
  type Source,
} from './recovery-format.js';
import { discardRecovery } from './recovery.js';
import { fileKey, prepareStateFolder } from './state-folder.js';

const ENTRIES_AT_ONCE = 1000;
const LONGEST_INLINE = 256;
/** As much as a patch script has around each edit. */
const CONTEXT = 8;
// The old bytes only serve an export, so they are left out if keeping them would be slow.
const MOST_OLD_BYTES = 4 * MiB;
const MOST_OLD_RANGES = 10_000;

const hexOf = (bytes: Uint8Array): string => asBuffer(bytes).toString('hex');

/** Keeps a copy of one file's unsaved edits in the state folder. */
export class RecoveryWriter {
  private readonly path: string;
  private readonly stem: string;
  /** Only ever added to, so that a large insertion is copied once. */
  private data: PagedFile | undefined;
  private readonly dataHash = loadBuiltin('node:crypto').createHash('sha256');
  private readonly copied = new WeakMap<ByteSource, { start: number; size: number; at: number }[]>();

  constructor(
    private readonly file: OpenFile,
    path: string,
  ) {
    this.path = realTarget(path);
    this.stem = join(prepareStateFolder('recovery'), `${fileKey(this.path, file.stamp)}.${ownTag()}`);
  }

  *write(document: PieceTree, cursor: number): Job {
    const draft = `${this.stem}.draft`;
    const hash = loadBuiltin('node:crypto').createHash('sha256');
    const add = (text: string): void => {
      hash.update(text);
      appendFileSync(draft, text);
    };
    writeFileSync(draft, '', { mode: 0o600 });
    add(`{"format":"hexv-recovery","version":${RECOVERY_VERSION},"document":[`);
    const sources: Source[] = [];
    let count = 0;
    // The entries are written as they come, so that a million hold up no key and take no memory.
    yield* this.describe(document, new Map(), sources, (entries) => {
      add((count > 0 ? ',' : '') + JSON.stringify(entries).slice(1, -1));
      count += entries.length;
    });
    const rest: Omit<RecoveryContent, 'format' | 'version' | 'document'> = {
      path: this.path,
      base: baseOf(this.file.stamp),
      fingerprint: yield* takeFingerprint(this.file),
      original: count <= 2 * MOST_OLD_RANGES ? yield* this.oldBytes(document) : undefined,
      data: this.data && [this.data.size, this.dataHash.copy().digest('hex')],
      cursor,
      sources,
    };
    add(`],${JSON.stringify(rest).slice(1, -1)}`);
    appendFileSync(draft, checksumEnding(hash.digest('hex')));
    renameSync(draft, `${this.stem}.json`);
  }

  remove(): void {
    this.data?.close();
    discardRecovery(`${this.stem}.json`);
  }

  private *oldBytes(document: PieceTree): Job<RecoveryContent['original']> {
    const { source } = this.file;
    const ranges: Range[] = [];
    for (const { from, removed } of changeSince(contentOf(this.file), document)) {
      const to = Math.min(source.size, from + removed.size + CONTEXT);
      const start = Math.max(ranges.at(-1)?.to ?? 0, from - CONTEXT);
      if (start < to) ranges.push({ from: start, to });
    }
    if (ranges.reduce((sum, { from, to }) => sum + to - from, 0) > MOST_OLD_BYTES) return undefined;
    const excerpts: [number, Entry][] = [];
    try {
      for (const { from, to } of ranges) {
        excerpts.push([from, yield* this.entryFor({ source, start: from, size: to - from })]);
        yield { done: excerpts.length, total: ranges.length };
      }
    } catch (error) {
      // The file may have been cut short, and the edits themselves matter more.
      if (isExpected(error)) return undefined;
      throw error;
    }
    return excerpts;
  }

  /** Hands the entries for a tree to `take`, some at a time. */
  private *describe(
    tree: PieceTree,
    known: Map<ByteSource, number>,
    sources: Source[],
    take: (entries: Entry[]) => void,
  ): Job {
    const entries: Entry[] = [];
    for (const piece of tree.pieces()) {
      const { source, start, size } = piece;
      if (entries.length === ENTRIES_AT_ONCE) {
        take(entries.splice(0));
        yield { done: piece.offset, total: tree.size };
      }
      const inner = innerOf(source);
      if (source instanceof FillSource && !known.has(source)) {
        known.set(source, sources.push({ fill: hexOf(source.pattern), size: source.size }) - 1);
      } else if (inner && !known.has(source)) {
        const pieces: Entry[] = [];
        yield* this.describe(inner, known, sources, (some) => pieces.push(...some));
        const xor = source instanceof XorSource ? hexOf(source.key) : undefined;
        known.set(
          source,
          sources.push({ pieces, xor, reversed: source instanceof ReversedSource || undefined }) - 1,
        );
      }
      const index = source === this.file.source ? 'file' : known.get(source);
      entries.push(index === undefined ? yield* this.entryFor(piece) : [index, start, size]);
    }
    if (entries.length > 0) take(entries);
  }

  /** An entry that holds the piece's bytes: inline, or in the data file. */
  private *entryFor({ source, start, size }: Piece): Job<Entry> {
    if (size <= LONGEST_INLINE) return hexOf(readRange(source, start, start + size));
    const copies = this.copied.get(source) ?? [];
    const earlier = copies.find((copy) => copy.start <= start && start + size <= copy.start + copy.size);
    if (earlier) return ['data', earlier.at + start - earlier.start, size];
    const data = (this.data ??= new PagedFile(
      openSync(`${this.stem}.data`, 'w+', 0o600),
      0,
      'the recovery file',
    ));
    const at = data.size;
    for (const { bytes, offset } of blocksOf(source, { from: start, to: start + size })) {
      append(data, bytes);
      this.dataHash.update(bytes);
      yield { done: offset - start, total: size };
    }
    this.copied.set(source, [...copies, { start, size, at }]);
    return ['data', at, size];
  }
}

// The recovery file format, version 1. docs/formats.md describes it.
import { fstatSync } from 'node:fs';
import { join } from 'node:path';
import { ReversedSource, XorSource } from '../bytes/derived.js';
import { PagedFile } from '../bytes/paged-file.js';
import { PieceTree, type Piece } from '../bytes/piece-tree.js';
import { asBuffer, blocksOf, FillSource, MemorySource, readRange, type ByteSource } from '../bytes/source.js';
import { ignoreErrors, HexvError } from '../support/errors.js';
import {
  appendFileSync,
  existsSync,
  openSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from '../support/fs.js';
import type { Job } from '../support/job.js';
import { append, realTarget, removeQuietly } from './files.js';
import type { OpenFile } from './open-file.js';
import { isRunning, ownTag } from './owner.js';
import type { Stamp } from './stamp.js';
import { fileKey, namesFor, prepareStateFolder, stateFolderPath } from './state-folder.js';

const VERSION = 1;
const ENTRIES_AT_ONCE = 1000;
const LONGEST_INLINE = 256;

/** Hex digits, or `[source, start, size]`. A number for `source` indexes `sources`. */
type Entry = string | [source: 'file' | 'data' | number, start: number, size: number];
type Source = { fill: string; size: number } | { pieces: Entry[]; xor?: string; reversed?: boolean };

interface Content {
  readonly format: 'hexv-recovery';
  readonly version: number;
  readonly path: string;
  /** The file that the edits were made to. */
  readonly base: string;
  readonly cursor: number;
  /** Each refers only to those before it. */
  readonly sources: Source[];
  readonly document: Entry[];
}

function baseOf(stamp: Stamp | undefined): string {
  return stamp ? `${stamp.ino} ${stamp.size} ${stamp.mtimeNs}` : 'new';
}

const hexOf = (bytes: Uint8Array): string => asBuffer(bytes).toString('hex');

/** Keeps a copy of one file's unsaved edits in the state folder. */
export class RecoveryWriter {
  private readonly path: string;
  private readonly stem: string;
  /** Only ever added to, so that a large insertion is copied once. */
  private data: PagedFile | undefined;
  private readonly copied = new WeakMap<ByteSource, { start: number; size: number; at: number }[]>();

  constructor(
    readonly file: OpenFile,
    path: string,
  ) {
    this.path = realTarget(path);
    this.stem = join(prepareStateFolder('recovery'), `${fileKey(this.path, file.stamp)}.${ownTag()}`);
  }

  *write(document: PieceTree, cursor: number): Job {
    const known = new Map<ByteSource, number>();
    const sources: Source[] = [];
    const entries = yield* this.describe(document, known, sources);
    const head: Omit<Content, 'document'> = {
      format: 'hexv-recovery',
      version: VERSION,
      path: this.path,
      base: baseOf(this.file.stamp),
      cursor,
      sources,
    };
    const draft = `${this.stem}.draft`;
    writeFileSync(draft, `${JSON.stringify(head).slice(0, -1)},"document":[`, { mode: 0o600 });
    // In parts, so that a hundred thousand pieces do not hold up a key.
    for (let done = 0; done < entries.length; done += ENTRIES_AT_ONCE) {
      appendFileSync(
        draft,
        (done > 0 ? ',' : '') + JSON.stringify(entries.slice(done, done + ENTRIES_AT_ONCE)).slice(1, -1),
      );
      yield { done, total: entries.length };
    }
    appendFileSync(draft, ']}');
    renameSync(draft, `${this.stem}.json`);
  }

  remove(): void {
    discardRecovery(`${this.stem}.json`);
  }

  private *describe(tree: PieceTree, known: Map<ByteSource, number>, sources: Source[]): Job<Entry[]> {
    const entries: Entry[] = [];
    for (const piece of tree.pieces()) {
      const { source, start, size } = piece;
      if (entries.length % ENTRIES_AT_ONCE === ENTRIES_AT_ONCE - 1)
        yield { done: piece.offset, total: tree.size };
      if (!known.has(source)) {
        const inner = source instanceof XorSource || source instanceof ReversedSource ? source.inner : source;
        if (source instanceof FillSource)
          known.set(source, sources.push({ fill: hexOf(source.pattern), size: source.size }) - 1);
        else if (inner instanceof PieceTree) {
          const pieces = yield* this.describe(inner, known, sources);
          const xor = source instanceof XorSource ? hexOf(source.key) : undefined;
          known.set(
            source,
            sources.push({ pieces, xor, reversed: source instanceof ReversedSource || undefined }) - 1,
          );
        }
      }
      const index = source === this.file.source ? 'file' : known.get(source);
      if (index !== undefined) entries.push([index, start, size]);
      else if (size <= LONGEST_INLINE) entries.push(hexOf(readRange(source, start, start + size)));
      else entries.push(['data', yield* this.copy(piece), size]);
    }
    return entries;
  }

  /** Returns where the piece's bytes are in the data file. */
  private *copy({ source, start, size }: Piece): Job<number> {
    const copies = this.copied.get(source) ?? [];
    const earlier = copies.find((copy) => copy.start <= start && start + size <= copy.start + copy.size);
    if (earlier) return earlier.at + start - earlier.start;
    const data = (this.data ??= new PagedFile(
      openSync(`${this.stem}.data`, 'w+', 0o600),
      0,
      'the recovery file',
    ));
    const at = data.size;
    for (const { bytes, offset } of blocksOf(source, { from: start, to: start + size })) {
      append(data, bytes);
      yield { done: offset - start, total: size };
    }
    this.copied.set(source, [...copies, { start, size, at }]);
    return at;
  }
}

/** The recovery files for a file that no running hexv owns, newest first. */
export function recoveriesFor({ path, stamp }: OpenFile): { path: string; time: Date }[] {
  const key =
    path !== undefined &&
    existsSync(stateFolderPath('recovery')) &&
    ignoreErrors(() => fileKey(realTarget(path), stamp));
  // An inode number alone may be a deleted file's, so only the path counts.
  const names = key ? namesFor('recovery', key.replace(/^\w+/, 'new')) : [];
  return names
    .filter((name) => name.endsWith('.json') && !isRunning(name.split('.')[1]))
    .map((name) => join(stateFolderPath('recovery'), name))
    .flatMap((found) => ignoreErrors(() => ({ path: found, time: statSync(found).mtime })) ?? [])
    .sort((a, b) => b.time.getTime() - a.time.getTime());
}

function rebuild(content: Content, path: string, file: OpenFile): PieceTree {
  const sources: ByteSource[] = [];
  let data: PagedFile | undefined;
  const openData = (): PagedFile => {
    const fd = openSync(path.replace(/json$/, 'data'), 'r');
    return new PagedFile(fd, fstatSync(fd).size, 'the recovery file');
  };
  const pieceOf = (entry: Entry): PieceTree => {
    if (typeof entry === 'string') return PieceTree.of(new MemorySource(Buffer.from(entry, 'hex')));
    const [name, start, size] = entry;
    const source = name === 'file' ? file.source : name === 'data' ? (data ??= openData()) : sources[name];
    return PieceTree.of(source).slice(start, start + size);
  };
  for (const source of content.sources) {
    if ('fill' in source) {
      sources.push(new FillSource(Buffer.from(source.fill, 'hex'), source.size));
      continue;
    }
    const tree = PieceTree.concat(source.pieces.map(pieceOf));
    sources.push(
      source.xor
        ? new XorSource(tree, Buffer.from(source.xor, 'hex'))
        : source.reversed
          ? new ReversedSource(tree)
          : tree,
    );
  }
  return PieceTree.concat(content.document.map(pieceOf));
}

/** The edited document, or undefined if `file` is no longer what the edits were made to. */
export function readRecovery(
  path: string,
  file: OpenFile,
): { document: PieceTree; cursor: number } | undefined {
  try {
    const content = JSON.parse(readFileSync(path, 'utf8')) as Content;
    if (content.version > VERSION) throw new HexvError(`The recovery file ${path} needs a newer hexv.`);
    if (content.base !== baseOf(file.stamp)) return undefined;
    return { document: rebuild(content, path, file), cursor: content.cursor };
  } catch (error) {
    throw error instanceof HexvError
      ? error
      : new HexvError(`The recovery file ${path} is damaged.`, { cause: error });
  }
}

export function discardRecovery(path: string): void {
  for (const extension of ['json', 'data', 'draft']) removeQuietly(path.replace(/json$/, extension));
}

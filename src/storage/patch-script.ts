// The patch script format, version 1. docs/formats.md describes it.
import { growthOf, invertChange, type Change, type Splice } from '../bytes/change.js';
import { PieceTree } from '../bytes/piece-tree.js';
import { blocksOf, type ByteSource } from '../bytes/source.js';
import { parseBytes } from '../notation/bytes.js';
import { parsePart } from '../notation/notation-error.js';
import { parseCount } from '../notation/number.js';
import { HexvError } from '../support/errors.js';
import { hexOffset, KiB } from '../support/units.js';
import { utf8 } from '../text/encoding.js';
import { ByteStore } from './byte-store.js';

const VERSION = 1;
const BYTES_PER_LINE = 32;
/** Unchanged bytes around each edit. Without them, an insertion would fit any file. */
const CONTEXT = 8;

export interface PatchScript {
  readonly sizes?: { readonly before: number; readonly after: number };
  /** A splice whose two sides are the same object is context: it is checked, and changes nothing. */
  readonly splices: Change;
}

export function reversed({ sizes, splices }: PatchScript): PatchScript {
  return { sizes: sizes && { before: sizes.after, after: sizes.before }, splices: invertChange(splices) };
}

function* byteLines(sign: string, bytes: ByteSource): Generator<string> {
  for (const block of blocksOf(bytes, undefined, 32 * KiB)) {
    let text = '';
    for (let i = 0; i < block.bytes.length; i += BYTES_PER_LINE) {
      text += `${sign} ${block.bytes.toString('hex', i, i + BYTES_PER_LINE).replace(/.{8}(?!$)/g, '$& ')}\n`;
    }
    yield text;
  }
}

/** The text of a script, a piece at a time. `splices` may be worked out as it is read. */
export function* scriptText(
  original: PieceTree,
  newSize: number,
  splices: Iterable<Splice>,
): Generator<string> {
  yield `hexv-patch ${VERSION}\nsize ${original.size} ${newSize}\n`;
  let end: number | undefined;
  for (const { from, removed, inserted } of splices) {
    if (end === undefined || from - end > 2 * CONTEXT) {
      if (end !== undefined) yield* byteLines('=', original.slice(end, end + CONTEXT));
      yield `\n@ ${hexOffset((end = Math.max(0, from - CONTEXT)))}\n`;
    }
    yield* byteLines('=', original.slice(end, from));
    yield* byteLines('-', removed);
    yield* byteLines('+', inserted);
    end = from + removed.size;
  }
  if (end !== undefined) yield* byteLines('=', original.slice(end, Math.min(original.size, end + CONTEXT)));
  yield '\nend\n';
}

/** The text of a script for an image. It has no sizes, and no context, which might lie in a gap. */
export function* addressScriptText(splices: Iterable<Splice>): Generator<string> {
  yield `hexv-patch ${VERSION}\n# The offsets are addresses: apply this with --image or --base.\n`;
  for (const { from, removed, inserted } of splices) {
    yield `\n@ ${hexOffset(from)}\n`;
    yield* byteLines('-', removed);
    yield* byteLines('+', inserted);
  }
  yield '\nend\n';
}

class ScriptReader {
  private readonly store = new ByteStore();
  private readonly splices: Splice[] = [];
  private sizes: PatchScript['sizes'];
  private stage: 'start' | 'body' | 'ended' = 'start';
  /** Where the next line's bytes are, in the old file. */
  private position: number | undefined;
  /** The lines with one sign that are being gathered. */
  private run: { sign: string; start: number } | undefined;

  line(line: string): void {
    const [word] = /^(?:[-+=@#]|\S*)/.exec(line) as RegExpExecArray;
    const rest = line.slice(word.length);
    if (word === '' || word === '#') return;
    // This is what a byte that is not UTF-8 has become; written out, it would be the wrong bytes.
    if (line.includes('\ufffd')) throw new HexvError('this line is not UTF-8; save the script as UTF-8');
    if (this.stage === 'start') return this.header(word, rest.trim());
    if (this.stage === 'ended') throw new HexvError('there is more after "end"');
    if (word !== this.run?.sign) this.endRun();

    if (word === 'end') this.stage = 'ended';
    else if (word === 'size') this.readSizes(rest.trim().split(/\s+/));
    else if (word === '@') this.moveTo(parsePart(line, 1, () => parseCount(rest)));
    else if ('-+='.includes(word))
      this.addBytes(
        word,
        parsePart(line, 1, () => parseBytes(rest, utf8)),
      );
    else throw new HexvError(`expected a line that starts with @, =, -, + or #, not "${word.slice(0, 20)}"`);
  }

  finish(): PatchScript {
    if (this.stage === 'start')
      throw new HexvError(`it is empty; a patch script starts with "hexv-patch ${VERSION}"`);
    if (this.stage === 'body') throw new HexvError('it has no "end" line, so it may have been cut short');
    const { sizes, splices } = this;
    const growth = growthOf(splices);
    if (sizes && sizes.before + growth !== sizes.after) {
      throw new HexvError(
        `its edits give a size of ${sizes.before + growth}, but its size line says ${sizes.after}`,
      );
    }
    return { sizes, splices };
  }

  private header(word: string, version: string): void {
    if (word !== 'hexv-patch' || !/^[1-9]\d*$/.test(version))
      throw new HexvError(`a patch script starts with "hexv-patch ${VERSION}"`);
    if (Number(version) > VERSION) throw new HexvError(`version ${version} of the format needs a newer hexv`);
    this.stage = 'body';
  }

  private readSizes(words: string[]): void {
    if (words.length !== 2) throw new HexvError('expected "size OLD NEW"');
    this.sizes = { before: parseCount(words[0]), after: parseCount(words[1]) };
  }

  private moveTo(offset: number): void {
    if (offset < (this.position ?? 0)) {
      throw new HexvError(`offsets must rise, but the lines before reach ${hexOffset(this.position ?? 0)}`);
    }
    this.position = offset;
  }

  private addBytes(sign: string, bytes: Uint8Array): void {
    if (this.position === undefined) throw new HexvError('give an offset first, as in "@ 0x10"');
    this.run ??= { sign, start: this.store.size };
    this.store.add(bytes);
  }

  private endRun(): void {
    const { run, position: from, splices } = this;
    if (!run || from === undefined) return;
    this.run = undefined;
    const bytes = this.store.since(run.start);
    const last = splices.at(-1);
    if (bytes.size === 0) return;
    if (run.sign !== '+') {
      splices.push({ from, removed: bytes, inserted: run.sign === '=' ? bytes : PieceTree.empty });
      this.position = from + bytes.size;
    } else if (last && last.inserted.size === 0 && last.from + last.removed.size === from) {
      splices[splices.length - 1] = { ...last, inserted: bytes };
    } else {
      splices.push({ from, removed: PieceTree.empty, inserted: bytes });
    }
  }
}

/** Reads a script. Its bytes go to a temporary file if there are many. */
export function parseScript(name: string, lineBatches: Iterable<string[]>): PatchScript {
  const reader = new ScriptReader();
  let place = '';
  try {
    let number = 0;
    for (const lines of lineBatches) {
      for (const line of lines) {
        place = `, line ${++number}`;
        reader.line(line.trim());
      }
      place = '';
    }
    return reader.finish();
  } catch (error) {
    throw error instanceof HexvError
      ? new HexvError(`${name}${place}: ${error.message}`, { details: error.details })
      : error;
  }
}

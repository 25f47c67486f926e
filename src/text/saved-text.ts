import { asBuffer } from '../bytes/source.js';
import { HexvError, withContext } from '../support/errors.js';
import { readFileSync, statSync } from '../support/fs.js';
import { MiB, roughSize } from '../support/units.js';

const MARKS = [
  { mark: [0xef, 0xbb, 0xbf], encoding: 'utf-8' },
  { mark: [0xff, 0xfe, 0, 0], encoding: 'utf-32le' },
  { mark: [0, 0, 0xfe, 0xff], encoding: 'utf-32be' },
  { mark: [0xff, 0xfe], encoding: 'utf-16le' },
  { mark: [0xfe, 0xff], encoding: 'utf-16be' },
];

const isPrintable = (byte: number): boolean => byte >= 9 && byte < 0x7f;

/** Goes by a byte-order mark, or by the NULs that ASCII has in UTF-16. */
function detect(head: Buffer): { encoding: string; skip: number } {
  const marked = MARKS.find(({ mark }) => mark.every((byte, i) => head[i] === byte));
  if (marked) return { encoding: marked.encoding, skip: marked.mark.length };
  const [a, b, c, d] = head;
  if (isPrintable(a) && b === 0 && isPrintable(c) && d === 0) return { encoding: 'utf-16le', skip: 0 };
  if (a === 0 && isPrintable(b) && c === 0 && isPrintable(d)) return { encoding: 'utf-16be', skip: 0 };
  return { encoding: 'utf-8', skip: 0 };
}

function isUndecided(head: Buffer): boolean {
  return head.length < 2 || (head.length < 4 && (head[0] >= 0xef || head[0] === 0 || head[1] === 0));
}

/** Turns text as editors and shells save it into UTF-8 with no byte-order mark, a block at a time. */
export class SavedText {
  /** The first bytes, until there are enough to tell the encoding. */
  private head: Buffer | undefined = Buffer.alloc(0);
  private decoder: InstanceType<typeof TextDecoder> | undefined;

  /** An empty block ends the text. */
  convert(block: Uint8Array): Buffer {
    const stream = block.length > 0;
    let bytes = asBuffer(block);
    if (this.head) {
      const head = (this.head = Buffer.concat([this.head, block]));
      if (stream && isUndecided(head)) return Buffer.alloc(0);
      const { encoding, skip } = detect(head);
      if (encoding.startsWith('utf-32'))
        throw new HexvError('the text is UTF-32; save it as UTF-8 or UTF-16');
      if (encoding !== 'utf-8') this.decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
      [this.head, bytes] = [undefined, head.subarray(skip)];
    }
    try {
      return this.decoder ? Buffer.from(this.decoder.decode(bytes, { stream })) : bytes;
    } catch {
      throw new HexvError('the text begins as UTF-16, but is cut short or damaged');
    }
  }
}

/** The same for blocks that are pulled. */
export function* asUtf8(blocks: Iterable<Uint8Array>): Generator<Buffer> {
  const text = new SavedText();
  for (const block of blocks) if (block.length > 0) yield text.convert(block);
  yield text.convert(new Uint8Array(0));
}

const LARGEST_TEXT = 32 * MiB;

/** Reads a small file of such text. Bytes that are not UTF-8 are left as they are. */
export function readSavedText(path: string): Buffer {
  return withContext(path, () => {
    const stats = statSync(path);
    if (!stats.isFile()) throw new HexvError(`${path}: it is not a regular file`);
    if (stats.size > LARGEST_TEXT)
      throw new HexvError(`${path}: it is larger than ${roughSize(LARGEST_TEXT)}`);
    return Buffer.concat([...asUtf8([readFileSync(path)])]);
  });
}

const LONGEST_LINE = 4 * MiB;

/** Splits such text at LF, CR LF or CR. Each result has the lines that one block completed. */
export function* linesOf(blocks: Iterable<Uint8Array>): Generator<string[]> {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let rest = '';
  let afterReturn = false;
  for (const block of asUtf8(blocks)) {
    const text = decoder.decode(block, { stream: true });
    if (text === '') continue;
    const lines = (afterReturn ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/);
    afterReturn = text.endsWith('\r');
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    if (rest.length > LONGEST_LINE) throw new HexvError(`a line is longer than ${roughSize(LONGEST_LINE)}`);
    yield lines;
  }
  rest += decoder.decode();
  if (rest !== '') yield [rest];
}

import { asBuffer } from '../bytes/source.js';
import { HexvError } from '../support/errors.js';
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

/** Text as editors and shells save it, turned into UTF-8 with no byte-order mark. */
export function* asUtf8(blocks: Iterable<Uint8Array>): Generator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  const convert = (bytes: Buffer, stream: boolean): Buffer => {
    try {
      return decoder ? Buffer.from(decoder.decode(bytes, { stream })) : bytes;
    } catch {
      throw new HexvError('the text begins as UTF-16, but is cut short or damaged');
    }
  };
  const begin = (bytes: Buffer): Buffer => {
    const { encoding, skip } = detect(bytes);
    if (encoding.startsWith('utf-32')) throw new HexvError('the text is UTF-32; save it as UTF-8 or UTF-16');
    if (encoding !== 'utf-8') decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    head = undefined;
    return convert(bytes.subarray(skip), true);
  };
  for (const block of blocks) {
    if (!head) yield convert(asBuffer(block), true);
    else if (!isUndecided((head = Buffer.concat([head, block])))) yield begin(head);
  }
  if (head) yield begin(head);
  if (decoder) yield convert(Buffer.alloc(0), false);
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

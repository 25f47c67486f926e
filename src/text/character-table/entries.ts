// Reads a .tbl file, the list of HEX=text lines in which ROM hackers write down a game's characters.
import { HexvError } from '../../support/errors.js';
import { LONGEST_CHARACTER } from '../encoding.js';

/** An entry's text is one cluster, so it has a cluster's limit. */
const LONGEST_TEXT = 64;

export interface Entry {
  readonly bytes: Buffer;
  /** Empty if the line has nothing after its `=`, as in a table that is still being worked out. */
  readonly text: string;
  /** How many bytes after its own belong to it, for a control code that takes arguments. */
  readonly argumentCount: number;
  readonly line: number;
}

/** Comments, a table's name, and the bookmarks of Thingy and WindHex. */
const NO_ENTRY = /^(?:$|[#;@]|\/\/|[([{][\da-fx$h -]+[)\]}])/i;
const ENTRY = /^([/*$!]?)(?:0x)?([\da-f]+(?: [\da-f]+)*)\s*(?:=(.*))?$/is;

/** `[wait],2` and `[wait],speed,time` take two bytes. So does a bare `2`, which has no label. */
function controlCode(digits: string, value: string): { text: string; argumentCount: number } {
  const [label, ...rest] = /^\d+\s*$/.test(value) ? [`<${digits}>`, value] : value.split(',');
  return {
    text: label,
    argumentCount: rest.length === 1 && /^\s*\d+\s*$/.test(rest[0]) ? Number(rest[0]) : rest.length,
  };
}

function parseEntry(source: string, line: number): Entry {
  const [, sign, spaced, value] = ENTRY.exec(source) ?? [];
  if (spaced === undefined || (value === undefined && sign !== '/' && sign !== '*'))
    throw new HexvError(`expected hex digits, = and the text, as in 41=A, not "${source.slice(0, 20)}"`);
  if (sign === '!') throw new HexvError('it switches to another table, which hexv cannot follow');
  if (/\s=/.test(source.slice(0, source.indexOf('=') + 1)))
    throw new HexvError(
      'it has a space before its =; write 41=A, since spaces after the = are part of the text',
    );
  if (spaced.split(' ').some((digits) => digits.length % 2 === 1))
    throw new HexvError(`${spaced} is not whole bytes; each takes two hex digits`);
  const digits = spaced.replaceAll(' ', '');
  const bytes = Buffer.from(digits, 'hex');
  const { text, argumentCount } =
    sign === '$'
      ? controlCode(digits.toUpperCase(), value)
      : { text: value || (sign === '/' ? '<end>' : sign === '*' ? '\n' : ''), argumentCount: 0 };
  if (bytes.length + argumentCount > LONGEST_CHARACTER)
    throw new HexvError(`an entry takes up to ${LONGEST_CHARACTER} bytes`);
  if ([...text].length > LONGEST_TEXT) throw new HexvError(`an entry has up to ${LONGEST_TEXT} characters`);
  // After other text, a line break only lays out a dumped script.
  const unescaped = text.replaceAll('\\n', '\n');
  return { bytes, text: unescaped.replace(/(?<=[^\n])\n+$/, ''), argumentCount, line };
}

/** The entries in their order. `name` is for messages. */
export function parseEntries(name: string, content: string): Entry[] {
  const entries = new Map<string, Entry>();
  content
    .replace(/\x1a\s*$/, '')
    .split(/\r*\n|\r/)
    .forEach((raw, index) => {
      // Files that were joined keep their byte-order marks, which count as white space here.
      const source = raw.trimStart();
      if (NO_ENTRY.test(source)) return;
      try {
        const entry = parseEntry(source, index + 1);
        const key = entry.bytes.toString('hex');
        const earlier = entries.get(key);
        if (!earlier?.text) entries.set(key, entry);
        else if (entry.text && (earlier.text !== entry.text || earlier.argumentCount !== entry.argumentCount))
          throw new HexvError(`line ${earlier.line} gives ${key} another meaning`);
      } catch (error) {
        throw error instanceof HexvError
          ? new HexvError(`${name}, line ${index + 1}: ${error.message}`)
          : error;
      }
    });
  const all = [...entries.values()];
  if (!all.some(({ text }) => text)) throw new HexvError(`${name}: it has no entries, such as 41=A`);
  const lines = content.split(/[\r\n]+/).filter((line) => line.includes('='));
  if (lines.length > 2 && lines.every((line) => /[ \t]$/.test(line)))
    throw new HexvError(
      `${name}: every entry ends in a space, which would be part of its text; remove those`,
    );
  return all;
}

// Tells what bytes that are not plain UTF-8 may be instead.
import { loadPackage } from '../../support/packages.js';
import { CODE_POINT_MASK, INVALID, lengthOf, utf8, type Encoding } from '../encoding.js';
import { canonicalName, chooseEncoding } from '../encodings.js';
import { WIDE_ENCODINGS } from '../wide-encodings.js';
import { lazyPattern } from '../width.js';

const SAMPLE = 8000;
const notText = lazyPattern(String.raw`[\0-\x08\x0b\x0e-\x1a\x1c-\x1f\x7f-\x9f\p{Co}\p{Cn}\ufffd]`);
/** Where hexv's name differs from chardet's, or a wider set is the safer guess. */
const NAMES: Record<string, readonly string[]> = {
  'ISO-8859-1': ['Windows-1252', 'Latin-1'],
  Shift_JIS: ['Shift-JIS', 'CP932'],
  'EUC-KR': ['EUC-KR', 'CP949'],
};

/** Bytes as text, with U+FFFD for what is invalid. A last character that is cut short is left out. */
export function decodeSample(bytes: Buffer, encoding: Encoding): string {
  if (encoding === utf8) return bytes.toString();
  let text = '';
  for (let index = 0; index < bytes.length;) {
    const character = encoding.decode(bytes, index, bytes.length);
    const codePoint = character & CODE_POINT_MASK;
    index += lengthOf(character);
    if (codePoint !== INVALID) text += String.fromCodePoint(codePoint);
    else if (index < bytes.length) text += '\ufffd';
  }
  return text;
}

/** UTF-16 or UTF-32, if the start of a file with no byte-order mark reads as text in one of them. */
export function guessWideEncoding(head: Buffer): Encoding | undefined {
  const candidates = WIDE_ENCODINGS.flatMap((encoding) => {
    if (head.length % 2 !== 0 || notText().test(decodeSample(head.subarray(0, 64), encoding))) return [];
    const text = decodeSample(head.subarray(0, SAMPLE), encoding);
    // Any pair of letters is some Chinese character, so spaces and line ends have to bear the guess out.
    const gaps = text.match(/[\n \u3001\u3002\uff0c]/g)?.length ?? 0;
    const ascii = text.match(/[\n -~]/g)?.length ?? 0;
    const isText =
      text.length > 1 && (200 * gaps >= text.length || ascii === text.length) && !notText().test(text);
    return isText ? [{ encoding, ascii }] : [];
  });
  return candidates.sort((a, b) => b.ascii - a.ascii)[0]?.encoding;
}

/** By git's rule, a NUL near the start; or else many other controls among bytes that are not UTF-8. */
export function looksBinary(head: Buffer, isValid: boolean): boolean {
  const sample = head.subarray(0, SAMPLE);
  if (sample.includes(0)) return true;
  if (isValid) return false;
  const text = sample.toString('latin1');
  return (
    text.startsWith('%PDF-') ||
    (text.match(/[\x01-\x06\x0e-\x19\x1c-\x1f]/g)?.length ?? 0) > 1 + text.length / 50
  );
}

/** How the bytes beyond ASCII fare as UTF-8. */
export function tallyUtf8(bytes: Buffer): { valid: number; invalid: number; firstInvalid: number } {
  const tally = { valid: 0, invalid: 0, firstInvalid: -1 };
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] < 0x80) continue;
    const character = utf8.decode(bytes, index, bytes.length);
    if ((character & CODE_POINT_MASK) !== INVALID) tally.valid++;
    else if (tally.invalid++ === 0) tally.firstInvalid = index;
    index += lengthOf(character) - 1;
  }
  return tally;
}

/** The likeliest of the older encodings in which all of some text is valid. */
export function guessLegacyEncoding(bytes: Buffer): string | undefined {
  // Code and markup would drown the few lines that tell.
  const lines = bytes
    .toString('latin1')
    .split('\n')
    .filter((line) => /[\x80-\xff]/.test(line));
  const text = lines.map((line) => line.slice(Math.max(0, line.search(/[\x80-\xff]/) - 80))).join('\n');
  const sample = Buffer.from(text.slice(0, SAMPLE), 'latin1');
  const guesses = loadPackage('chardet')
    .analyse(sample)
    .filter(({ name }) => !/^(?:UTF|ASCII|ISO.2022)/.test(name))
    .flatMap(({ name }) => NAMES[name] ?? [name]);
  // With accents only here and there, a few words are too little for statistics.
  const isWestern = sample.length < 200 && !/[\x80-\xff]{3}|[\x81-\x90\x9a-\x9f\xa5\xb1\xb3\xb9]/.test(text);
  const names = [...(isWestern ? ['Windows-1252'] : []), ...guesses, 'Windows-1252'];
  const fits = (name: string): boolean =>
    !/[\x80-\x9f\ufffd]/.test(decodeSample(sample, chooseEncoding(name)));
  const name = names.find(fits);
  return name && canonicalName(name);
}

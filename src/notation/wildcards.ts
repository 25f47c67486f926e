import { ScanError } from './scan.js';

/** A stretch of a pattern that stands for `count` bytes of any value. */
export interface Wildcard {
  readonly index: number;
  readonly length: number;
  readonly count: number;
}

/** Comments; dots, but for one between two digits; a lone `?`; `--`; and what is in brackets like a jump or a range. */
const CANDIDATE =
  /\/\*[^]*?\*\/|(?:\/\/|# ).*|\.{2,}|(?<![\w?])\.|\.(?![\w?\\%])|(?<![\w?])\?(?![\w?])|--|[[{] *(?:\d+|[\da-f]* *- *[\da-f]*) *[\]}]|[[{]/gi;

function countOf(token: string, index: number, input: string): number | undefined {
  const isFirst = /^[\s[{(]*$/.test(input.slice(Math.max(0, index - 64), index));
  if (token === '?') return 1;
  if (/^(?:\.\.)+$/.test(token)) return token.length / 2;
  if (/^\[ *[1-9] *\]$/.test(token)) return Number(token.slice(1, -1));
  if (token.startsWith('.') || token === '--')
    throw new ScanError(
      `"${token}" is not a wildcard here; write ?? for any byte and ? for any digit`,
      index,
    );
  if (!/^[[{]/.test(token)) return undefined;
  // Brackets around the whole pattern are those of an array. Elsewhere, other tools mean a jump, a repeat or a choice.
  const isWhole = isFirst && (token.length === 1 || /^[\s\]})]*$/.test(input.slice(index + token.length)));
  if (isWhole) return undefined;
  throw new ScanError(
    'brackets within a pattern are a jump of 1 to 9 bytes, as in [2]; write ?? for each byte, or use a /regex/',
    index,
  );
}

/** Finds the wildcards of radare2, IDA and YARA in a stretch of hex: `..`, a lone `?`, and `[2]`. */
export function wildcardsIn(input: string, from: number, to: number): Wildcard[] {
  return Array.from(input.slice(from, to).matchAll(CANDIDATE)).flatMap(({ 0: token, index }) => {
    const count = countOf(token, from + index, input);
    return count === undefined ? [] : [{ index: from + index, length: token.length, count }];
  });
}

import { HexvError } from '../../support/errors.js';

export type Token =
  | { kind: 'integer' | 'float' | 'name' | 'operator' | 'text'; text: string }
  /** An `f"…"` string: text and the source of an expression, by turns. */
  | { kind: 'format'; text: string; parts: string[] };

const FLOAT = /(?:\d[\d_]*)?\.\d[\d_]*(?:e[-+]?\d+)?|\d+\.?e[-+]?\d+|\d+\.(?![a-z_\s]*[a-z_])/;
const INTEGER = /0x_*[\da-f][\da-f_]*|0o_*[0-7][0-7_]*|0b_*[01][01_]*|\d[\d_]*/;
const TOKEN = new RegExp(
  String.raw`\s*(?:(f?"|')|(${FLOAT.source})|(${INTEGER.source})|([a-z_]\w*)|(::|<<|>>|[<>=!]=|&&|\|\||\S))`,
  'iy',
);
const ESCAPE = /\\(?:([0-7]{1,3})|u([\da-fA-F]{4})|([^]))/y;
const ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  t: '\t',
  n: '\n',
  v: '\v',
  f: '\f',
  r: '\r',
  e: '\x1b',
};
/** This also bounds the depth of a chain of operators, and so of the stack. */
const MOST_TOKENS = 2000;
const LONGEST = 65_536;

/** Reads from after an opening quote to after the closing one. */
function readQuoted(input: string, at: number, opening: string): [parts: string[], end: number] {
  const parts = [''];
  while (input[at] !== opening.at(-1)) {
    if (at >= input.length) throw new HexvError(`cannot read "${input.trim()}": a quote is not closed`);
    ESCAPE.lastIndex = at;
    const escape = opening !== "'" && ESCAPE.exec(input);
    if (escape) {
      const [whole, octal, unit, letter] = escape;
      if (letter && !ESCAPES[letter] && !`'"\\`.includes(letter))
        throw new HexvError(`cannot read "${input.trim()}": there is no escape \\${letter}`);
      const code = octal ? parseInt(octal, 8) : parseInt(unit, 16);
      parts[parts.length - 1] += letter ? (ESCAPES[letter] ?? letter) : String.fromCharCode(code);
      at += whole.length;
    } else if (opening === 'f"' && input[at] === '{' && input.includes('}', at)) {
      const close = input.indexOf('}', at);
      parts.push(input.slice(at + 1, close), '');
      at = close + 1;
    } else parts[parts.length - 1] += input[at++];
  }
  return [parts, at + 1];
}

export function tokensOf(input: string): Token[] {
  if (input.length > LONGEST) throw new HexvError(`an expression has more than ${LONGEST} characters`);
  const tokens: Token[] = [];
  for (let at = 0; tokens.length <= MOST_TOKENS;) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(input);
    if (!match) return tokens;
    const [whole, quote, float, integer, name] = match;
    at += whole.length;
    if (quote) {
      const [parts, end] = readQuoted(input, at, quote);
      tokens.push(quote === 'f"' ? { kind: 'format', text: '', parts } : { kind: 'text', text: parts[0] });
      at = end;
    } else
      tokens.push({
        kind: float ? 'float' : integer ? 'integer' : name ? 'name' : 'operator',
        text: whole.trim(),
      });
  }
  throw new HexvError(`an expression has more than ${MOST_TOKENS} parts`);
}

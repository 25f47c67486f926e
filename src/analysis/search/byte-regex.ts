import type { RE2JS } from 're2js';
import { NotationError } from '../../notation/notation-error.js';
import type { FixedPattern, RegexPattern } from '../../notation/pattern.js';
import { loadPackage } from '../../support/packages.js';
import { encodeText } from '../../text/encodings.js';
import type { Instruction, Program } from './automaton.js';

/** The time that a step takes grows with the size of the compiled program. */
const LARGEST_PROGRAM = 4000;
/** Bytes from 0x80 on stand here in the expression that re2js compiles, where they have no case to ignore. */
const HIGH_BYTES = 0xe000;

const ESCAPE = String.raw`\\(?:x\{[^}]*\}|x[\da-fA-F]{2}|[0-7]{1,3}|[^])`;
const TOKEN = new RegExp(String.raw`\[\^?\]?(?:\[:\^?\w+:\]|${ESCAPE}|[^\]])*\]|${ESCAPE}|[^]`, 'gu');
const WITHIN_CLASS = new RegExp(`${ESCAPE}|[^]`, 'gu');

/** A regular expression over bytes, and what can be known of its matches without running it. */
export interface ByteRegex {
  readonly program: Program;
  /** For each byte, 0 if no match can hold it. */
  readonly alphabet: Uint8Array;
  /** Bytes that every match holds. */
  readonly literal: FixedPattern | undefined;
}

const codePointOf = (byte: number): number => (byte < 0x80 ? byte : HIGH_BYTES + byte);
const spelled = (byte: number): string => `\\x{${codePointOf(byte).toString(16)}}`;

function translate(token: string, { encoding }: RegexPattern, fail: (problem: string) => never): string {
  const single = (part: string, isInClass: boolean): string => {
    if (/^\\[QCpP]/.test(part)) fail(`${part} is not supported; the expression runs over bytes`);
    const [, hex, octal] = /^\\(?:x\{?([\da-f]+)\}?|([0-7]{3}))$/i.exec(part) ?? [];
    const value = hex ? parseInt(hex, 16) : octal ? parseInt(octal, 8) : undefined;
    if (value !== undefined) return value > 0xff ? fail(`${part} is more than a byte`) : spelled(value);
    if (part < '\x80') return part;
    const bytes = Array.from(encodeText(part, encoding), spelled);
    if (isInClass && bytes.length > 1)
      fail(`"${part}" is several bytes, so it cannot be in [ ]; use (a|${part})`);
    return isInClass ? bytes[0] : `(?:${bytes.join('')})`;
  };
  return token.startsWith('[')
    ? token.replace(WITHIN_CLASS, (part) => single(part, true))
    : single(token, false);
}

/** The shape of re2js's own filter: 1 is a string, and 2 needs all of `subs`. */
interface Prefilter {
  readonly type: number;
  readonly str: string;
  readonly subs: readonly Prefilter[];
}

function requiredLiteral(exact: RE2JS, ignoresCase: boolean): FixedPattern | undefined {
  const filter = exact.re2().prefilter as Prefilter | null;
  const required = (filter?.type === 2 ? filter.subs : [filter]).filter((part) => part?.type === 1);
  const [text] = required.map((part) => part?.str ?? '').sort((a, b) => b.length - a.length);
  if (!text) return undefined;
  const mask = Uint8Array.from(text, (letter) => (ignoresCase && /[a-z]/i.test(letter) ? 0xdf : 0xff));
  return { bytes: mask.map((bits, i) => text.charCodeAt(i) & bits), mask, choices: [] };
}

/** The shape of an instruction of re2js's own program. */
interface EngineInstruction {
  readonly op: number;
  readonly out: number;
  readonly arg: number;
  matchRune(codePoint: number): boolean;
}

/** The names of re2js's operations, by their numbers. */
const OPERATIONS = [
  '',
  'alt',
  'alt',
  'capture',
  'empty',
  'fail',
  'match',
  'nop',
  'rune',
  'rune',
  'rune',
  'rune',
];

function instructionOf(original: EngineInstruction): Instruction {
  const { op, out: next, arg } = original;
  const operation = OPERATIONS[op];
  switch (operation) {
    case 'alt':
      return { kind: 'split', next, other: arg };
    case 'capture':
    case 'nop':
      return { kind: 'split', next, other: next };
    case 'empty':
      return { kind: 'assert', conditions: arg, next };
    case 'rune':
      return {
        kind: 'byte',
        accepts: new Uint8Array(256).map((_, byte) => Number(original.matchRune(codePointOf(byte)))),
        next,
      };
    case 'fail':
    case 'match':
      return { kind: operation };
    default:
      throw new Error(`re2js made the unknown operation ${op}`);
  }
}

/** re2js parses and compiles the expression. hexv runs the program itself, which is many times as fast over bytes. */
function programOf(engine: RE2JS): Program {
  const { inst, start } = engine.re2().prog as { inst: EngineInstruction[]; start: number };
  return { instructions: inst.map(instructionOf), start };
}

export function compileRegex(pattern: RegexPattern): ByteRegex {
  const { RE2JS, RE2JSException } = loadPackage('re2js');
  const { source, ignoresCase } = pattern;
  const fail = (problem: string, index = 0): never => {
    throw new NotationError(problem, `/${source}/`, index + 1);
  };
  const compile = (text: string, anyCase = ignoresCase): RE2JS => {
    try {
      return RE2JS.compile(text, RE2JS.DOTALL | RE2JS.MULTILINE | (anyCase ? RE2JS.CASE_INSENSITIVE : 0));
    } catch (error) {
      if (!(error instanceof RE2JSException)) throw error;
      const hint = /\(\?<?[=!]|\\[1-9]/.test(source)
        ? '; look-around and back references are not supported'
        : '';
      return fail(`bad regular expression: ${error.message.split(': ')[1]}${hint}`);
    }
  };

  const tokens = Array.from(source.matchAll(TOKEN), ({ 0: token, index }) =>
    translate(token, pattern, (problem) => fail(problem, index)),
  );
  const text = tokens.join('');
  const engine = compile(text);
  if (engine.programSize() > LARGEST_PROGRAM) fail('the regular expression is too large; use smaller counts');
  const matchesNothing = (around: string): boolean => {
    const matcher = engine.matcher(around);
    return matcher.find() && matcher.start() === matcher.end();
  };
  if (['', 'a'].some(matchesNothing))
    fail(`this can match no bytes at all${source.includes('*') ? '; use + in place of *' : ''}`);

  const program = programOf(engine);
  const alphabet = new Uint8Array(256).map((_, byte) =>
    Number(program.instructions.some((step) => step.kind === 'byte' && step.accepts[byte])),
  );
  return {
    program,
    alphabet,
    literal: requiredLiteral(ignoresCase ? compile(text, false) : engine, ignoresCase),
  };
}

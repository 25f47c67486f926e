import { LONGEST_DECLARATION, readArrayType, readDeclaration, sizeOf } from './declaration.js';
import { ScanError } from './scan.js';

/** Words that begin a program's array, in which a number without 0x is decimal. */
export interface Wrapper {
  readonly length: number;
  /** The declared number of bytes. */
  readonly size?: number;
}

/** Hex with a word after it is a mistake to report, not a declaration to skip. */
const STARTS_AS_HEX = /^(?:[\da-f]{8}|(?:[\da-f]{2})+[\s:,.;])/i;
const CONSTRUCTOR = /^\s*(?:new Uint8Array|Uint8Array\.from|Buffer\.from|bytes|bytearray|vec!|&)(?=\s*[([])/;
/** An assembler's directive. Most are also hex, so those count only before a number that plain hex would not have. */
const DIRECTIVE = /^(?:(\.byte|defb|dc\.b|dcb)[ \t]|(d[bd])[ \t]+(?=0x|\w+,))/i;
const UNFINISHED_DIRECTIVE = /^(?:\.b?y?t?e?|de?f?b?|dc\.?b?|d[bd][ \t]+\w{0,16})$/i;

/** Reads the assembler's directive that a line starts with. */
export function readDirective(
  text: Buffer,
  index: number,
  isLast: boolean,
): Wrapper | 'unfinished' | undefined {
  const ahead = text.toString('latin1', index, index + 32);
  if (!isLast && ahead.length < 32 && (UNFINISHED_DIRECTIVE.test(ahead) || /^dd$/i.test(ahead)))
    return 'unfinished';
  const match = DIRECTIVE.exec(ahead);
  if (match?.[2]?.toLowerCase() === 'dd')
    throw new ScanError('each dd is more than one byte, and its byte order is not known', index);
  return match ? { length: match[0].length } : undefined;
}

/** Reads what a statement has before its data: a declaration, a constructor, or both. */
export function readOpening(
  text: Buffer,
  index: number,
  isLast: boolean,
): Wrapper | 'unfinished' | undefined {
  const ahead = text.toString('latin1', index, index + LONGEST_DECLARATION);
  if (STARTS_AS_HEX.test(ahead)) return undefined;
  const declaration = readDeclaration(ahead, index, isLast);
  if (declaration === 'unfinished') return declaration;
  if (declaration?.isLength) return { length: declaration.length };
  const rest = ahead.slice(declaration?.length).trimStart();
  const mayGoOn = declaration ? !/[{"']|\]\s*[\n;)]/.test(rest) : /^new [\w[\]\s]*$|^vec!$/.test(rest);
  if (mayGoOn && !isLast && ahead.length < LONGEST_DECLARATION) return 'unfinished';
  const type = readArrayType(rest, index);
  const length = type?.length ?? CONSTRUCTOR.exec(rest)?.[0].length ?? 0;
  if (!declaration && length === 0) return undefined;
  if (declaration?.isPointer && declaration.dimensions.length > 0)
    throw new ScanError('each pointer is more than one byte', index);
  // Only a list is held to its size: a string is usually declared with room for its NUL.
  const size = /^["']/.test(rest) ? undefined : (type?.size ?? sizeOf(declaration?.dimensions ?? []));
  return { length: ahead.length - rest.length + length, size };
}

import { ScanError } from './scan.js';

/** The longest declaration that is recognised. */
const LOOK_AHEAD = 400;

const DECLARATION =
  /^[A-Za-z_$][\w$\s*&[\]<>:;,.()]*?\+?=\s*(?:new \w+(?:\[\d*\])?|Uint8Array\.from|Buffer\.from|bytes|bytearray|vec!|\[\d*\]\w+|&)?/;
const STARTS_AS_HEX = /^(?:[\da-f]{8}|(?:[\da-f]{2})+[\s:,.;])/i;
const DECLARATION_SO_FAR = /^[A-Za-z_$][\w$ \t*&[\]<>:;,.()+]*$/;
const WIDE_TYPE =
  /\b(?:u?int(?:16|32|64)(?:_t)?|[ui](?:16|32|64)|short|int|long|D?WORD|(?:Ui|I)nt(?:16|32)Array)\b/;
/** What `xxd -i` puts after its array. */
const LENGTH_DECLARATION = /^(?:(?:static|const|unsigned|int|long|size_t)\s+)+\w+\s*=\s*\d+\s*;/;

/** Skips what surrounds data that was copied from a program: comments and declarations. */
export class SourceCode {
  /** Whether the data so far has been part of a declaration. */
  isDeclared = false;
  private commentEnd: '\n' | '*/' | undefined;

  get isInComment(): boolean {
    return this.commentEnd !== undefined;
  }

  /** Goes on through a comment, and returns where it got to. */
  skipComment(text: Buffer, index: number, isLast: boolean): number {
    const marker = this.commentEnd ?? '';
    const end = text.indexOf(marker, index, 'latin1');
    if (end !== -1) {
      this.commentEnd = undefined;
      return end + marker.length;
    }
    if (isLast && marker === '*/') throw new ScanError('a comment is not closed with */', text.length);
    return isLast ? text.length : Math.max(index, text.length - marker.length + 1);
  }

  /** Skips the opening of a comment at `index`. Returns `index` if there is none; undefined if it is too soon to say. */
  openComment(text: Buffer, index: number, isLast: boolean): number | undefined {
    const opening = text.toString('latin1', index, index + 2);
    if ((opening === '/' || opening === '#') && !isLast) return undefined;
    // `#ff8800` is a colour, and must not vanish as a comment.
    if (opening !== '/*' && opening !== '//' && !/^#[ i]$/.test(opening)) return index;
    this.commentEnd = opening === '/*' ? '*/' : '\n';
    return index + 2;
  }

  /** The same for a declaration up to its `=`, such as `unsigned char data[] =`. */
  skipDeclaration(text: Buffer, index: number, isLast: boolean): number | undefined {
    const ahead = text.toString('latin1', index, index + LOOK_AHEAD);
    const isCutShort = !isLast && ahead.length < LOOK_AHEAD;
    // Hex with a word after it is a mistake to report, not a declaration to skip.
    if (STARTS_AS_HEX.test(ahead)) return index;
    const declaration = DECLARATION.exec(ahead)?.[0];
    if (!declaration) return isCutShort && DECLARATION_SO_FAR.test(ahead) ? undefined : index;
    if (isCutShort && !/[\n{"']/.test(ahead.slice(declaration.length))) return undefined;
    const length = LENGTH_DECLARATION.exec(ahead)?.[0];
    const wide = length ? undefined : WIDE_TYPE.exec(declaration)?.[0];
    if (wide)
      throw new ScanError(`each ${wide} is more than one byte, and its byte order is not known`, index);
    this.isDeclared = true;
    return index + (length ?? declaration).length;
  }
}

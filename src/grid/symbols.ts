import { Kind } from '../text/glyph.js';

/** The characters of hexv's borders and placeholders. Each must take one cell. */
export interface Symbols {
  /** Whether the terminal can be sent anything beyond ASCII. */
  readonly unicode: boolean;
  /** Whether box drawing and blocks take one cell. */
  readonly boxes: boolean;
  readonly border: string;
  readonly rule: string;
  /** For the bytes of a cluster that its glyph does not cover. */
  readonly filler: string;
  readonly hidden: string;
  readonly loneMark: string;
  /** For a cluster that has a shape but cannot be drawn where it is. */
  readonly unfit: string;
}

const UNICODE: Symbols = {
  unicode: true,
  boxes: true,
  border: '│',
  rule: '─',
  filler: '·',
  hidden: '▯',
  loneMark: '◌',
  unfit: '…',
};
const NARROW: Symbols = { ...UNICODE, boxes: false, border: '|', rule: '-', filler: '_', unfit: '~' };
const ASCII: Symbols = { ...NARROW, unicode: false, hidden: '!', loneMark: '^' };

/** An unset locale is taken as UTF-8, as in most containers. */
export function isUtf8Locale(environment: NodeJS.ProcessEnv = process.env): boolean {
  const locale = environment.LC_ALL || environment.LC_CTYPE || environment.LANG;
  return !locale || /utf-?8/i.test(locale);
}

/**
 * Box drawing and `·` have ambiguous width. A terminal that is not in UTF-8 gets ASCII alone: to it,
 * some bytes of UTF-8 are controls.
 */
export function symbolsFor(isUtf8: boolean, ambiguousWide: boolean): Symbols {
  return !isUtf8 ? ASCII : ambiguousWide ? NARROW : UNICODE;
}

/** Which symbol stands in for a cluster that is not drawn. */
export function standInFor(kind: Kind): 'hidden' | 'loneMark' | 'unfit' {
  return kind === Kind.Hidden ? 'hidden' : kind === Kind.LoneMark ? 'loneMark' : 'unfit';
}

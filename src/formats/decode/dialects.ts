import { C_COMMENT, type CommentSyntax } from '../../notation/comments.js';

export type Language = 'shell' | 'c' | 'python' | 'js' | 'rust';

/** The kinds of value in a literal. A character constant is a number. */
export type ValueKind = 'number' | 'text' | 'bytes' | 'array';

/** A function that makes bytes of its one argument. */
export interface Constructor {
  /** Its name and opening parenthesis. */
  readonly opening: RegExp;
  readonly takes: readonly ValueKind[];
  readonly gives: ValueKind;
}

/** What one language allows in a literal. */
export interface Dialect {
  readonly comments: CommentSyntax;
  /** What opens a string, as its prefix and its quote. */
  readonly string: RegExp;
  /** A whole escape, without its backslash. */
  readonly escape: RegExp;
  /** An integer, as its digits and its suffix. */
  readonly number: RegExp;
  /** The kinds that `+` and `+=` join end to end. */
  readonly joins: readonly ValueKind[];
  readonly constructors: readonly Constructor[];
  /** What may stand before a value without changing its bytes. */
  readonly prefix?: RegExp;
}

const GROUPED_NUMBER =
  /^(0x[\da-f_]*[\da-f]|0o[0-7_]*[0-7]|0b[01_]*[01]|\d(?:[\d_]*\d)?)(_?[ui]8|u)?(?![\w.])/i;

export const DIALECTS: Record<Language, Dialect> = {
  shell: {
    comments: { opening: /^#[ !]/ },
    string: /^(\$?)(')/,
    escape: /^(?:[abeEfnrtv\\'"?0-7xUc]|u(?!\{))/,
    number: /(?!)/,
    joins: ['text'],
    constructors: [],
  },
  c: {
    comments: { opening: C_COMMENT, continues: true },
    string: /^(u8|)(["'])/,
    escape: /^(?:[abefnrtv\\'"?0-7x]|u(?![dD][89a-fA-F])[\da-fA-F]{4}|U[\da-fA-F]{8})/,
    number: /^(0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)(ul{0,2}|l{1,2}u?)?(?![\w.'])/i,
    joins: [],
    constructors: [],
  },
  python: {
    comments: { opening: /^#/ },
    string: /^(br|rb|[bru]?)('''|"""|["'])/i,
    escape: /^(?:[abfnrtv\\'"0-7]|x[\da-fA-F]{2}|u(?![dD][89a-fA-F])[\da-fA-F]{4}|U[\da-fA-F]{8})/,
    number: GROUPED_NUMBER,
    joins: ['text', 'bytes', 'array'],
    constructors: [{ opening: /^(?:bytes|bytearray)\s*\(/, takes: ['bytes', 'array'], gives: 'bytes' }],
  },
  js: {
    comments: { opening: /^\/[*/]/, hasUnicodeBreaks: true },
    string: /^()(["'`])/,
    escape: /^(?:[bfnrtv\\'"`0-7]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{)/,
    number: GROUPED_NUMBER,
    joins: ['text'],
    constructors: [
      { opening: /^(?:new\s+Uint8Array|Uint8Array\.from)\s*\(/, takes: ['array'], gives: 'array' },
      { opening: /^Buffer\.from\s*\(/, takes: ['text', 'array'], gives: 'array' },
    ],
  },
  rust: {
    comments: { opening: /^\/[*/]/ },
    string: /^(b?r#{0,8}(?=")|b?)(["'])/,
    escape: /^(?:[nrt\\'"0]|x[\da-fA-F]{2}|u\{)/,
    number: GROUPED_NUMBER,
    joins: [],
    constructors: [],
    prefix: /^(?:vec!(?=\s*\[)|[&*])/,
  },
};

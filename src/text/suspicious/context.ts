import { Place, type Passage } from './finding.js';
import { languageOf, languageOfLine, type Language } from './languages.js';
import { Lexer } from './lexer.js';
import { usualMisreading } from './misreading.js';
import { eastAsianLetter } from './scripts.js';

/** What is known of a text before it is scanned. */
export interface TextOrigin {
  /** The name of its file, which may tell the programming language. */
  readonly path?: string;
  /** Its first 64 KiB or so, which tell what scripts it is written in. */
  readonly head?: () => string;
}

/** Tests patterns against a text, once each. */
function matcherOf(getText: () => string): (pattern: RegExp) => boolean {
  let text: string | undefined;
  let known: Map<string, boolean> | undefined;
  return (pattern) => {
    let matches = (known ??= new Map()).get(pattern.source);
    if (matches === undefined) known.set(pattern.source, (matches = pattern.test((text ??= getText()))));
    return matches;
  };
}

/** Follows a text to say where each passage stands in it. Code is lexed only when a check asks, as few do. */
export class TextContext {
  private language: Language | undefined;
  private lexer: Lexer | undefined;
  /** What the lexer has yet to read. Bytes here are ASCII. */
  private unread: (string | Buffer)[] = [];
  private readonly headHas: (pattern: RegExp) => boolean;

  private misreading: { page: string | undefined } | undefined;

  constructor(private readonly origin: TextOrigin) {
    this.headHas = matcherOf(origin.head ?? (() => ''));
  }

  /** Takes note of the first line, before any other call. */
  begin(firstLine: string): void {
    this.language = languageOf(this.origin.path, firstLine.slice(0, 200));
  }

  /** Moves past plain text. Bytes must stay as they are until `catchUp`. */
  skip(text: string | Buffer): void {
    if (this.language) this.unread.push(text);
  }

  catchUp(): void {
    if (!this.language) return;
    this.lexer ??= new Lexer(this.language);
    for (const text of this.unread)
      this.lexer.read(typeof text === 'string' ? text : text.toString('latin1'));
    this.unread = [];
  }

  /** Moves past a passage, which `check` looks at on the way. */
  visit<Result>(
    text: string,
    lineEnd: string,
    startsFile: boolean,
    check: (passage: Passage) => Result,
  ): Result {
    const has = matcherOf(() => text);
    const fileHas = (pattern: RegExp): boolean => this.headHas(pattern) || has(pattern);
    let { language } = this;
    let places: Uint8Array | undefined;
    const lex = (): Uint8Array => {
      const found = new Uint8Array(text.length + lineEnd.length).fill(Place.Prose);
      this.catchUp();
      language ??= languageOfLine(text, () => fileHas(eastAsianLetter()));
      if (language) (this.lexer ?? new Lexer(language)).read(text + lineEnd, found);
      return found;
    };
    const result = check({
      text,
      startsFile,
      has,
      fileHas,
      garbledBy: () => (this.misreading ??= { page: usualMisreading(this.origin.head?.() ?? '') }).page,
      placeAt: (index) => (places ??= lex())[index],
      isShell: () => ((places ??= lex()), language?.isShell === true),
    });
    if (!places) this.skip(text + lineEnd);
    return result;
  }
}

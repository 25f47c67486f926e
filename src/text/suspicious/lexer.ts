import { Place } from './finding.js';
import type { Language, Span } from './languages.js';

/** Typographic quotes around a string, on one line, with nothing inside that ASCII quotes would change. */
const PAIRED_QUOTES = String.raw`[“”„＂][^“”„＂"\\\r\n]{0,1000}(?:\\[a-z][^“”„＂"\\\r\n]{0,200}){0,20}[“”＂]|[‘’](?<![A-Za-z\xc0-\u024f]{2}.)[^‘’'\\\r\n]{0,1000}’(?![A-Za-z])`;
/** Where the lexer does not follow interpolation, a quote within it is mistaken for the end of the string. */
const OPEN_INTERPOLATION = /(?:\{|[$\\]\()[^{})]+$/;
const CLOSING: Record<string, string> = { '{': '}', '(': ')' };
const DEEPEST = 100;

/** A span that has begun, and the pattern of what may come next in it. */
interface OpenSpan {
  readonly span: Span;
  readonly pattern: RegExp;
}

/** A span that is interrupted by code, until its brackets are closed. */
interface Interruption {
  readonly outer: OpenSpan;
  readonly bracket: string;
  depth: number;
}

const compiled = new Map<string, RegExp>();

function patternOf(source: string, flags = 'gm'): RegExp {
  let pattern = compiled.get(flags + source);
  if (!pattern) {
    if (compiled.size > 1000) compiled.clear();
    compiled.set(flags + source, (pattern = new RegExp(source, flags)));
  }
  return pattern;
}

function search(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

function begin(span: Span, delimiter = ''): OpenSpan {
  const close = (span.close ?? '').replace('$1', () => delimiter.replaceAll('.', '\\.'));
  const escape = span.hasEscapes ? String.raw`|\\(?:\r\n|[^])` : '';
  return { span, pattern: patternOf(`(${close})|(${span.interpolation ?? '(?!)'})${escape}`) };
}

/** Tells code from strings and comments, in text that it is given in order. */
export class Lexer {
  private readonly openers: RegExp[];
  /** Finds the next opener, and within an interpolation also the next bracket. */
  private readonly next: RegExp;
  private readonly nextOrBracket: RegExp;
  private current: OpenSpan | undefined;
  private readonly interruptions: Interruption[] = [];
  private commentDepth = 0;
  private deferred: OpenSpan[] = [];
  private hasMarkup = false;
  private isLineInDoubt = false;

  constructor(private readonly language: Language) {
    const sources = [...language.spans.map(({ open }) => open), PAIRED_QUOTES, language.markup ?? '(?!)'];
    this.openers = sources.map((source) => patternOf(source, 'my'));
    this.next = patternOf(sources.join('|'));
    this.nextOrBracket = patternOf(`${sources.join('|')}|[(){}\\n]`);
  }

  /** Moves past `text`. If `places` is given, it receives the place of each UTF-16 unit. */
  read(text: string, places?: Uint8Array): void {
    for (let index = 0; index < text.length;)
      index = this.current
        ? this.readSpan(this.current, text, index, places)
        : this.readCode(text, index, places);
  }

  private readSpan(current: OpenSpan, text: string, from: number, places?: Uint8Array): number {
    const { span, pattern } = current;
    const match = search(pattern, text, from);
    const to = match ? pattern.lastIndex : text.length;
    places?.fill(span.place, from, to);
    if (match?.[1] !== undefined) {
      if (this.commentDepth > 0) this.commentDepth--;
      else this.current = span.isDeferred ? this.deferred.shift() : undefined;
      if (span.place === Place.String && !span.interpolation)
        this.isLineInDoubt ||= OPEN_INTERPOLATION.test(
          text.slice(Math.max(from, match.index - 80), match.index),
        );
    } else if (match?.[2] !== undefined && span.place === Place.Comment) this.commentDepth++;
    else if (match?.[2] !== undefined && this.interruptions.length < DEEPEST) {
      this.interruptions.push({ outer: current, bracket: match[2].slice(-1), depth: 1 });
      this.current = undefined;
    }
    return to;
  }

  private readCode(text: string, from: number, places?: Uint8Array): number {
    const isWatchful = this.interruptions.length > 0 || this.deferred.length > 0 || this.isLineInDoubt;
    const match = search(isWatchful ? this.nextOrBracket : this.next, text, from);
    const start = match?.index ?? text.length;
    const isSure = !this.language.isIrregular && !this.isLineInDoubt;
    places?.fill(this.hasMarkup ? Place.String : isSure ? Place.Code : Place.LikelyCode, from, start + 1);
    if (!match) return start;

    const to = start + match[0].length;
    const { spans } = this.language;
    for (let rule = 0; rule < this.openers.length; rule++) {
      const opener = search(this.openers[rule], text, start);
      if (!opener) continue;
      if (rule < spans.length) {
        const span = spans[rule];
        places?.fill(span.place, start, to);
        if (span.isDeferred) this.deferred = [...this.deferred.slice(-DEEPEST), begin(span, opener[1])];
        else if (span.close !== undefined) this.current = begin(span, opener[1]);
      } else if (rule > spans.length) this.hasMarkup = true;
      else if (places) {
        places.fill(Place.String, start, to);
        // In markup, quotes are text unless they stand where a value must.
        const isValue = /[=(] ?$/.test(text.slice(Math.max(0, start - 2), start));
        if (!this.hasMarkup || isValue)
          places[start] = places[to - 1] = isSure && !this.hasMarkup ? Place.PairedQuote : Place.LikelyCode;
      }
      return to;
    }
    this.passBracketOrLineEnd(match[0]);
    return to;
  }

  private passBracketOrLineEnd(character: string): void {
    const interruption = this.interruptions.at(-1);
    if (character === '\n') {
      this.isLineInDoubt = false;
      this.current = this.deferred.shift();
    } else if (character === interruption?.bracket) interruption.depth++;
    else if (interruption && character === CLOSING[interruption.bracket] && --interruption.depth === 0)
      this.current = this.interruptions.pop()?.outer;
  }
}

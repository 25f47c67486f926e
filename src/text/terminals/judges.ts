import { Kind, type Glyph } from '../glyph.js';
import type { WidthOf } from '../line-width.js';
import { widthIn } from './rules.js';
import { titleWithVersion, type Terminal } from './terminals.js';

/** A terminal as a source of widths: one that is modelled, or the one that was probed. */
export interface Judge {
  readonly name: string;
  readonly title: string;
  readonly widthOf: WidthOf;
}

/** The same widths, each worked out once. */
export function remembered(widthOf: WidthOf): WidthOf {
  const known = new WeakMap<Glyph, number>();
  return (glyph) => {
    if (glyph.kind === Kind.Ascii || glyph.kind === Kind.Space) return glyph.width;
    let width = known.get(glyph);
    if (width === undefined) known.set(glyph, (width = widthOf(glyph)));
    return width;
  };
}

export function judgeFor(terminal: Terminal, ambiguousWide: boolean): Judge {
  const widthOf = remembered((glyph) => widthIn(terminal, glyph, ambiguousWide));
  return { name: terminal.name, title: titleWithVersion(terminal), widthOf };
}

/** What could not be sent to the terminal to be measured keeps its standard width. */
export function probedJudge(measured: ReadonlyMap<string, number>): Judge {
  return { name: 'probe', title: 'this terminal', widthOf: ({ text, width }) => measured.get(text) ?? width };
}

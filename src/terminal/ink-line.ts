import type { Span } from '../grid/canvas.js';
import {
  ATTRIBUTE_CODES,
  BACKGROUND,
  BOLD,
  DIM,
  FOREGROUND,
  foreground,
  INVERSE,
  background,
  PLAIN,
  UNDERLINE,
  type Style,
} from '../grid/style.js';

const CLEARED_BY: Record<number, Style> = {
  0: -1,
  22: BOLD | DIM,
  24: UNDERLINE,
  27: INVERSE,
  39: FOREGROUND | DIM,
  49: BACKGROUND,
};

function applyCodes(style: Style, codes: number[]): Style {
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    if (code === 38) style = (style & ~FOREGROUND) | foreground(codes[(i += 2)]);
    else if (code === 48) style = (style & ~BACKGROUND) | background(codes[(i += 2)]);
    // ink-text-input greys its placeholder; dim does the same without colour.
    else if (code === 90) style |= DIM;
    else if (code in CLEARED_BY) style &= ~CLEARED_BY[code];
    else style |= ATTRIBUTE_CODES.find(([, number]) => number === code)?.[0] ?? PLAIN;
  }
  return style;
}

/** A line as Ink writes it, with SGR sequences, as spans. Ink ends every style within its line. */
export function spansOfInkLine(line: string): Span[] {
  let style = PLAIN;
  return line.split(/\x1b\[([\d;]*)m/).flatMap((part, index): Span[] => {
    if (index % 2 === 0) return part === '' ? [] : [[part, style]];
    style = applyCodes(style, part.split(';').map(Number));
    return [];
  });
}

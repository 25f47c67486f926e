import type { Canvas } from '../grid/canvas.js';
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

/** Draws a frame as Ink writes it (lines of text with SGR sequences) on a blank canvas. */
export function paintInkFrame(canvas: Canvas, frame: string): void {
  let style = PLAIN;
  frame.split('\n').forEach((line, y) => {
    let x = 0;
    line.split(/\x1b\[([\d;]*)m/).forEach((part, index) => {
      if (index % 2 === 0) x = canvas.write(x, y, part, style);
      else style = applyCodes(style, part.split(';').map(Number));
    });
  });
}

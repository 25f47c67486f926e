import type { Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { symbolsFor } from '../../../grid/symbols.js';
import { themeFor } from '../../../grid/theme.js';
import { headOf, shortened } from '../../../text/fit.js';
import { printable, textWidth } from '../../../text/printable.js';
import { layoutOf } from '../layout.js';
import type { EditorState } from '../state.js';

/** No line of the screen shows more of a string than this. */
const LONGEST_TEXT = 2000;

export function lookOf(state: EditorState): GridLook {
  const { settings, display, buffer } = state;
  return {
    layout: layoutOf(state).row,
    theme: themeFor(settings.theme, display.colours),
    symbols: symbolsFor(display.isUtf8, buffer.segmenter.ambiguousWide),
  };
}

/** Text from outside, such as a name, as this terminal can safely be sent it. */
export function safeText({ display }: EditorState, text: string): string {
  return printable(text.slice(0, LONGEST_TEXT), !display.isUtf8);
}

export function spansWidth(spans: readonly Span[]): number {
  return spans.reduce((sum, [text]) => sum + textWidth(text), 0);
}

/** The spans as far as they fit, and `mark` if they are cut. Prose is cut after a word, and data after any cluster. */
export function fitSpans(
  spans: readonly Span[],
  width: number,
  mark: string,
  isProse = true,
): readonly Span[] {
  const whole = spans.map(([text]) => text).join('');
  if (headOf(whole, width) === whole) return spans;
  const cut = isProse || width < 1 ? shortened(whole, width, mark) : headOf(whole, width - 1) + mark;
  let left = Math.max(0, cut.length - mark.length);
  const kept = spans.flatMap(([text, style]): Span[] => {
    const part = text.slice(0, left);
    left -= part.length;
    return part === '' ? [] : [[part, style]];
  });
  return cut === '' ? [] : [...kept, [mark, kept.at(-1)?.[1]]];
}

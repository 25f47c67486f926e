import type { GridLook } from '../../grid/rows.js';
import { symbolsFor } from '../../grid/symbols.js';
import { THEMES } from '../../grid/theme.js';
import { printable } from '../../text/printable.js';
import { geometryOf } from '../geometry.js';
import type { EditorState } from '../state.js';

export function lookOf(state: EditorState): GridLook {
  const { settings, display, segmenter } = state;
  return {
    layout: geometryOf(state).layout,
    theme: THEMES[settings.theme],
    symbols: symbolsFor(display.isUtf8, segmenter.ambiguousWide),
  };
}

/** Text from outside, such as a name, as this terminal can safely be sent it. */
export function shown({ display }: EditorState, text: string): string {
  return printable(text, !display.isUtf8);
}

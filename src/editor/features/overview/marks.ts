import type { Range } from '../../../bytes/source.js';
import type { Span } from '../../../grid/canvas.js';
import type { Theme } from '../../../grid/theme.js';
import { ExtensionPoint } from '../../core/feature.js';
import type { EditorState } from '../../core/state.js';

export interface OverviewMarks {
  /** What the marks depend on, besides the document. They are worked out again when this is another value. */
  input(state: EditorState): unknown;
  /** One character, if anything of note lies within the range. */
  markFor(state: EditorState, range: Range, theme: Theme): Span | undefined;
}

/** The marks beside the overview strip. Where several apply, a later feature's shows. */
export const overviewMarks = new ExtensionPoint<OverviewMarks>();

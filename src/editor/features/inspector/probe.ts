import { HexvError } from '../../../support/errors.js';
import { plural } from '../../../support/units.js';
import { glyphOf } from '../../../text/glyph.js';
import { decodeWindow, measurableIn } from '../../../text/text-window.js';
import { visibleRange } from '../../core/cursor.js';
import { Field } from '../../core/field.js';
import { say, type EditorState, type Effect } from '../../core/state.js';

const MOST_CLUSTERS_NAMED = 6;

type Widths = ReadonlyMap<string, number>;

/** How many cells this terminal gave each cluster. */
export const measuredWidths = new Field<Widths>({ initial: new Map(), isShared: true });

function report(state: EditorState, measured: Widths | undefined): EditorState {
  if (!measured) return say(state, 'The terminal did not answer, so its widths are not known.', 'warning');
  const { ambiguousWide } = state.buffer.segmenter;
  const differing = [...measured].filter(([text, width]) => glyphOf(text, ambiguousWide).width !== width);
  const named = differing.slice(0, MOST_CLUSTERS_NAMED).map(([text, width]) => `${text} (${width})`);
  const next = measuredWidths.update(state, (known) => new Map([...known, ...measured]));
  const summary = `Measured ${plural(measured.size, 'cluster')}`;
  if (differing.length === 0) return say(next, `${summary}; this terminal agrees on all.`, 'good');
  return say(next, `${summary}; this terminal differs on ${differing.length}: ${named.join(' ')}`, 'warning');
}

/** Measures the clusters on screen on this terminal. */
export function probe(state: EditorState): Effect {
  if (!state.display.isUtf8) throw new HexvError('Measuring needs a UTF-8 locale.');
  const { document, segmenter } = state.buffer;
  const range = visibleRange(state);
  const clusters = [...measurableIn(decodeWindow(document, segmenter, range), range)];
  return (session) =>
    void session.host.probe(clusters).then((measured) => session.perform((now) => report(now, measured)));
}

import type { Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { BOLD, PLAIN } from '../../../grid/style.js';
import type { Theme } from '../../../grid/theme.js';
import { causeOf, isExpected } from '../../../support/errors.js';
import { withCommas } from '../../../support/units.js';
import { headOf, shortened, tailOf, wrapped } from '../../../text/fit.js';
import { clustersOf } from '../../../text/joining.js';
import { textWidth } from '../../../text/printable.js';
import type { Prompt } from '../overlay.js';
import type { EditorState } from '../state.js';
import { hintsFor, type Hint } from './hints.js';
import { fitSpans, lookOf, safeText } from './look.js';

export interface PromptModel {
  readonly label: string;
  readonly placeholder: string;
  /** Cut to fit, and split at the cursor. `at` is the cluster under it. */
  readonly before: string;
  readonly at: string;
  readonly after: string;
}

/** The bottom lines, as plain data for Ink. Every string in it is safe to show, and fits its line. */
export interface FooterModel {
  readonly width: number;
  readonly colours: Pick<Theme, 'muted' | 'accent' | 'warning'>;
  /** A message, a dialog's question or how a prompt reads. */
  readonly lines: readonly (readonly Span[])[];
  readonly hints: readonly Hint[];
  readonly prompt?: PromptModel;
  readonly dialog?: { readonly border?: 'round' | 'classic' };
}

const ROWS_FOR_BORDER = 10;
const MOST_PREVIEW_LINES = 3;
const MOST_LINES_WITH_HINTS = 3;

/** Wraps text to at most `most` lines. */
function paragraph(text: string, width: number, most: number, { symbols }: GridLook): string[] {
  const lines = wrapped(text, Math.max(1, width));
  if (lines.length <= most) return lines;
  return [...lines.slice(0, most - 1), shortened(lines.slice(most - 1).join(' '), width, symbols.unfit)];
}

function messageLines(state: EditorState, look: GridLook, width: number, most: number): Span[][] {
  if (!state.message) return [];
  const { text, tone, details = [] } = state.message;
  const style = tone === 'plain' ? PLAIN : look.theme[tone];
  const first = paragraph(safeText(state, text), width, most, look).map((line): Span[] => [[line, style]]);
  const room = Math.max(0, most - first.length);
  const rest = details
    .slice(0, room + 1)
    .map((detail) => wrapped(safeText(state, detail), Math.max(1, width - 2)));
  if (rest.flat().length > room && details.length > 1) {
    while (rest.length > 1 && rest.flat().length >= room) rest.pop();
    rest.push([`and ${withCommas(details.length - rest.length)} more`]);
  }
  return [...first, ...rest.flat().map((line): Span[] => [[`  ${line}`]])].slice(0, most);
}

function completionLine(
  state: EditorState,
  { lines, index }: NonNullable<Prompt['cycle']>,
  theme: Theme,
): Span[] {
  const from = Math.max(0, index - 2);
  return lines.slice(from, from + 30).map((line, i) => {
    const word = /[^ /]*.$/s.exec(line)?.[0].trim() ?? '';
    return [`${safeText(state, word)}  `, from + i === index ? theme.accent | BOLD : theme.muted];
  });
}

function previewLines(
  state: EditorState,
  prompt: Prompt,
  look: GridLook,
  width: number,
  most: number,
): (readonly Span[])[] {
  const { theme, symbols } = look;
  const typed = prompt.before + prompt.after;
  if (prompt.cycle) return [fitSpans(completionLine(state, prompt.cycle, theme), width, symbols.unfit)];
  try {
    const preview = typed === '' ? undefined : prompt.spec.preview?.(state, typed);
    return preview ? [[[shortened(safeText(state, preview), width, symbols.unfit), theme.accent]]] : [];
  } catch (error) {
    if (!isExpected(error)) throw error;
    const lines = paragraph(safeText(state, causeOf(error)), width, Math.min(most, MOST_PREVIEW_LINES), look);
    return lines.map((line) => [[line, theme.muted]]);
  }
}

function promptModel(state: EditorState, prompt: Prompt, width: number, { symbols }: GridLook): PromptModel {
  const label = headOf(safeText(state, prompt.spec.label), width >> 1);
  const room = Math.max(1, width - textWidth(label) - 1);
  const cluster = clustersOf(prompt.after.slice(0, 256))[0] ?? '';
  const at = headOf(safeText(state, cluster), room);
  const before = tailOf(safeText(state, prompt.before.slice(-1000)), room + 1 - Math.max(1, textWidth(at)));
  const after = headOf(
    safeText(state, prompt.after.slice(cluster.length)),
    room + 1 - textWidth(before + at),
  );
  const placeholder = shortened(safeText(state, prompt.spec.placeholder), room, symbols.unfit);
  return { label, placeholder, before, at, after };
}

export function footerOf(state: EditorState): FooterModel {
  const { display, overlay } = state;
  const look = lookOf(state);
  const { muted, accent, warning } = look.theme;
  const base = { width: display.columns, colours: { muted, accent, warning }, hints: hintsFor(state) };
  const isRoomy = display.rows >= ROWS_FOR_BORDER;
  const most = Math.max(1, (display.rows >> 1) - 1);
  const width = display.columns - (overlay?.type === 'dialog' && isRoomy ? 4 : 2);
  const message = messageLines(state, look, width, most);
  if (overlay?.type === 'prompt') {
    const lines = message.length > 0 ? message : previewLines(state, overlay, look, width, most);
    return { ...base, lines, prompt: promptModel(state, overlay, width, look) };
  }
  // After several lines, hints would read as a part of the message.
  if (overlay?.type !== 'dialog')
    return { ...base, lines: message, hints: message.length > MOST_LINES_WITH_HINTS ? [] : base.hints };
  const question = paragraph(safeText(state, overlay.text), width, most, look).map((line): Span[] => [
    [line, BOLD],
  ]);
  const border = isRoomy ? (look.symbols.boxes ? 'round' : 'classic') : undefined;
  return { ...base, lines: [...message, ...question].slice(-most), dialog: { border } };
}

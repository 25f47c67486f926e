import type { Span } from '../../grid/canvas.js';
import { BOLD, PLAIN, type Style } from '../../grid/style.js';
import type { Theme } from '../../grid/theme.js';
import { isDevice } from '../../storage/open-file.js';
import { isExpected, causeOf } from '../../support/errors.js';
import { withCommas, roughSize } from '../../support/units.js';
import { textWidth } from '../../text/printable.js';
import { listRows } from '../list.js';
import type { List, Prompt } from '../overlay.js';
import { isModified, type EditorState } from '../state.js';
import { hintsFor, type Hint } from './hints.js';
import { lookOf, shown } from './look.js';
import { clustersOf } from '../../text/joining.js';

export interface PromptModel {
  readonly label: string;
  readonly placeholder: string;
  /** Cut to fit, and split at the cursor: `at` is the cluster under it. */
  readonly before: string;
  readonly at: string;
  readonly after: string;
  readonly reading: readonly Span[];
}

export interface ListModel {
  readonly title: string;
  readonly position: string;
  readonly labelWidth: number;
  readonly rows: readonly { readonly label?: string; readonly text: string; readonly isSelected: boolean }[];
}

/** All that Ink draws, as plain data. Every string in it is safe to show. Ink runs only when it changes. */
export interface Chrome {
  readonly columns: number;
  readonly rows: number;
  readonly boxes: boolean;
  readonly colours: Pick<Theme, 'muted' | 'accent' | 'warning'>;
  readonly name: string;
  readonly flags: readonly Span[];
  readonly facts: readonly string[];
  readonly hints: readonly Hint[];
  readonly message?: { readonly text: string; readonly details: readonly string[]; readonly style: Style };
  readonly prompt?: PromptModel;
  readonly dialog?: string;
  readonly list?: ListModel;
}

function flagsOf(state: EditorState, theme: Theme): Span[] {
  const { file, diskChange, readOnly } = state;
  const flags: (Span | false | undefined)[] = [
    isModified(state) && ['modified', theme.error | BOLD],
    file.path !== undefined && !file.stamp && ['new', theme.good],
    readOnly !== undefined && ['read-only', theme.warning],
    diskChange && [`${diskChange.split(' ')[1]} on disk`, theme.warning | BOLD],
    file.spool && file.spool.status !== 'ended' && [file.spool.status, theme.warning],
    isDevice(file) && ['device', theme.muted],
  ];
  return flags.filter((flag) => typeof flag === 'object');
}

/** As many clusters from one end of `text` as fit in `width` cells. */
function fitted(state: EditorState, text: string, width: number, end: 'start' | 'end'): string {
  const near =
    end === 'start' ? clustersOf(text.slice(0, width * 16)) : clustersOf(text.slice(-width * 16)).reverse();
  const kept: string[] = [];
  for (const cluster of near) {
    const safe = shown(state, cluster);
    if ((width -= textWidth(safe)) < 0) break;
    kept.push(safe);
  }
  return (end === 'start' ? kept : kept.reverse()).join('');
}

function readingOf(state: EditorState, { question, before, after, cycle }: Prompt, theme: Theme): Span[] {
  if (cycle) {
    const from = Math.max(0, cycle.index - 2);
    return cycle.lines.slice(from, from + 30).map((line, index) => {
      const word = /[^ /]*.$/s.exec(line)?.[0].trim() ?? '';
      return [`${shown(state, word)}  `, from + index === cycle.index ? theme.accent | BOLD : theme.muted];
    });
  }
  try {
    const reading = before + after === '' ? undefined : question.read?.(state, before + after);
    return reading ? [[fitted(state, reading, state.display.columns, 'start'), theme.accent]] : [];
  } catch (error) {
    if (!isExpected(error)) throw error;
    return [[shown(state, causeOf(error)), theme.muted]];
  }
}

function promptModel(state: EditorState, prompt: Prompt, theme: Theme): PromptModel {
  const { label, placeholder } = prompt.question;
  const room = Math.max(1, state.display.columns - label.length - 3);
  const before = fitted(state, prompt.before, room, 'end');
  const at = clustersOf(prompt.after.slice(0, 256))[0] ?? '';
  const after = fitted(state, prompt.after.slice(at.length), Math.max(1, room - textWidth(before)), 'start');
  return {
    label,
    placeholder,
    before,
    at: shown(state, at),
    after,
    reading: readingOf(state, prompt, theme),
  };
}

function listModel(state: EditorState, { title, items, top, selected, filter }: List): ListModel {
  const visible = items.slice(top, top + listRows(state));
  const width = state.display.columns;
  const range = selected === undefined ? `${top + 1}-${top + visible.length}` : withCommas(selected + 1);
  // A list that is only read keeps its columns still as it scrolls.
  const measured = (selected === undefined ? items : visible).filter(({ text }) => text !== '');
  return {
    title: shown(state, filter?.text ? `${title}: ${filter.text}` : title),
    position: items.length === 0 ? 'none' : `${range} of ${withCommas(items.length)}`,
    labelWidth: Math.min(
      width >> 1,
      Math.max(0, ...measured.map(({ label = '' }) => textWidth(shown(state, label)))),
    ),
    rows: visible.map(({ label, text }, index) => ({
      label: label === undefined ? undefined : shown(state, label),
      text: fitted(state, text, width, 'start'),
      isSelected: top + index === selected,
    })),
  };
}

export function chromeOf(state: EditorState): Chrome {
  const { display, file, document, segmenter, message, overlay } = state;
  const { theme, symbols } = lookOf(state);
  return {
    columns: display.columns,
    rows: display.rows,
    boxes: symbols.boxes,
    colours: { muted: theme.muted, accent: theme.accent, warning: theme.warning },
    name: shown(state, file.name),
    flags: flagsOf(state, theme),
    facts: [...(state.fileType ? [state.fileType] : []), roughSize(document.size), segmenter.encoding.name],
    hints: hintsFor(state),
    message: message && {
      text: shown(state, message.text.slice(0, 2000)),
      details: (message.details ?? []).map((line) => shown(state, line)),
      style: message.tone === 'plain' ? PLAIN : theme[message.tone],
    },
    prompt: overlay?.type === 'prompt' ? promptModel(state, overlay, theme) : undefined,
    dialog: overlay?.type === 'dialog' ? shown(state, overlay.text) : undefined,
    list: overlay?.type === 'list' ? listModel(state, overlay) : undefined,
  };
}

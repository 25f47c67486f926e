import type { GridLook } from '../../../grid/rows.js';
import type { Style } from '../../../grid/style.js';
import { wrapped } from '../../../text/fit.js';
import { Kind } from '../../../text/glyph.js';
import { usageOf, type Command } from '../../core/command.js';
import { lookOf } from '../../core/draw/look.js';
import { keyLabel } from '../../core/input.js';
import { keysFor } from '../../core/keymap.js';
import { showList, type ListItem } from '../../core/overlay.js';
import { isListPanel } from '../../core/panel.js';
import type { EditorState } from '../../core/state.js';
import { filterList } from '../../core/list.js';

const LABEL_WIDTH = 23;
/** The list's border and padding, and the gap after a label. */
const MARGINS = 6;

interface Entry {
  readonly label: string;
  readonly labelStyle?: Style;
  readonly text: string;
  /** More words to find it by. */
  readonly keywords?: string;
}

interface Section {
  readonly title: string;
  readonly entries: readonly Entry[];
}

function commandEntry(state: EditorState, command: Command): Entry {
  const keys = keysFor(state, command).map(keyLabel);
  const label = [...keys, ...(keys.length === 0 || command.argument ? [usageOf(command)] : [])].join('  ');
  return { label, text: command.help, keywords: [command.name, ...(command.aliases ?? [])].join(' ') };
}

function colourEntries(state: EditorState, { theme, symbols }: GridLook): Entry[] {
  const byte = (label: string, kind: Kind, text: string): Entry => ({
    label,
    labelStyle: theme.bytes[kind],
    text,
  });
  const ofFeatures = state.registry.features.flatMap((feature) => feature.legend?.(theme) ?? []);
  return [
    byte('41 A', Kind.Ascii, 'ASCII'),
    byte('20', Kind.Space, 'a space, a tab or a line end'),
    byte('00 .', Kind.Nul, 'zero'),
    byte('1b .', Kind.Control, 'a control character'),
    byte(
      `c3 a9 ${symbols.filler}`,
      Kind.Text,
      `other text; ${symbols.filler} fills the cells of its further bytes`,
    ),
    byte(
      `e2 80 8b ${symbols.hidden}`,
      Kind.Hidden,
      `a character with no shape, or ${symbols.loneMark} a lone accent`,
    ),
    byte('ff .', Kind.Invalid, 'not valid in this encoding'),
    byte('??', Kind.Missing, 'cannot be read'),
    ...ofFeatures.map(([[label, labelStyle], text]) => ({ label, labelStyle, text })),
  ];
}

function sectionsOf(state: EditorState): Section[] {
  const { groups, panels } = state.registry;
  const ofCommands = groups.map(({ title, commands }) => ({
    title,
    entries: commands.map((command) => commandEntry(state, command)),
  }));
  const ofPanels = panels.filter(isListPanel).map(({ name, commands }) => ({
    title: `In the ${name} panel`,
    entries: commands.map(({ keys = [], help }) => ({ label: keys.map(keyLabel).join('  '), text: help })),
  }));
  const counts = { label: '10j  5x  3u', text: 'a number before a key repeats it, up to 99,999 times' };
  return [
    ...ofCommands.slice(0, -1),
    { title: 'Counts', entries: [counts] },
    ...ofPanels,
    { title: 'Colours', entries: colourEntries(state, lookOf(state)) },
    ...ofCommands.slice(-1),
  ];
}

function itemsOf(sections: readonly Section[], filter: string, room: number): ListItem[] {
  const holds = (...texts: string[]): boolean => texts.join(' ').toLowerCase().includes(filter.toLowerCase());
  const linesOf = ({ label, labelStyle, text }: Entry): ListItem[] =>
    [...(label.length > LABEL_WIDTH ? [''] : []), ...wrapped(text, room)].map((line, index) => ({
      label: index === 0 ? label : '',
      labelStyle,
      text: line,
    }));
  return sections
    .flatMap(({ title, entries }) => {
      const kept = entries.filter(({ label, text, keywords = '' }) => holds(title, label, text, keywords));
      return kept.length === 0 ? [] : [{ text: '' }, { text: title }, ...kept.flatMap(linesOf)];
    })
    .slice(1);
}

export function showHelp(state: EditorState, filter: string): EditorState {
  const sections = sectionsOf(state);
  const room = Math.max(10, state.display.columns - LABEL_WIDTH - MARGINS);
  const narrow = (text: string): ListItem[] => itemsOf(sections, text, room);
  const shown = showList(state, { title: 'Help', items: narrow(''), filters: 'slash', narrow });
  return filter !== '' && shown.overlay?.type === 'list' ? filterList(shown, shown.overlay, filter) : shown;
}

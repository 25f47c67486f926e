import type { Command } from '../command.js';
import { isCharacter, keyLabel } from '../input.js';
import { keysFor } from '../keymap.js';
import { focusedPanel } from '../layout.js';
import type { Overlay } from '../overlay.js';
import { isTyping, type EditorState } from '../state.js';

/** A key and what it does. When the line is short, those at the end are kept. */
export type Hint = readonly [key: string, label: string];

function overlayHints(overlay: Overlay): Hint[] {
  if (overlay.type === 'dialog')
    return [...overlay.choices.map(({ key, label }): Hint => [key, label]), ['Esc', overlay.escapeLabel]];
  if (overlay.type === 'prompt') {
    const tab: Hint[] = overlay.spec.complete ? [['Tab', 'complete']] : [];
    return [...tab, ['Up', 'history'], ['Enter', 'confirm'], ['Esc', 'cancel']];
  }
  const { isFiltering, selected, spec } = overlay;
  const filter: Hint[] = isFiltering ? [['type', 'to filter']] : spec.filters ? [['/', 'search']] : [];
  if (selected !== undefined)
    return [...filter, ['Up Down', 'choose'], ['Enter', 'confirm'], ['Esc', 'close']];
  return [['Up Down PageUp PageDown', 'scroll'], ...filter, ['Esc', isFiltering ? 'show all' : 'close']];
}

function commandHints(
  state: EditorState,
  commands: readonly Command[],
  keysOf: (command: Command) => readonly string[],
): Hint[] {
  return commands
    .flatMap((command) => {
      const hint = !(command.edits && state.buffer.readOnly) && command.hint?.(state);
      const key = hint && keysOf(command).find((name) => !isTyping(state) || !isCharacter(name));
      return hint && key ? [{ key, label: hint[0], rank: hint[1] }] : [];
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ key, label }) => [keyLabel(key), label]);
}

/** The keys that matter now. */
export function hintsFor(state: EditorState): Hint[] {
  const { overlay, progress, pendingKeys, view, settings } = state;
  if (overlay) return overlayHints(overlay);
  if (progress || pendingKeys) return [['Esc', 'cancel']];
  const panel = focusedPanel(state);
  if (panel)
    return [
      ['Up Down', 'move'],
      ...commandHints(state, panel.commands, ({ keys = [] }) => keys),
      ['Esc', 'back'],
    ];
  const hints = commandHints(state, state.registry.commands, (command) => keysFor(state, command));
  if (!isTyping(state)) return hints;
  const digits: Hint = settings.bits ? ['0 1', 'type bits'] : ['0-9 a-f', 'type hex'];
  return [view.column === 'hex' ? digits : ['any key', 'types text'], ...hints];
}

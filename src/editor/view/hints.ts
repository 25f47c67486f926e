import { commandNamed, keysFor } from '../commands/table.js';
import { isCharacter } from '../input.js';
import type { Overlay } from '../overlay.js';
import { isModified, type EditorState } from '../state.js';

/** A key and what it does. When the line is short, those at the end are kept. */
export type Hint = readonly [key: string, label: string];

function overlayHints(overlay: Overlay): Hint[] {
  if (overlay.type === 'dialog')
    return [...overlay.choices.map(({ key, label }): Hint => [key, label]), ['Esc', overlay.escapeLabel]];
  if (overlay.type === 'prompt') {
    const tab: Hint[] = overlay.question.complete ? [['Tab', 'complete']] : [];
    return [...tab, ['Up', 'history'], ['Enter', 'confirm'], ['Esc', 'cancel']];
  }
  if (overlay.selected === undefined)
    return [
      ['Up Down PageUp PageDown', 'scroll'],
      ['Esc', 'close'],
    ];
  const filter: Hint[] = overlay.filter ? [['type', 'to filter']] : [];
  return [...filter, ['Up Down', 'choose'], ['Enter', 'confirm'], ['Esc', 'close']];
}

/** The keys that matter now. */
export function hintsFor(state: EditorState): Hint[] {
  if (state.overlay) return overlayHints(state.overlay);
  if (state.progress) return [['Esc', 'cancel']];

  const hint = (name: string, label: string): Hint[] => {
    const keys = keysFor(state, commandNamed(name)).filter(
      (key) => state.mode === 'view' || !isCharacter(key),
    );
    return keys.length > 0 ? [[keys[0], label]] : [];
  };
  const otherColumn = hint('switch-column', state.column === 'hex' ? 'text' : 'hex');
  if (state.mode !== 'view') {
    const what: Hint = state.column === 'hex' ? ['0-9 a-f', 'type hex'] : ['any key', 'types text'];
    return [
      what,
      ...otherColumn,
      ...hint('undo', 'undo'),
      ...hint('w', 'save'),
      ...hint('view', 'done'),
      ...hint('help', 'help'),
    ];
  }
  const edits = (...hints: Hint[][]): Hint[] => (state.readOnly ? [] : hints.flat());
  const always = [...hint('help', 'help'), ...hint('q', 'quit')];
  if (state.anchor !== undefined)
    return [
      ...hint('copy', 'copy'),
      ...edits(hint('cut', 'cut')),
      ...hint('highlight', 'highlight'),
      ...hint('command', 'fill, hash ...'),
      ...hint('view', 'done'),
      ...always,
    ];
  const saving = isModified(state) ? [...hint('undo', 'undo'), ...hint('w', 'save')] : undefined;
  const typing = edits(hint('overwrite', 'overwrite'), hint('insert', 'insert'));
  if (state.search?.isLit && !state.comparison)
    return [
      ...typing,
      ...hint('next', 'next'),
      ...hint('previous', 'previous'),
      ...(saving ?? []),
      ...always,
    ];
  if (state.comparison)
    return [
      ...typing,
      ...hint('next-difference', 'next'),
      ...edits(hint('take', 'take')),
      ...(saving ?? []),
      ...always,
    ];
  return [
    ...otherColumn,
    ...typing,
    ...(saving ?? [...hint('find', 'find'), ...hint('inspector', 'inspect')]),
    ...always,
  ];
}

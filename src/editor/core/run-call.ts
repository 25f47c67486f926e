import { HexvError } from '../../support/errors.js';
import { plural } from '../../support/units.js';
import type { Call } from './command.js';
import { selectionOf } from './selection.js';
import { inTurn, say, withView, type EditorState, type Effect } from './state.js';

/** Selects as many bytes from the cursor as an edit had selected, so that it can be made again. */
function reselected(state: EditorState, length: number): EditorState {
  const { cursor } = state.view;
  if (cursor + length > state.buffer.document.size)
    throw new HexvError(`The last edit was of ${plural(length, 'byte')}, and fewer are left from here.`);
  return withView(state, { anchor: cursor + length - 1, column: 'hex' });
}

function repeatOf(call: Call, selectedLength: number | undefined): EditorState['lastEdit'] {
  return (state, count = call.count) => {
    const { column, anchor } = state.view;
    if (selectedLength === undefined || anchor !== undefined) return runCall({ ...call, count });
    const selected = reselected(state, selectedLength);
    return inTurn(
      () => selected,
      () => runCall(call),
      () => (session) => session.whenUnblocked((now) => withView(now, { column, anchor: undefined })),
    );
  };
}

/** Runs a command, from a key or from the `:` prompt. If it makes an edit, `.` can repeat that. */
export function runCall(call: Call): Effect {
  const { command, argument, count } = call;
  return (session) => {
    const { view } = session.state;
    const typing = command.continuesTyping ? view.typing : undefined;
    const anchor = command.moves && view.isTransient ? undefined : view.anchor;
    if (typing !== view.typing || anchor !== view.anchor)
      session.perform((state) => withView(state, { typing, anchor }));

    const before = session.state;
    session.perform((state) => command.run(state, argument, count));
    const { ifCounted } = command;
    if (count !== undefined && ifCounted && session.state.message === before.message)
      session.perform((state) => say(state, ifCounted, 'warning'));
    if (!command.edits) return;
    session.whenUnblocked((state) => {
      if (state.lastEdit || state.buffer.history === before.buffer.history) return state;
      const isPlaced = command.takesPlace && argument !== '';
      const selection = isPlaced ? undefined : selectionOf(before);
      const again = isPlaced ? { ...call, argument: '' } : call;
      return { ...state, lastEdit: repeatOf(again, selection && selection.to - selection.from) };
    });
  };
}

import { terminalNamed } from '../../../text/terminals/terminals.js';
import { jumpTo } from '../../core/cursor.js';
import { fillList } from '../../core/list.js';
import { deselect } from '../../core/selection.js';
import { say, type EditorState, type Outcome } from '../../core/state.js';
import { eachCause } from './causes.js';

/** The list cuts a long message short, so going to its place says all of it. */
function goTo(state: EditorState, offset: number, message: string): EditorState {
  return say(jumpTo(deselect(state), offset), message, 'warning');
}

export function listCauses(state: EditorState, argument: string): Outcome {
  const terminal = argument === '' ? undefined : terminalNamed(argument);
  const { document, segmenter } = state.buffer;
  return fillList({
    title: 'Crooked tables',
    label: 'Measuring',
    filters: 'slash',
    isProse: true,
    ifEmpty: `No crooked table was found${terminal ? ` for ${terminal.title} ${terminal.version}` : ''}.`,
    *fill(add) {
      return yield* eachCause(document, segmenter, terminal, ({ line, column, offset, message }) =>
        add({ label: `${line}:${column}`, text: message, action: (now) => goTo(now, offset, message) }),
      );
    },
  });
}

import { TERMINAL_NAMES, terminalNamed } from '../../../text/terminals/terminals.js';
import { oneOf } from '../../core/command.js';
import { jumpTo } from '../../core/cursor.js';
import type { Feature } from '../../core/feature.js';
import { fillList } from '../../core/list.js';
import { awaiting } from '../../core/scheduler.js';
import { deselect } from '../../core/selection.js';
import { say, type EditorState, type Outcome } from '../../core/state.js';

/** The list cuts a long message short, so going to its place says all of it. */
function goTo(state: EditorState, offset: number, message: string): EditorState {
  return say(jumpTo(deselect(state), offset), message, 'warning');
}

function listCauses(state: EditorState, argument: string): Outcome {
  const terminal = argument === '' ? undefined : terminalNamed(argument);
  const { document, segmenter } = state.buffer;
  return fillList({
    title: 'Crooked tables',
    label: 'Measuring',
    filters: 'slash',
    ifEmpty: `No crooked table was found${terminal ? ` for ${terminal.title} ${terminal.version}` : ''}.`,
    *fill(add) {
      const { eachCause } = yield* awaiting(import('./causes.js'));
      return yield* eachCause(document, segmenter, terminal, ({ line, column, offset, message }) =>
        add({ label: `${line}:${column}`, text: message, action: (now) => goTo(now, offset, message) }),
      );
    },
  });
}

export const tables: Feature = {
  commands: [
    {
      title: 'Text and width',
      commands: [
        {
          name: 'table',
          argument: '[TERMINAL]',
          help: 'list why the tables in the text are crooked, in any terminal or in one',
          complete: oneOf(TERMINAL_NAMES),
          run: listCauses,
        },
      ],
    },
  ],
};

// Capstone, src/code and an executable's headers are all read only once they are needed.
import type { Job } from '../../../support/job.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { Field } from '../../core/field.js';
import { awaiting } from '../../core/scheduler.js';
import { inTurn, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { isPanelShown, reading } from './state.js';

export type Disassembler = typeof import('./disassembler.js');

const REREAD_DELAY_MS = 300;

/** Set once Capstone has loaded too. */
export const disassembler = new Field<Disassembler | undefined>({ initial: undefined, isShared: true });

function needsReading(state: EditorState): boolean {
  const known = reading.get(state);
  const { image, document } = state.buffer;
  // A pipe grows without an edit.
  return !image && (!known || known.isOutdated === true || known.size !== document.size);
}

const isReady = (state: EditorState): boolean =>
  disassembler.get(state) !== undefined && !needsReading(state);

/** Loads what is missing, and gives the function that puts it into the state. */
function* prepare(state: EditorState): Job<(now: EditorState) => EditorState> {
  const loaded = yield* awaiting(import('./disassembler.js'));
  yield* awaiting(loaded.loadCapstone());
  const fresh = needsReading(state) ? yield* loaded.readFile(state.buffer.document) : reading.get(state);
  return (now) => reading.set(disassembler.set(now, loaded), fresh);
}

/** Runs an action that needs the disassembler: at once if that is ready, and otherwise with the keys held until it is. */
export function whenReady(
  state: EditorState,
  action: (state: EditorState, disassembler: Disassembler) => Outcome,
): Outcome {
  const run = (now: EditorState): Outcome => action(now, disassembler.get(now) as Disassembler);
  if (isReady(state)) return run(state);
  return startTask({
    label: 'Reading',
    kind: 'blocks',
    job: prepare(state),
    onDone: (_, store) => inTurn(store, run),
  });
}

/** Whether a prompt has the start of a symbol in it, which Tab could finish. */
function isTypingSymbol({ overlay }: EditorState): boolean {
  return overlay?.type === 'prompt' && overlay.spec.complete !== undefined && overlay.before.includes('@');
}

export function keepReady(scope: BufferScope): void {
  scope.keepUpdated({
    inputs(state) {
      const isOnScreen = scope.session.state.buffer.id === state.buffer.id;
      const isWanted =
        isOnScreen && (isPanelShown.get(state) || (!state.buffer.image && isTypingSymbol(state)));
      return isWanted && !isReady(state) ? [state.buffer.document] : undefined;
    },
    delay: (state) => (reading.get(state)?.image ? REREAD_DELAY_MS : 0),
    *job(state) {
      scope.update(yield* prepare(state));
    },
  });
}

import type { Job } from '../../../support/job.js';
import { awaiting } from '../../core/scheduler.js';
import type { Action, EditorState, Effect } from '../../core/state.js';
import { startTask } from '../../core/task.js';

type Engine = typeof import('./engine/index.js');

let engine: Engine | undefined;

/** The interpreter is much code, which the first screen does not need. */
export function* loadEngine(): Job<Engine> {
  return (engine ??= yield* awaiting(import('./engine/index.js')));
}

/** Runs a step in the tree as a task. Later keys wait for it, so that they act on the row that it selects. */
export function inTree(step: (engine: Engine) => Job<Action> | Action, label = 'Reading'): Effect {
  function* job(): Job<Action> {
    const outcome = step(yield* loadEngine());
    return typeof outcome === 'function' ? outcome : yield* outcome;
  }
  return startTask({
    label,
    kind: 'blocks',
    job: job(),
    onDone: (state: EditorState, action) => action(state),
  });
}

export function loadedEngine(): Engine | undefined {
  return engine;
}

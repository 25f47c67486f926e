import type { Direction, Found } from '../../../analysis/around.js';
import type { Job } from '../../../support/job.js';
import type { Finding } from '../../../text/suspicious/finding.js';
import type { Command } from '../../core/command.js';
import { jumpTo } from '../../core/cursor.js';
import type { Feature } from '../../core/feature.js';
import { select } from '../../core/selection.js';
import { isViewing, say, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { findingSources } from '../findings/sources.js';
import { describeFinding, loadChecks, openTextOf } from './engine.js';
import { fix } from './fix.js';
import { keepListUpdated, suspiciousFindings } from './list.js';

function* findNearest(state: EditorState, direction: Direction): Job<Found<Finding> | undefined> {
  const { nearestFinding } = yield* loadChecks();
  return yield* nearestFinding(openTextOf(state), state.view.cursor, direction);
}

function goToFinding(start: EditorState, direction: Direction): Outcome {
  return startTask({
    label: 'Searching',
    kind: 'moves',
    job: findNearest(start, direction),
    onDone(state, found) {
      if (!found)
        return {
          ...state,
          message: { text: 'Nothing suspicious in this text.', tone: 'good', isFailedMove: true },
        };
      const { offset, length } = found.item;
      const moved = jumpTo(state, offset);
      // Its bytes are selected, so that `x` takes all of them, in the hex column too.
      const selected =
        isViewing(moved) && length > 1 ? select(moved, { from: offset, to: offset + length }, true) : moved;
      return say(selected, `${found.wrapped ? 'Wrapped. ' : ''}${describeFinding(found.item)}`, 'warning');
    },
  });
}

const commands: Command[] = [
  {
    name: 'next-suspicious',
    keys: ['s'],
    help: 'to the next thing that hides or misleads',
    run: (state) => goToFinding(state, 1),
  },
  {
    name: 'previous-suspicious',
    keys: ['S'],
    help: 'to the previous one',
    run: (state) => goToFinding(state, -1),
  },
  { name: 'fix', help: 'repair the suspicious text here or in the selection', run: fix },
];

export const suspicious: Feature = {
  commands: [{ title: 'Text and width', commands }],
  provides: [findingSources.of(suspiciousFindings)],
  start: keepListUpdated,
};

import type { Direction } from '../../../analysis/around.js';
import { nearestFinding } from '../../../analysis/findings.js';
import { FINDING_KINDS } from '../../../text/suspicious/finding.js';
import type { Command } from '../../core/command.js';
import { jumpTo } from '../../core/cursor.js';
import type { Feature } from '../../core/feature.js';
import { select } from '../../core/selection.js';
import { isViewing, say, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';

function goToFinding({ buffer, view }: EditorState, direction: Direction): Outcome {
  return startTask({
    label: 'Searching',
    kind: 'moves',
    job: nearestFinding(buffer.document, buffer.segmenter, view.cursor, direction),
    onDone(state, found) {
      if (!found) return { ...state, message: { text: 'Nothing suspicious in this text.', tone: 'good', isFailedMove: true } };
      const { offset, length, kind, name } = found.item;
      const moved = jumpTo(state, offset);
      // Its bytes are selected, so that `x` takes all of them, in the hex column too.
      const selected = isViewing(moved) && length > 1 ? select(moved, { from: offset, to: offset + length }, true) : moved;
      return say(selected, `${found.wrapped ? 'Wrapped. ' : ''}${FINDING_KINDS[kind]}: ${name}`, 'warning');
    },
  });
}

const commands: Command[] = [
  { name: 'next-suspicious', keys: ['s'], help: 'to the next thing that hides or misleads', run: (state) => goToFinding(state, 1) },
  { name: 'previous-suspicious', keys: ['S'], help: 'to the previous one', run: (state) => goToFinding(state, -1) },
];

export const suspicious: Feature = { commands: [{ title: 'Text and width', commands }] };

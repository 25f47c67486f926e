import { PieceTree } from '../../../bytes/piece-tree.js';
import { PositionMap } from '../../../bytes/position-map.js';
import type { Spool } from '../../../storage/spool.js';
import { HexvError } from '../../../support/errors.js';
import { roughSize } from '../../../support/units.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { showOffset } from '../../core/cursor.js';
import { applyToDocument } from '../../core/edit.js';
import type { Feature } from '../../core/feature.js';
import { Field } from '../../core/field.js';
import { isViewing, say, type EditorState } from '../../core/state.js';

/** A fast pipe is shown this often, not at every block. */
const UPDATE_INTERVAL_MS = 100;

/** Where the cursor goes once that much has arrived, unless the user has moved it or begun to edit by then. */
export const awaitedOffset = new Field({ initial: 0 });

function announce(state: EditorState, spool: Spool): EditorState {
  const size = roughSize(spool.file.size);
  if (spool.status === 'paused') return say(state, `Paused after ${size}. :more reads on.`, 'warning');
  return spool.status === 'failed'
    ? say(state, `Stopped reading after ${size}: ${spool.failure}. :more tries again.`, 'error')
    : state;
}

/** Adds a pipe's bytes to the end of the document as they arrive. That is no edit, so undo leaves them. */
function followSpool(scope: BufferScope, spool: Spool): void {
  let taken = 0;
  let timer: NodeJS.Timeout | undefined;
  const takeMore = (state: EditorState): EditorState => {
    timer = undefined;
    const { file, document } = state.buffer;
    if (file.spool !== spool) return state;
    const arrival = {
      from: document.size,
      removed: PieceTree.empty,
      inserted: PieceTree.of(spool.file, taken),
    };
    const grown = applyToDocument(state, PositionMap.ofArrival([arrival]));
    const offset = awaitedOffset.get(state);
    const isDue = state.view.cursor === 0 && isViewing(state) && taken <= offset && offset < spool.file.size;
    taken = spool.file.size;
    return announce(isDue ? showOffset(grown, offset) : grown, spool);
  };
  spool.start(
    () => (timer ??= setTimeout(() => scope.update(takeMore), taken === 0 ? 0 : UPDATE_INTERVAL_MS)),
  );
}

function readMore(state: EditorState): EditorState {
  const { spool } = state.buffer.file;
  if (!spool || spool.status === 'ended') throw new HexvError('There is nothing more to read.');
  spool.resume();
  return say(state, 'Reading on.');
}

export const pipe: Feature = {
  commands: [
    {
      title: 'Save and quit',
      commands: [{ name: 'more', help: 'go on reading a pipe that paused at its limit', run: readMore }],
    },
  ],
  headerFlags: ({ buffer: { file } }, theme) =>
    file.spool && file.spool.status !== 'ended' ? [[file.spool.status, theme.warning]] : [],
  start(scope) {
    const { spool } = scope.state.buffer.file;
    if (spool) followSpool(scope, spool);
  },
};

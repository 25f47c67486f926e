import { PieceTree } from '../../bytes/piece-tree.js';
import type { Spool } from '../../storage/spool.js';
import { roughSize } from '../../support/units.js';
import { changed } from '../edit.js';
import { showOffset } from '../geometry.js';
import type { Session } from '../session.js';
import { say, type EditorState } from '../state.js';

/** A fast pipe is shown this often, not at every block. */
const UPDATE_INTERVAL_MS = 100;

function announce(state: EditorState, spool: Spool): EditorState {
  const size = roughSize(spool.file.size);
  if (spool.status === 'paused') return say(state, `Paused after ${size}. :more reads on.`, 'warning');
  return spool.status === 'failed'
    ? say(state, `Stopped reading after ${size}: ${spool.failure}. :more tries again.`, 'error')
    : state;
}

/**
 * Adds a pipe's bytes to the end of the document as they arrive. That is no edit, so undo leaves them.
 * The cursor goes to `offset` once that has arrived, unless it has been moved by then.
 */
export function followSpool(session: Session, spool: Spool, offset = 0): void {
  let taken = 0;
  let timer: NodeJS.Timeout | undefined;
  const update = (): void => {
    timer = undefined;
    session.perform((state) => {
      if (state.file.spool !== spool) return state;
      const appended = changed(state, [
        { from: state.document.size, removed: PieceTree.empty, inserted: PieceTree.of(spool.file, taken) },
      ]);
      // Highlights may be waiting for bytes that have yet to arrive.
      const grown = { ...appended, highlights: state.highlights };
      const isDue = state.cursor === 0 && taken <= offset && offset < spool.file.size;
      taken = spool.file.size;
      return announce(isDue ? showOffset(grown, offset) : grown, spool);
    });
  };
  spool.start(() => (timer ??= setTimeout(update, taken === 0 ? 0 : UPDATE_INTERVAL_MS)));
}

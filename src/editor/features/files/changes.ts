import { growthOf, invertChange, splice, type Change } from '../../../bytes/change.js';
import { describeSplice } from '../../../bytes/describe.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { ByteStore } from '../../../storage/byte-store.js';
import { assertFilesUnchanged } from '../../../storage/copies.js';
import { contentOf } from '../../../storage/open-file.js';
import { addressScriptText, scriptText } from '../../../storage/patch-script.js';
import { ignoreErrors } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import { savedDocument, unsavedChange } from '../../core/content.js';
import { jumpTo } from '../../core/cursor.js';
import { formatPaddedOffset } from '../../core/offsets.js';
import { showList, type ListItem } from '../../core/overlay.js';
import { say, type Action, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { writeElsewhere } from './saving.js';

const BYTES_SHOWN = 6;
/** For the progress bar: about how long a script is for each byte, and for each edit. */
const [TEXT_PER_BYTE, TEXT_PER_EDIT] = [2.4, 80];

export function listChanges(state: EditorState): EditorState {
  const change = unsavedChange(state);
  if (change.length === 0) return say(state, 'No unsaved changes.');
  const items = invertChange(change).map(({ from }, index): ListItem => ({
    label: formatPaddedOffset(state, from),
    // The bytes are read only for the rows on screen.
    get text() {
      return ignoreErrors(() => describeSplice(change[index], BYTES_SHOWN)) ?? 'cannot be read';
    },
    action: (now) => jumpTo(now, from),
  }));
  return showList(state, { title: 'Unsaved changes (:changes FILE writes a patch script)', items });
}

/** Writes a change to `original` as a patch script. */
export function writeScript(
  original: PieceTree,
  change: Change,
  path: string,
  then?: Action,
  lines = scriptText(original, original.size + growthOf(change), change),
): Outcome {
  function* compose(): Job<ByteStore> {
    const store = new ByteStore();
    const total = change.reduce(
      (sum, { removed, inserted }) => sum + TEXT_PER_BYTE * (removed.size + inserted.size) + TEXT_PER_EDIT,
      TEXT_PER_EDIT,
    );
    for (const text of lines) {
      store.add(Buffer.from(text));
      yield { done: store.size, total };
    }
    assertFilesUnchanged(original);
    return store;
  }
  const what = `a patch script of ${plural(change.length, 'change')}`;
  return startTask({
    label: 'Writing',
    kind: 'blocks',
    job: compose(),
    onDone: (state, store) => writeElsewhere(state, store.since(0), path, { what, then }),
  });
}

/** Writes the unsaved edits as a patch script. For an image its offsets are addresses. */
export function exportChanges(state: EditorState, path: string): Outcome {
  const { image, document, file } = state.buffer;
  const change = unsavedChange(state);
  if (!image) return writeScript(contentOf(file), change, path);
  const saved = savedDocument(state.buffer);
  const byAddress = change
    .flatMap(({ from, removed }) => image.map.covering({ from, to: from + removed.size }))
    .map(({ address, offset, size }) => ({
      ...splice(saved, offset, offset + size, document.slice(offset, offset + size)),
      from: address,
    }));
  return writeScript(saved, byAddress, path, undefined, addressScriptText(byAddress));
}

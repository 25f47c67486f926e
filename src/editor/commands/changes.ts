import { changeSince, invertChange } from '../../bytes/change.js';
import { describeSplice } from '../../bytes/describe.js';
import { ByteStore } from '../../storage/byte-store.js';
import { contentOf } from '../../storage/open-file.js';
import { scriptText } from '../../storage/patch-script.js';
import { ignoreErrors } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { plural, paddedOffset } from '../../support/units.js';
import { jumpTo } from '../geometry.js';
import { showList, type ListItem } from '../overlay.js';
import { startTask, say, type EditorState, type Outcome } from '../state.js';
import type { Command } from './command.js';
import { completePath, typedPath } from './paths.js';
import { writeElsewhere } from './saving.js';

const BYTES_SHOWN = 6;

function listChanges(state: EditorState): EditorState {
  const change = changeSince(contentOf(state.file), state.document);
  if (change.length === 0) return say(state, 'No unsaved changes.');
  const items = invertChange(change).map(({ from }, index): ListItem => ({
    label: paddedOffset(from),
    // Read only for the rows on screen.
    get text() {
      return ignoreErrors(() => describeSplice(change[index], BYTES_SHOWN)) ?? 'cannot be read';
    },
    action: (now) => jumpTo(now, from),
  }));
  return showList(state, 'Unsaved changes (:changes FILE writes a patch script)', items);
}

function writeScript({ file, document }: EditorState, path: string): Outcome {
  const original = contentOf(file);
  const change = changeSince(original, document);
  function* compose(): Job<ByteStore> {
    const store = new ByteStore();
    const total = change.reduce(
      (sum, { removed, inserted }) => sum + 2.4 * (removed.size + inserted.size) + 80,
      80,
    );
    for (const text of scriptText(original, document.size, change)) {
      store.add(Buffer.from(text));
      yield { done: store.size, total };
    }
    return store;
  }
  const what = `a patch script of ${plural(change.length, 'change')}`;
  return startTask({
    label: 'Writing',
    blocks: true,
    job: compose(),
    onDone: (now, store) => writeElsewhere(now, store.since(0), path, what),
  });
}

export const changes: Command = {
  name: 'changes',
  argument: '[FILE]',
  help: 'list unsaved edits, or write them to FILE as a patch script',
  complete: completePath,
  run: (state, argument) => (argument ? writeScript(state, typedPath(argument)) : listChanges(state)),
};

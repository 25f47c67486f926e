import { PagedFile } from '../../bytes/paged-file.js';
import { pendingSave } from '../../storage/pending-save.js';
import { changeBetween, stampOf, type Stamp } from '../../storage/stamp.js';
import { ignoreErrors } from '../../support/errors.js';
import { reload } from '../reload.js';
import type { Session } from '../session.js';
import { isModified, say, type EditorState } from '../state.js';

/** Polling, unlike fs.watch, also works on network file systems and follows a replaced file. */
const INTERVAL_MS = 400;

function react(state: EditorState, now: Stamp | undefined): EditorState {
  const { file, document } = state;
  const change = changeBetween(file.stamp, now);
  if (!change) return { ...state, diskChange: undefined };
  const reloaded =
    isModified(state) || change === 'was deleted' ? undefined : ignoreErrors(() => reload(state));
  if (reloaded) return say(reloaded, `${file.name} ${change} on disk; this is the new content.`, 'warning');

  if (file.source instanceof PagedFile) file.source.forget();
  // A new tree over the same pieces makes every cache of decoded text start afresh.
  const marked = { ...state, document: document.slice(0), diskChange: change };
  if (change === state.diskChange) return marked;
  const advice =
    change === 'was deleted' ? ':w writes it again' : 'Saving will ask first; :reload drops your edits';
  return say(marked, `${file.name} ${change} on disk. ${advice}.`, 'warning');
}

/** Notices when another program changes the open file. */
export function watchFile(session: Session): void {
  let seen: { file: EditorState['file']; stamp: Stamp | undefined; hadEdits: boolean } | undefined;
  setInterval(() => {
    const { file, overlay } = session.state;
    const { path } = file;
    if (path === undefined || session.isBusy || overlay?.type === 'dialog') return;
    const status = ignoreErrors(() => ({ stamp: stampOf(path) }));
    if (!status) return;
    const hadEdits = isModified(session.state);
    const isKnown =
      seen?.file === file && seen.hadEdits === hadEdits && !changeBetween(seen.stamp, status.stamp);
    if (isKnown || (!session.state.diskChange && !changeBetween(file.stamp, status.stamp))) return;
    if (pendingSave(path) === 'running') return;
    seen = { file, stamp: status.stamp, hadEdits };
    session.perform((state) => react(state, status.stamp));
  }, INTERVAL_MS);
}

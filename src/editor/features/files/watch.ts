// Notices what other programs do to the open file.
import {
  compareWithDisk,
  takeFingerprint,
  takeQuickFingerprint,
  type DiskState,
} from '../../../storage/fingerprint.js';
import { type OpenFile } from '../../../storage/open-file.js';
import { pendingSave } from '../../../storage/pending-save.js';
import { changeBetween, stampOf, type DiskChange, type Stamp } from '../../../storage/stamp.js';
import { UserFile } from '../../../storage/user-file.js';
import { causeOf, ignoreErrors, isExpected } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { BackgroundJob } from '../../core/background-job.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { savedDocument } from '../../core/content.js';
import { Field } from '../../core/field.js';
import { isModified, say, withBuffer, type EditorState, type Message } from '../../core/state.js';
import { reload, reopen, sameImageOf } from './reload.js';

/** Polling, unlike fs.watch, also works on network file systems and follows a replaced file. */
export const WATCH_INTERVAL_MS = 400;

/** What another program did to the file while there were unsaved edits. */
export const diskChange = new Field<DiskChange | undefined>({
  initial: undefined,
  reloaded: () => undefined,
});

/** Makes the unedited parts of a large file show what is on disk now. */
export function showingDisk(state: EditorState): EditorState {
  const { file, document } = state.buffer;
  if (!(file.source instanceof UserFile) || file.source.isUnchanged) return state;
  file.source.takeNewContent();
  // A new tree over the same pieces makes every cache of decoded text start afresh.
  return withBuffer(state, { document: document.slice(0) });
}

/** Goes on with a file that seems to hold what it held, keeping the history. */
function adopt(state: EditorState, { stamp, change, sameContent }: DiskState): EditorState {
  const { file } = state.buffer;
  if (change === 'was replaced') {
    const fresh = reopen(file);
    if (changeBetween(stamp, fresh.stamp)) return state;
    if (file.source instanceof UserFile) file.source.isStrict = true;
    const image = sameImageOf(state, fresh);
    state = withBuffer(state, { file: fresh, image, document: savedDocument({ file: fresh, image }) });
  } else {
    file.stamp = stamp;
    state = showingDisk(state);
  }
  const text = `${file.name} has a new time on disk. It is too large to check whole, but samples of it are the same.`;
  return sameContent === 'whole' ? state : say(state, text, 'warning');
}

function afterDiskChange(state: EditorState, disk: DiskState): EditorState {
  const { change } = disk;
  const { name } = state.buffer.file;
  if (!change) return diskChange.set(state, undefined);
  if (!isModified(state) && change !== 'was deleted') {
    if (disk.sameContent) return adopt(diskChange.set(state, undefined), disk);
    try {
      return say(reload(state), `${name} ${change} on disk; this is the new content.`, 'warning');
    } catch (error) {
      if (!isExpected(error)) throw error;
      const text = `${name} ${change} on disk, and its new content cannot be shown.`;
      const message: Message = { text, tone: 'warning', details: [causeOf(error)] };
      return { ...diskChange.set(showingDisk(state), change), message };
    }
  }
  const marked = diskChange.set(showingDisk(state), change);
  if (change === diskChange.get(state)) return marked;
  const advice =
    change === 'was deleted' ? ':w writes it again' : 'Saving will ask first; :reload drops your edits';
  return say(marked, `${name} ${change} on disk. ${advice}.`, 'warning');
}

/** Once there is work to lose, a fingerprint lets a later `touch` be told from a change of content. */
function keepFingerprint(scope: BufferScope): void {
  const inputs = ({ buffer: { file, history } }: EditorState): [OpenFile] | undefined =>
    file.path !== undefined && (history.done || history.undone) ? [file] : undefined;
  let taken: OpenFile | undefined;
  scope.observe((state) => {
    const [file] = inputs(state) ?? [];
    if (file && file !== taken) ignoreErrors(() => takeQuickFingerprint((taken = file)));
  });
  scope.keepUpdated({
    inputs,
    *job({ buffer }) {
      yield* takeFingerprint(buffer.file);
    },
  });
}

export function watchFile(scope: BufferScope): void {
  keepFingerprint(scope);
  let seen: { file: OpenFile; stamp: Stamp | undefined; hadEdits: boolean } | undefined;
  const isPaused = (): boolean => scope.session.isBusy || scope.state.overlay?.type === 'dialog';
  const check = new BackgroundJob(() => {});
  scope.onClose(() => check.stop());
  scope.every(WATCH_INTERVAL_MS, () => {
    const { state } = scope;
    const { file } = state.buffer;
    const { path } = file;
    const now = path === undefined || isPaused() ? undefined : ignoreErrors(() => ({ stamp: stampOf(path) }));
    if (path === undefined || !now) return;
    const hadEdits = isModified(state);
    const isKnown =
      seen?.file === file && seen.hadEdits === hadEdits && !changeBetween(seen.stamp, now.stamp);
    if (isKnown || (!diskChange.get(state) && !changeBetween(file.stamp, now.stamp))) return;
    if (pendingSave(path) === 'running') return;
    seen = { file, stamp: now.stamp, hadEdits };
    check.restart(0, function* (): Job {
      const disk = yield* compareWithDisk(file, path);
      if (isPaused() || scope.state.buffer.file !== file) seen = undefined;
      else scope.update((current) => afterDiskChange(current, disk));
    });
  });
}

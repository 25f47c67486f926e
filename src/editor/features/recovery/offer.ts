// What the user is asked about the edits that an editor left behind.
import { applyChange } from '../../../bytes/change.js';
import { DamagedRecovery } from '../../../storage/recovery-format.js';
import {
  discardRecovery,
  readRecovery,
  type RecoveredEdits,
  type RecoveryFile,
} from '../../../storage/recovery.js';
import { causeOf, HexvError, isExpected } from '../../../support/errors.js';
import { existsSync } from '../../../support/fs.js';
import { runToEnd } from '../../../support/job.js';
import { fileViewOf } from '../../core/content.js';
import { showOffset } from '../../core/cursor.js';
import { commit } from '../../core/edit.js';
import { ask, confirm, type Choice } from '../../core/overlay.js';
import { completePath, typedPath } from '../../core/paths.js';
import { say, type Action, type EditorState } from '../../core/state.js';
import { writeScript } from '../files/changes.js';
import { imageChangeFor } from '../image/file-change.js';
import type { RecoveryKeeper } from './keeper.js';

function localTime(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
}

function restore(edits: RecoveredEdits, path: string, keeper: RecoveryKeeper): Action {
  return (state) => (session) => {
    // A recovery file has the file's own bytes and offsets, whatever was shown.
    const change = state.buffer.image
      ? runToEnd(imageChangeFor(state.buffer, applyChange(edits.original, edits.change)))
      : edits.change;
    if (!change)
      throw new HexvError(
        "These edits change more than the image's bytes; open the file without --image or --base to restore them.",
      );
    const cursor = fileViewOf(state).offsetNear(edits.cursor);
    const restored = commit(session.state, change, { cursor, description: 'restoring the edits' });
    session.perform(() =>
      say(showOffset(restored, cursor), 'Restored. The edits are not saved yet.', 'good'),
    );
    // The old copy goes only once this editor has one of its own.
    if (keeper.flushNow()) discardRecovery(path);
  };
}

function askWhereToExport({ original, change, hasOldBytes }: RecoveredEdits): Action {
  const caveat =
    'The bytes that the edits replaced were not kept, so it was made against the file as it is now.';
  const then: Action = (state) =>
    hasOldBytes ? state : { ...state, message: state.message && { ...state.message, details: [caveat] } };
  return (state) =>
    ask(state, {
      label: 'Export to: ',
      placeholder: 'a file name for the patch script',
      complete: completePath,
      submit: (now, text) =>
        text.trim() === ''
          ? say(now, 'Not exported.', 'warning')
          : writeScript(original, change, typedPath(text), then),
    });
}

/** Asks about the first of the recovery files that is for the open file. After a discard it goes on to the next. */
export function offerRecovery(
  state: EditorState,
  files: readonly RecoveryFile[],
  keeper: RecoveryKeeper,
): EditorState {
  const [found, ...others] = files;
  if (!found) return state;
  const edits = `unsaved edits from ${localTime(found.time)}`;
  const discard: Choice = {
    key: 'n',
    label: 'discard them',
    mustBeSeen: true,
    action: (now) => (discardRecovery(found.path), offerRecovery(say(now, 'Discarded.'), others, keeper)),
  };
  let recovered: RecoveredEdits;
  try {
    recovered = runToEnd(readRecovery(found.path, state.buffer.file));
  } catch (error) {
    if (!isExpected(error)) throw error;
    if (found.isForOtherName) return offerRecovery(state, others, keeper);
    if (!(error instanceof DamagedRecovery))
      return offerRecovery(
        say(state, `The recovery file ${found.path}: ${causeOf(error)}.`, 'warning'),
        others,
        keeper,
      );
    const text = `A recovery file is damaged: ${error.message}. It has ${edits}, in ${found.path}`;
    return confirm(state, text, [discard], 'keep it');
  }

  const { fit, editedPath } = recovered;
  // An inode number may be a deleted file's, so under another name the content has to fit, and that name be gone.
  if (found.isForOtherName && (fit === 'changed' || existsSync(editedPath)))
    return offerRecovery(state, others, keeper);
  const exporting: Choice = {
    key: 'e',
    label: 'export as a patch script',
    mustBeSeen: true,
    action: askWhereToExport(recovered),
  };
  if (fit === 'changed') {
    const text = `There are ${edits}, but the file has changed since, so they cannot be restored.`;
    return confirm(state, text, [exporting, discard], 'keep them');
  }
  const doubt =
    fit === 'probably'
      ? ' The file has a new time and is too large to check whole, but samples of it are the same.'
      : '';
  const restoring: Choice = {
    key: 'y',
    label: 'restore them',
    mustBeSeen: true,
    action: restore(recovered, found.path, keeper),
  };
  const text = `hexv ended with ${edits}${found.isForOtherName ? ` to ${editedPath}` : ''}.${doubt} Restore them?`;
  return confirm(state, text, [restoring, discard, { ...exporting, label: 'export' }], 'ask next time');
}

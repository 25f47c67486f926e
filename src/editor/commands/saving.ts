import type { PieceTree } from '../../bytes/piece-tree.js';
import { contentOf, type OpenFile } from '../../storage/open-file.js';
import { ConflictError, modeOfCopy } from '../../storage/save-plan.js';
import { isOwnTarget, save, type Saved } from '../../storage/save.js';
import { UserFile } from '../../storage/user-file.js';
import { ignoreErrors, causeOf } from '../../support/errors.js';
import { plural } from '../../support/units.js';
import { assertEditable } from '../edit.js';
import { ask, confirm, type Choice } from '../overlay.js';
import { reload } from '../reload.js';
import { inTurn, startTask, say, type Action, type EditorState, type Outcome } from '../state.js';
import { compareWith } from './compare.js';
import { completePath, typedPath } from './paths.js';

const stay: Action = (state) => state;

function askWhereToSave(state: EditorState, then: Action = stay): EditorState {
  return ask(state, {
    label: 'Save as: ',
    placeholder: 'a file name',
    complete: completePath,
    submit: (now, text) =>
      text.trim() === '' ? say(now, 'Not saved.', 'warning') : saveDocument(now, typedPath(text), then),
  });
}

function afterSave(state: EditorState, written: PieceTree, path: string, saved: Saved): EditorState {
  const { spool } = state.file;
  // A pipe that is still open stays the thing on screen; what was saved is a copy of it so far.
  const staysOnPipe = spool && (spool.status !== 'ended' || state.document !== written);
  const file: OpenFile | undefined = staysOnPipe ? undefined : ignoreErrors(saved.reopen);
  const rebased =
    file?.source.size === written.size ? { file, document: contentOf(file), readOnly: undefined } : {};
  const next = { ...state, ...rebased, savedStep: state.history.done?.top, diskChange: undefined };
  const text = `Saved ${path} (${plural(written.size, 'byte')})`;
  return saved.notices.length > 0
    ? say(next, `${text}; ${saved.notices.join('; ')}.`, 'warning')
    : say(next, `${text}.`, 'good');
}

/** A save over the other file of a comparison changes what is being compared with. */
function recompared(state: EditorState, path: string): EditorState {
  const other = state.comparison?.file;
  return other && isOwnTarget(other, path) ? compareWith(state, other.name) : state;
}

/** Saves to `path`, or where the file came from, and does `then` only if that worked. */
export function saveDocument(
  state: EditorState,
  target?: string,
  then: Action = stay,
  overwrite = false,
): Outcome {
  const { file, document } = state;
  const path = target ?? file.path;
  if (path === undefined) return askWhereToSave(state, then);
  if (overwrite && file.source instanceof UserFile && !file.source.isUnchanged) file.source.takeNewContent();
  const isOwn = isOwnTarget(file, path);
  if (isOwn) assertEditable(state);

  const elsewhere: Choice = {
    key: 'a',
    label: 'save as another file',
    action: (now) => askWhereToSave(now, then),
  };
  const onConflict: Choice[] = [
    { key: 'y', label: 'overwrite it', action: (now) => saveDocument(now, path, then, true) },
    elsewhere,
    ...(isOwn ? [{ key: 'r', label: 'drop my edits and reload', action: reload }] : []),
  ];
  return startTask({
    label: 'Saving',
    blocks: true,
    job: save({ document, path, base: file, overwrite, keepsOldBytes: true }),
    onDone: (_, saved) =>
      inTurn(
        (now) => afterSave(now, document, path, saved),
        (now) => recompared(now, path),
        then,
      ),
    onError: (now, error) =>
      error instanceof ConflictError
        ? confirm(now, `${error.message}. Overwrite it?`, onConflict)
        : confirm(now, `${causeOf(error)}. Your edits are still here.`, [elsewhere], 'keep editing'),
  });
}

/** Writes bytes other than the document to a file, asking before it replaces one. */
export function writeElsewhere(
  state: EditorState,
  bytes: PieceTree,
  path: string,
  what: string,
  // What is written shows the file's bytes, so it is no less private than the file.
  mode = (modeOfCopy(state.file) & 0o666) | 0o600,
  overwrite = false,
): Outcome {
  if (isOwnTarget(state.file, path))
    return say(state, `${path} is the open file; choose another name.`, 'error');
  const replace: Choice = {
    key: 'y',
    label: 'overwrite it',
    action: (now) => writeElsewhere(now, bytes, path, what, mode, true),
  };
  return startTask({
    label: 'Writing',
    blocks: true,
    job: save({ document: bytes, path, mode, overwrite, keepsOldBytes: true }),
    onDone: (now, { notices }) => say(now, `${[`Wrote ${what} to ${path}`, ...notices].join('; ')}.`, 'good'),
    onError: (now, error) =>
      error instanceof ConflictError
        ? confirm(now, `${error.message}. Overwrite it?`, [replace])
        : say(now, causeOf(error), 'error'),
  });
}

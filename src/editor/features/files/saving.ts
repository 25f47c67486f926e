import { extname } from 'node:path';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { salvage } from '../../../bytes/salvage.js';
import { asBuffer } from '../../../bytes/source.js';
import { FORMAT_NAMES } from '../../../images/image.js';
import { closeFile, retireFile } from '../../../storage/copies.js';
import { compareWithDisk } from '../../../storage/fingerprint.js';
import { ConflictError, modeOfCopy } from '../../../storage/save-plan.js';
import { isOwnTarget, save, type Saved } from '../../../storage/save.js';
import { UserFile } from '../../../storage/user-file.js';
import { causeOf, HexvError, ignoreErrors, isExpected } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import { fileViewOf, savedDocument } from '../../core/content.js';
import { visibleRange } from '../../core/cursor.js';
import { assertEditable } from '../../core/edit.js';
import { ExtensionPoint } from '../../core/feature.js';
import { ask, confirm, type Choice } from '../../core/overlay.js';
import { completePath, typedPath } from '../../core/paths.js';
import { inTurn, say, withBuffer, type Action, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { tabsOf } from '../../core/workspace.js';
import { reload, sameImageOf } from './reload.js';
import { diskChange, showingDisk } from './watch.js';

/** Work to do before a file is written. A failure of it does not stop the save. */
export const beforeSave = new ExtensionPoint<(state: EditorState) => Job>();

/** Says what is wrong with the content that is being saved, if anything is. The save goes ahead. */
export const saveWarnings = new ExtensionPoint<(state: EditorState) => Job<string | undefined>>();

export interface SaveOptions {
  /** Where to save; by default, where the file came from. */
  readonly path?: string;
  /** What to do next, only if the save works. */
  readonly then?: Action;
  /** Set if `then` leaves the file, where a warning would go unread. After one, hexv asks first. */
  readonly leaves?: 'quit' | 'close';
  /** Set if the user has agreed to write over what another program wrote. */
  readonly overwrite?: boolean;
  /** What the screen showed of a changed file when the user agreed to save it. */
  readonly agreedTo?: Buffer;
}

function askWhereToSave(state: EditorState, { then, leaves }: SaveOptions): EditorState {
  return ask(state, {
    label: 'Save as: ',
    placeholder: 'a file name',
    complete: completePath,
    submit: (now, text) =>
      text.trim() === ''
        ? say(now, 'Not saved.', 'warning')
        : saveDocument(now, { path: typedPath(text), then, leaves }),
  });
}

/** Puts the document on top of the file that was written. */
function rebased(state: EditorState, written: PieceTree, saved: Saved): EditorState {
  const { file: old, document } = state.buffer;
  // A pipe that is still open stays the thing on screen; what was saved is a copy of it so far.
  if (old.spool && (old.spool.status !== 'ended' || (document !== written && !state.buffer.image)))
    return state;
  const file = ignoreErrors(saved.reopen);
  if (file?.source.size !== written.size) return (file && closeFile(file), state);
  const image = file === old ? state.buffer.image : sameImageOf(state, file);
  retireFile(old, written, file);
  return withBuffer(state, { file, image, document: savedDocument({ file, image }), readOnly: undefined });
}

function afterSave(state: EditorState, written: PieceTree, path: string, saved: Saved): EditorState {
  const savedStep = state.buffer.history.done?.top;
  const next = diskChange.set(withBuffer(rebased(state, written, saved), { savedStep }), undefined);
  const text = `Saved ${path} (${plural(written.size, 'byte')})`;
  return saved.notices.length > 0
    ? say(next, `${text}; ${saved.notices.join('; ')}.`, 'warning')
    : say(next, `${text}.`, 'good');
}

function bytesOnScreen(state: EditorState): Buffer {
  const { from, to } = visibleRange(state);
  return asBuffer(salvage(state.buffer.document, from, to).bytes);
}

/** The unedited parts of a large file are read from the disk, which may no longer hold what the screen showed. */
class UnseenChange extends ConflictError {}

function* saveJob(state: EditorState, path: string, { overwrite, agreedTo }: SaveOptions): Job<Saved> {
  const { file, image } = state.buffer;
  for (const prepare of beforeSave.valuesIn(state)) {
    try {
      yield* prepare(state);
    } catch (error) {
      if (!isExpected(error)) throw error;
    }
  }
  const disk = file.path === undefined ? undefined : yield* compareWithDisk(file, file.path);
  if (file.source instanceof UserFile && !file.source.isUnchanged) {
    // Its records or segments may no longer be where they were.
    if (image && image.format !== 'bin' && !disk?.sameContent)
      throw new HexvError(
        `${file.name} has changed on disk; keep the edits with :changes FILE, then :reload`,
      );
    const shown = agreedTo ?? bytesOnScreen(state);
    file.source.takeNewContent();
    if (!(overwrite || agreedTo) || !shown.equals(bytesOnScreen(state)))
      throw new UnseenChange(`${file.name} ${disk?.change ?? 'has changed'} on disk`);
  }
  return yield* save({
    document: fileViewOf(state).document,
    path,
    base: file,
    overwrite,
    keepsOldBytes: true,
  });
}

/** The screen shows an image's bytes, so one who names the copy `.bin` may expect to get just those. */
function formatWarning({ buffer: { file, image } }: EditorState, path: string): string | undefined {
  const [old, wanted] = [file.path ?? path, path].map((name) => extname(name).toLowerCase());
  return image && image.format !== 'bin' && wanted !== '' && wanted !== old
    ? `it is still ${FORMAT_NAMES[image.format]}, whatever its name (hexv convert changes that)`
    : undefined;
}

function* checkAndSave(
  state: EditorState,
  path: string,
  options: SaveOptions,
): Job<{ saved: Saved; warnings: string[] }> {
  const warnings = [formatWarning(state, path)];
  for (const check of saveWarnings.valuesIn(state)) {
    try {
      warnings.push(yield* check(state));
    } catch (error) {
      if (!isExpected(error)) throw error;
      warnings.push(`its checksums could not be checked: ${causeOf(error)}`);
    }
  }
  return {
    warnings: warnings.filter((text) => text !== undefined),
    saved: yield* saveJob(state, path, options),
  };
}

function afterFailure(
  state: EditorState,
  error: unknown,
  options: SaveOptions & { path: string },
): EditorState {
  const { file, document } = state.buffer;
  const fresh = withBuffer(showingDisk(state), { document: document.slice(0) });
  const elsewhere: Choice = {
    key: 'a',
    label: 'save as another file',
    mustBeSeen: true,
    action: (now) => askWhereToSave(now, options),
  };
  if (!(error instanceof ConflictError))
    return confirm(fresh, `${causeOf(error)}. Your edits are still here.`, [elsewhere], 'keep editing');
  const isOwn = isOwnTarget(file, options.path);
  const agreedTo = bytesOnScreen(fresh);
  if (error instanceof UnseenChange && !isOwn) {
    const again: Choice = {
      key: 'y',
      label: 'save that',
      mustBeSeen: true,
      action: (now) => saveDocument(now, { ...options, agreedTo }),
    };
    return confirm(fresh, `${error.message}, and the screen now shows its new content. Save that?`, [again]);
  }
  return confirm(fresh, `${error.message}. Overwrite it?`, [
    {
      key: 'y',
      label: 'overwrite it',
      action: (now) => saveDocument(now, { ...options, overwrite: true, agreedTo }),
    },
    elsewhere,
    ...(isOwn ? [{ key: 'r', label: 'drop my edits and reload', mustBeSeen: true, action: reload }] : []),
  ]);
}

export function saveDocument(state: EditorState, options: SaveOptions = {}): Outcome {
  const { file } = state.buffer;
  const { document } = fileViewOf(state);
  const { path = file.path, then, leaves } = options;
  if (path === undefined) return askWhereToSave(state, options);
  if (isOwnTarget(file, path)) assertEditable(state);
  else if (tabsOf(state).some(({ buffer }) => isOwnTarget(buffer.file, path)))
    throw new HexvError(`${path} is open as another file; :close that first, or choose another name.`);
  return startTask({
    label: 'Saving',
    kind: 'blocks',
    job: checkAndSave(state, path, options),
    onDone: (_, { saved, warnings }) =>
      inTurn(
        (now) => afterSave(now, document, path, { ...saved, notices: [...saved.notices, ...warnings] }),
        (now) => {
          if (!then || !leaves || warnings.length === 0) return then?.(now) ?? now;
          // A wrong key would replace a message, so the question holds the warning.
          const question = `${now.message?.text} ${leaves === 'quit' ? 'Quit' : 'Close it'} all the same?`;
          const leave: Choice = { key: 'y', label: leaves, action: then };
          return confirm({ ...now, message: undefined }, question, [leave], 'keep editing');
        },
      ),
    onError: (now, error) => afterFailure(now, error, { ...options, path }),
  });
}

export interface WriteOptions {
  /** What the bytes are, for the message. */
  readonly what: string;
  /** For a new file. By default it is no less private than the open file, whose bytes it shows. */
  readonly mode?: number;
  readonly then?: Action;
  readonly overwrite?: boolean;
}

/** Writes bytes other than the document to a file, asking before it replaces one. */
export function writeElsewhere(
  state: EditorState,
  bytes: PieceTree,
  path: string,
  options: WriteOptions,
): Outcome {
  const { file } = state.buffer;
  const { what, mode = (modeOfCopy(file) & 0o666) | 0o600, then = (now) => now, overwrite } = options;
  if (isOwnTarget(file, path)) return say(state, `${path} is the open file; choose another name.`, 'error');
  const replace: Choice = {
    key: 'y',
    label: 'overwrite it',
    action: (now) => writeElsewhere(now, bytes, path, { ...options, overwrite: true }),
  };
  return startTask({
    label: 'Writing',
    kind: 'blocks',
    job: save({ document: bytes, path, mode, overwrite, keepsOldBytes: true }),
    onDone: (now, { notices }) =>
      then(say(now, `${[`Wrote ${what} to ${path}`, ...notices].join('; ')}.`, 'good')),
    onError: (now, error) =>
      error instanceof ConflictError
        ? confirm(now, `${error.message}. Overwrite it?`, [replace])
        : say(now, causeOf(error), 'error'),
  });
}

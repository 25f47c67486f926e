// Keeps a file's declared checksums from one run to the next.
import { checksumsPath, readChecksums, writeChecksums } from '../../../storage/checksum-file.js';
import { causeOf, isExpected } from '../../../support/errors.js';
import { existsSync } from '../../../support/fs.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { Field } from '../../core/field.js';
import { isModified, say, type EditorState } from '../../core/state.js';
import { rememberSetting } from '../highlights/remember.js';
import { storedMapOf } from '../highlights/stored.js';
import { asRead, declarations } from './state.js';

/** Set if what was stored could not be read, and so must not be written over. */
const isUnreadable = new Field({ initial: false });

function placeFor(state: EditorState): string | undefined {
  const { path, stamp } = state.buffer.file;
  if (path === undefined || !stamp || !rememberSetting.get(state.settings) || isUnreadable.get(state))
    return undefined;
  return checksumsPath(path, storedMapOf(state) !== undefined);
}

function withFailure(state: EditorState, error: unknown): EditorState {
  if (!isExpected(error)) throw error;
  return say(state, `Checksums are not remembered: ${causeOf(error)}.`, 'warning');
}

export function recall(state: EditorState): EditorState {
  try {
    const place = placeFor(state);
    if (place === undefined || !existsSync(place)) return state;
    const { size = state.buffer.document.size, checksums } = readChecksums(place);
    const saved = checksums.map((one) => ({ ...one, id: Symbol() }));
    return declarations.set(
      state,
      asRead({ saved, size: storedMapOf(state) ? undefined : size }, state.buffer.document),
    );
  } catch (error) {
    return withFailure(isUnreadable.set(state, true), error);
  }
}

function store(state: EditorState): EditorState {
  const { saved, size } = declarations.get(state);
  try {
    const place = placeFor(state);
    if (place !== undefined) writeChecksums(place, { size, checksums: saved.filter(({ lost }) => !lost) });
    return state;
  } catch (error) {
    return withFailure(state, error);
  }
}

function afterSave(state: EditorState): EditorState {
  const { current, size } = declarations.get(state);
  return declarations.set(state, {
    current,
    saved: [...current],
    size: size === undefined ? size : state.buffer.document.size,
  });
}

export function keepRemembered(scope: BufferScope): void {
  scope.observe((state, previous) => {
    const { current, saved } = declarations.get(state);
    if (saved !== declarations.get(previous).saved) scope.update(store);
    else if (current.length > 0 && state.buffer.file !== previous.buffer.file && !isModified(state))
      scope.update(afterSave);
  });
}

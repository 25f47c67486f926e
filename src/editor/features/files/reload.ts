import { invertChange } from '../../../bytes/change.js';
import { PositionMap } from '../../../bytes/position-map.js';
import { layoutChange } from '../../../images/addresses.js';
import { closeFile } from '../../../storage/copies.js';
import { contentOf, openFile, type OpenFile } from '../../../storage/open-file.js';
import { HexvError } from '../../../support/errors.js';
import { runToEnd } from '../../../support/job.js';
import { savedDocument, unsavedChange, type ShownImage } from '../../core/content.js';
import { applyToDocument } from '../../core/edit.js';
import { fieldsAfterReload } from '../../core/field.js';
import { say, withBuffer, withView, type EditorState } from '../../core/state.js';

export function reopen({ path, name }: OpenFile): OpenFile {
  if (path === undefined) throw new HexvError(`${name} cannot be read again.`);
  const file = openFile(path);
  if (file.spool) throw new HexvError(`${path} is no longer a regular file.`);
  return file;
}

/** If an image is shown, that of the file's new content. */
function rereadImage({ buffer }: EditorState, file: OpenFile): ShownImage | undefined {
  try {
    return buffer.image && runToEnd(buffer.image.reread(contentOf(file)));
  } catch (error) {
    closeFile(file);
    throw error;
  }
}

/**
 * The image of a file that holds what was on screen. An edit may have changed the headers that place the
 * segments, but the history holds only while the bytes stay at their addresses.
 */
export function sameImageOf(state: EditorState, file: OpenFile): ShownImage | undefined {
  const { image } = state.buffer;
  return image?.withFile
    ? { ...image.withFile(contentOf(file)), reread: image.reread }
    : rereadImage(state, file);
}

/** Opens the file afresh. Edits and their history go, since they were made to other content. */
export function reload(state: EditorState): EditorState {
  const { file: old, readOnly } = state.buffer;
  const file = reopen(old);
  const image = rereadImage(state, file);
  const document = savedDocument({ file, image });
  let unedited = applyToDocument(state, new PositionMap(invertChange(unsavedChange(state))));
  // What is tied to bytes stays at their addresses.
  if (image && state.buffer.image)
    unedited = applyToDocument(unedited, new PositionMap(layoutChange(state.buffer.image, image)));
  closeFile(old);
  const reloaded = withBuffer(unedited, {
    file,
    image,
    document,
    history: {},
    savedStep: undefined,
    // A choice that the user made, with -R or :unlock, stands.
    readOnly: readOnly === old.readOnly ? file.readOnly : readOnly,
    fields: fieldsAfterReload(unedited.buffer.fields, document, image),
  });
  return say(withView(reloaded, { typing: undefined }), `Reloaded ${file.name}.`);
}

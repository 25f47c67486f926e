import { Alignment } from '../analysis/diff/alignment.js';
import { contentOf, openFile } from '../storage/open-file.js';
import { HexvError } from '../support/errors.js';
import { savedHighlights } from './marks.js';
import { say, type EditorState } from './state.js';

/** Opens the file afresh. Edits and their history go, since they were made to other content. */
export function reload(state: EditorState): EditorState {
  const { path, readOnly } = state.file;
  if (path === undefined) throw new HexvError(`${state.file.name} cannot be read again.`);
  const file = openFile(path);
  if (file.spool) throw new HexvError(`${path} is no longer a regular file.`);
  const reloaded: EditorState = {
    ...state,
    file,
    document: contentOf(file),
    history: {},
    highlights: savedHighlights(state),
    comparison: state.comparison && {
      ...state.comparison,
      alignment: Alignment.pending(file.source.size, state.comparison.content.size),
    },
    savedStep: undefined,
    // A choice that the user made, with -R or :unlock, stands.
    readOnly: state.readOnly === readOnly ? file.readOnly : state.readOnly,
    diskChange: undefined,
    typing: undefined,
  };
  return say(reloaded, `Reloaded ${path}.`);
}

import { completePath } from '../../core/paths.js';
import { allTemplates } from '../../../structure/template/library.js';
import type { EditorState } from '../../core/state.js';

/** The names of templates, then .ksy files and the folders that may hold them. */
export function completeTemplate(state: EditorState, typed: string): string[] {
  const names = allTemplates().map(({ name }) => name);
  const paths = completePath(state, typed).filter((path) => /(\.ksy|\/)$/i.test(path));
  return [...names.filter((name) => name.startsWith(typed)).sort(), ...paths];
}

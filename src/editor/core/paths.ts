import { ignoreErrors } from '../../support/errors.js';
import { folderEntries } from '../../support/fs.js';
import { homeFolder, startOfName } from '../../support/platform/paths.js';
import type { EditorState } from './state.js';

/** A path as typed at a prompt: quotes around it are dropped, and `~/` is the home folder. */
export function typedPath(text: string): string {
  const path = /^(["'])(.*)\1$/s.exec(text.trim())?.[2] ?? text.trim();
  if (path === '-') return './-';
  return path.startsWith('~/') ? homeFolder() + path.slice(1) : path;
}

export function completePath(_: EditorState, typed: string): string[] {
  const folder = typed.slice(0, startOfName(typed));
  const start = typed.slice(folder.length);
  const entries = ignoreErrors(() => folderEntries(typedPath(folder) || '.')) ?? [];
  return entries
    .filter(({ name }) => name.startsWith(start) && (start !== '' || !name.startsWith('.')))
    .map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''))
    .sort();
}

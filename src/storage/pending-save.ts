import { ignoreErrors } from '../support/errors.js';
import { existsSync } from '../support/fs.js';
import { realTarget } from './files.js';
import { isBeingSaved } from './lock.js';
import { stampOf } from './stamp.js';
import { fileKey, namesFor, stateFolderPath } from './state-folder.js';

/** Whether a save of this file is under way, or died and left a journal. It changes nothing. */
export function pendingSave(path: string): 'running' | 'interrupted' | undefined {
  if (!existsSync(stateFolderPath('journals'))) return undefined;
  const key = ignoreErrors(() => fileKey(realTarget(path), stampOf(path)));
  const names = key === undefined ? [] : namesFor('journals', key);
  if (key === undefined || names.length === 0) return undefined;
  if (isBeingSaved(key)) return 'running';
  return names.some((name) => /\.(journal|draft)$/.test(name)) ? 'interrupted' : undefined;
}

/** What a command that only reads should say about a pending save. */
export function pendingSaveWarning(path: string): string | undefined {
  const pending = pendingSave(path);
  if (pending === 'running') return `${path}: another hexv is saving it, so it may be half written`;
  return (
    pending &&
    `${path}: a save was interrupted, so it may be half written; open it in the editor to repair it`
  );
}

import { ignoreErrors } from '../support/errors.js';
import { runToEnd } from '../support/job.js';
import { realTarget } from './files.js';
import { copyWarning, leftoversFor, type Leftover } from './journal-match.js';
import { isBeingSaved } from './lock.js';
import { stampOf } from './stamp.js';
import { fileKey, namesIn } from './state-folder.js';

function saveStatus(path: string): 'running' | Leftover[] {
  if (namesIn('journals').length === 0) return [];
  const status = ignoreErrors(() => {
    const realPath = realTarget(path);
    return isBeingSaved(fileKey(realPath, stampOf(realPath))) ? 'running' : runToEnd(leftoversFor(realPath));
  });
  return status ?? [];
}

/** Whether a save of this file is under way, or died and left a journal. It changes nothing. */
export function pendingSave(path: string): 'running' | 'interrupted' | undefined {
  const status = saveStatus(path);
  return status === 'running' ? status : status.length > 0 ? 'interrupted' : undefined;
}

/** What a command that only reads should say about a pending save. */
export function pendingSaveWarning(path: string): string | undefined {
  const status = saveStatus(path);
  if (status === 'running') return `${path}: another hexv is saving it, so it may be half written`;
  if (status.length === 0) return undefined;
  return status.every(({ relation }) => relation === 'copied')
    ? `${path}: ${copyWarning(status[0])}`
    : `${path}: a save was interrupted, so it may be half written; open it in the editor to repair it`;
}

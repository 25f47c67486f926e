import { HexvError } from '../../../support/errors.js';
import { existsSync } from '../../../support/fs.js';
import { didYouMean } from '../../../support/suggest.js';
import { COMMANDS } from '../index.js';
import type { Options } from './command.js';
import { terminalWidth } from '../../io/output.js';

/** Says more of a missing file than that it is missing, where there is more to say. */
function explainMissing(path: string, error: unknown): unknown {
  if (!(error instanceof HexvError) || !error.message.includes('no such file') || existsSync(path))
    return error;
  const suggestion = didYouMean(
    path,
    COMMANDS.map(({ name }) => name),
  );
  return new HexvError(error.message + (suggestion || '; hexv --new starts a file'));
}

/** `hexv FILE`: the editor on a terminal, and a dump anywhere else. */
export async function run([path = '-']: string[], options: Options): Promise<number> {
  try {
    if (terminalWidth()) return await (await import('./editor.js')).runEditor(path, options);
    if (options.compare !== undefined)
      throw new HexvError('--compare needs a terminal; hexv diff prints the differences');
    return await (await import('../dump/run.js')).run([path], options);
  } catch (error) {
    throw explainMissing(path, error);
  }
}

import { HexvError, withContext } from '../../../support/errors.js';
import { existsSync, statSync } from '../../../support/fs.js';
import { didYouMean } from '../../../support/suggest.js';
import { COMMANDS } from '../index.js';
import type { Options } from './command.js';
import { terminalWidth } from '../../io/output.js';

/** Says more of a missing file than that it is missing, where there is more to say. */
function explainMissing([first, ...others]: readonly string[], error: unknown): unknown {
  if (!(error instanceof HexvError) || !error.message.includes('no such file')) return error;
  const names = COMMANDS.map(({ name }) => name);
  const suggestion = existsSync(first) ? '' : didYouMean(first, names);
  if (suggestion && others.length > 0) return new HexvError(`unknown command "${first}"${suggestion}`);
  const isMissing = [first, ...others].some((path) => error.message.startsWith(`${path}: `));
  return isMissing ? new HexvError(error.message + (suggestion || '; hexv --new starts a file')) : error;
}

/** `hexv FILE`: the editor on a terminal, and a dump anywhere else. */
export async function run(operands: string[], options: Options): Promise<number> {
  const paths = operands.length > 0 ? operands : ['-'];
  try {
    if (terminalWidth()) return await (await import('./editor.js')).runEditor(paths, options);
    if (options.compare !== undefined)
      throw new HexvError('--compare needs a terminal; hexv diff prints the differences');
    if (paths.length > 1) {
      withContext(paths[0], () => statSync(paths[0]));
      throw new HexvError(`unexpected argument "${paths[1]}"`, {
        details: ['Several files need a terminal. hexv dump prints one, and hexv diff compares two.'],
      });
    }
    return await (await import('../dump/run.js')).run(paths, options);
  } catch (error) {
    throw explainMissing(paths, error);
  }
}

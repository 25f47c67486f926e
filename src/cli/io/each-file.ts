import { isExpected, OutputError } from '../../support/errors.js';
import { Input, type InputOptions } from './input.js';
import { reportError } from './report.js';

/** Runs `visit` on each input. As in grep, a file that cannot be read does not stop the others. Returns whether all could. */
export async function eachInput(
  paths: readonly string[],
  options: InputOptions,
  visit: (input: Input) => void | Promise<void>,
): Promise<boolean> {
  let allRead = true;
  for (const path of paths.length > 0 ? paths : [undefined]) {
    let input: Input | undefined;
    try {
      await visit((input = new Input(path, options)));
    } catch (error) {
      if (paths.length < 2 || !isExpected(error) || error instanceof OutputError) throw error;
      reportError(error);
      allRead = false;
    } finally {
      input?.close();
    }
  }
  return allRead;
}

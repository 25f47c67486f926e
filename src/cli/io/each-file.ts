import { isExpected, OutputError } from '../../support/errors.js';
import type { Input, InputOptions } from './input.js';
import { openInput, openStretches, type GapOptions, type ImageFlags } from './open-input.js';
import { reportError } from './report.js';

/** As in grep, a file that cannot be read does not stop the others. Returns whether all could. */
async function eachFile(
  paths: readonly string[],
  open: (path: string | undefined) => Promise<Input[]>,
  visit: (inputs: Input[]) => void | Promise<void>,
): Promise<boolean> {
  let allRead = true;
  for (const path of paths.length > 0 ? paths : [undefined]) {
    let inputs: Input[] = [];
    try {
      await visit((inputs = await open(path)));
    } catch (error) {
      if (paths.length < 2 || !isExpected(error) || error instanceof OutputError) throw error;
      reportError(error);
      allRead = false;
    } finally {
      inputs[0]?.close();
    }
  }
  return allRead;
}

/** Runs `visit` on each input, as `openInput` gives it. Returns whether all could be read. */
export function eachInput(
  paths: readonly string[],
  options: InputOptions & ImageFlags,
  visit: (input: Input) => void | Promise<void>,
  gaps?: GapOptions,
): Promise<boolean> {
  return eachFile(
    paths,
    async (path) => [await openInput(path, options, gaps)],
    ([input]) => visit(input),
  );
}

/** Runs `visit` on the stretches of each input, as `openStretches` gives them. Returns whether all could be read. */
export function eachInputInStretches(
  paths: readonly string[],
  options: InputOptions & ImageFlags,
  visit: (stretches: Input[]) => void | Promise<void>,
): Promise<boolean> {
  return eachFile(paths, (path) => openStretches(path, options), visit);
}

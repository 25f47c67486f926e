import { HexvError } from '../../../support/errors.js';
import { checkFlags, type DumpOptions } from './options.js';
import { Input } from '../../io/input.js';

export async function run(operands: string[], options: DumpOptions): Promise<number> {
  checkFlags(options);
  if (options.revert) return (await import('./revert.js')).revert(operands, options);
  const [path, extra] = operands;
  if (extra !== undefined)
    throw new HexvError(`unexpected argument "${extra}"; only -r takes a file to write`);

  const input = new Input(path, options);
  const { plain, include, style = 'hexv' } = options;
  if (!plain && !include && style === 'hexv') {
    await (await import('./grid.js')).dumpGrid(input, options);
    return 0;
  }
  const { dumpClassic, dumpInclude, dumpPlain } = await import('./classic.js');
  if (plain) dumpPlain(input, options);
  else if (include) dumpInclude(input, path, options);
  else dumpClassic(input, options);
  return 0;
}

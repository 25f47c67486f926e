import { fstatSync } from 'node:fs';
import { evaluate } from '../../../notation/number.js';
import { HexvError, ignoreErrors } from '../../../support/errors.js';
import { statSync } from '../../../support/fs.js';
import { advanceReadPosition, readPosition } from '../../../support/platform/seeking.js';
import { Input } from '../../io/input.js';
import { openInput, openStretches, usesAddresses } from '../../io/open-input.js';
import { writeAll } from '../../io/output.js';
import { checkFlags, type DumpOptions } from './options.js';

/** Refuses to put a dump in the place of the file that it shows. */
function checkDistinct(path: string, outPath: string): void {
  const out = ignoreErrors(() => statSync(outPath));
  const input = path === '-' ? fstatSync(0) : statSync(path);
  if (out?.isFile() && out.dev === input.dev && out.ino === input.ino)
    throw new HexvError(`${outPath}: it is also the input, whose bytes would be lost`);
}

async function dump(
  stretches: Input[],
  [path, outPath = '-']: string[],
  options: DumpOptions,
): Promise<void> {
  const { plain, include, ebcdic, style = 'hexv' } = options;
  if (!plain && !include && style === 'hexv')
    return (await import('./grid.js')).dumpGrid(
      stretches,
      ebcdic ? { ...options, encoding: 'ebcdic' } : options,
    );
  const { dumpClassic, dumpInclude, dumpPlain } = await import('./classic.js');
  const print = (write: (text: Uint8Array) => void): void => {
    if (plain) dumpPlain(stretches[0], options, write);
    else if (include) dumpInclude(stretches[0], path, options, write);
    else dumpClassic(stretches, options, write);
  };
  if (outPath === '-') return print((text) => writeAll(1, text));

  checkDistinct(path, outPath);
  const { isStream, withStream } = await import('../../io/streams.js');
  if (isStream(outPath)) return withStream(outPath, (fd) => print((text) => writeAll(fd, text)));
  const store = new (await import('../../../storage/byte-store.js')).ByteStore();
  print((text) => store.add(text));
  await (await import('../../io/rewrite.js')).writeOut(store.since(0), outPath);
}

export async function run(operands: string[], options: DumpOptions): Promise<number> {
  checkFlags(options);
  if (options.revert) return (await import('./revert.js')).revert(operands, options);
  const [path, outPath] = operands;
  if (outPath !== undefined && options.style !== 'xxd')
    throw new HexvError(`unexpected argument "${outPath}"; only -r and --style xxd take a file to write`);

  // As in xxd, `-s +N` counts from where the program before left standard input, and leaves it for the next.
  const { skip = '', text } = options;
  const isRelative =
    skip.startsWith('+') && (path ?? '-') === '-' && text === undefined && fstatSync(0).isFile();
  if (!isRelative || usesAddresses(options)) {
    // Without offsets, a gap could not be seen.
    const hasOffsets = !options.plain && !options.include;
    await dump(
      hasOffsets ? await openStretches(path, options) : [await openInput(path, options)],
      operands,
      options,
    );
    return 0;
  }
  const position = readPosition(0);
  const start = BigInt(position) + evaluate(skip, { size: () => fstatSync(0).size });
  if (start < 0n) throw new HexvError(`-s ${skip} is before the start of the file`);
  const input = new Input(path, { ...options, skip: `${start}` });
  await dump([input], operands, options);
  const distance = (input.end ?? 0) - readPosition(0);
  if (distance > 0) advanceReadPosition(0, distance);
  return 0;
}

import type { Splice } from '../../../bytes/change.js';
import { differencesByAddress } from '../../../images/compare.js';
import { detectFormat } from '../../../images/detect.js';
import { addressScriptText } from '../../../storage/patch-script.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset } from '../../../support/units.js';
import { imageOf, openBytes } from '../../io/image-input.js';
import { TextOutput } from '../../io/output.js';
import { warn } from '../../io/report.js';
import type { Options } from './command.js';
import { differenceLine } from './line.js';

/** `diff --image`. With `--base` as well, a raw file is compared with one that has addresses. */
export function diffImages(paths: readonly string[], options: Options): number {
  const files = paths.map((path) => openBytes(path, {}));
  const formats = files.map(({ bytes }) => (options.image ? detectFormat(bytes) : undefined));
  const hasFamilies = formats.map((format) => format === 'uf2' || format === 'macho');
  // A flag goes to the file that it suits. If it suits neither, the first refuses it.
  const [first, second] = files.map(({ name, bytes }, index) =>
    imageOf(bytes, name, {
      ...options,
      // What is in flash is compared with what an ELF file would put there.
      asStored: formats[1 - index] !== 'elf',
      base: formats[index] && !formats[1 - index] ? undefined : options.base,
      family: !hasFamilies[index] && hasFamilies[1 - index] ? undefined : options.family,
    }),
  );
  const output = new TextOutput();
  let differs = false;
  function* differences(): Generator<Splice> {
    for (const difference of differencesByAddress(first, second)) yield ((differs = true), difference);
  }
  if (options.patch) {
    const [alone] = [
      [first, second],
      [second, first],
    ].flatMap(([one, other]) =>
      one.map.stretches.flatMap(({ address, size }) =>
        other.map.gapsIn({ from: address, to: address + size }),
      ),
    );
    if (alone)
      throw new HexvError(
        `a script only overwrites an image, but just one of these has bytes at ${hexOffset(alone.from)}`,
      );
    for (const text of addressScriptText(differences())) output.add(text);
  } else {
    for (const difference of differences())
      output.line(differenceLine(difference, difference.from, options.json));
  }
  output.flush();
  if (first.entry !== undefined && second.entry !== undefined && first.entry !== second.entry)
    warn(`the start addresses differ: ${hexOffset(first.entry)} and ${hexOffset(second.entry)}`);
  return differs ? 1 : 0;
}

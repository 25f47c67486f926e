import { applyChange } from '../../../bytes/change.js';
import { gapError } from '../../../images/addresses.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset } from '../../../support/units.js';
import { imageOf } from '../../io/image-input.js';
import type { Input } from '../../io/input.js';
import { rewrite } from '../../io/rewrite.js';
import { gather, type RunReader } from '../../io/write-runs.js';
import type { DumpOptions } from './options.js';

/** `hexv dump -r --image`: writes the rows of a dump over the bytes at their addresses. */
export async function writeIntoImage(
  input: Input,
  read: RunReader,
  path: string,
  options: DumpOptions,
): Promise<void> {
  if (path === '-')
    throw new HexvError('with --image or --base, -r needs the file to change after the dump', {
      details: ['For the bytes alone, --rebase or -s -ADDRESS moves them to offset 0.'],
    });
  // Nothing is filled in, so a jump may be of any length.
  const writes = gather(input, read, Infinity, {})
    .map(([address, bytes]) => ({ address, bytes }))
    .filter(({ bytes }) => bytes.size > 0)
    .sort((a, b) => a.address - b.address);
  const overlap = writes.find(
    ({ address }, i) => i > 0 && address < writes[i - 1].address + writes[i - 1].bytes.size,
  );
  if (overlap) throw new HexvError(`the rows of the dump overlap at ${hexOffset(overlap.address)}`);
  await rewrite(path, (file) => {
    const image = imageOf(file, path, options);
    for (const { address, bytes } of writes) {
      const [gap] = image.map.gapsIn({ from: address, to: address + bytes.size });
      if (gap) throw gapError(image, gap.from);
    }
    return applyChange(file, image.changeFor(writes));
  });
}

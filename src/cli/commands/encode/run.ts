import { ENCODE_BLOCK } from '../../../formats/encode/encoder.js';
import { encoderFor } from '../../../formats/encode/encoders.js';
import { FORMATS } from '../../../formats/names.js';
import { parseOpenRange } from '../../../notation/range.js';
import { HexvError } from '../../../support/errors.js';
import { parseChoice } from '../../../support/suggest.js';
import { clamp, hexOffset } from '../../../support/units.js';
import { ByteOutput } from '../../io/byte-output.js';
import { encodeOptions } from '../../options/format.js';
import { openInput } from '../../io/open-input.js';
import { warn } from '../../io/report.js';
import type { Options } from './command.js';

export async function run([name, path]: string[], options: Options): Promise<number> {
  if (name === 'dump') throw new HexvError('hexv dump prints a dump');
  const format = parseChoice('format', name, FORMATS);
  const input = await openInput(path, options);
  const only = options.only === undefined ? undefined : parseOpenRange(options.only, input.context);
  const { from, to } = only ?? { from: input.start, to: Infinity };
  const checkWithin = (end: number | undefined): void => {
    if (only && end !== undefined && (from < input.start || (to === Infinity ? from : to) > end))
      throw new HexvError(`the range runs outside the input, ${hexOffset(input.start)}..${hexOffset(end)}`);
  };
  checkWithin(input.end);

  const encoder = encoderFor(format, encodeOptions(options), from);
  const output = new ByteOutput(options.force);
  const buffer = encoder.inbox ?? Buffer.allocUnsafe(ENCODE_BLOCK);
  let [offset, isEnded, hasNul] = [input.start, false, false];
  for (let count; (count = input.read(buffer)) > 0; offset += count) {
    const [first, last] = [clamp(from - offset, 0, count), clamp(to - offset, 0, count)];
    const bytes = buffer.subarray(first, last);
    hasNul ||= format === 'shell' && bytes.includes(0);
    output.add(buffer, 0, first);
    output.add(encoder.push(bytes));
    if (!isEnded && (isEnded = offset + count >= to)) output.add(encoder.end());
    output.add(buffer, last, count);
    if (input.isLive) output.flush();
  }
  if (!isEnded) output.add(encoder.end());
  if (!only) output.add(Buffer.from('\n'));
  output.end();
  checkWithin(offset);
  if (hasNul)
    warn('bash cuts this word at its first NUL; to keep every byte, use hexv encode escape with printf');
  return 0;
}

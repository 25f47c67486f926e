import { HEXDUMP_STYLE, OD_STYLE, xxdStyle } from '../../../formats/dump/row-template.js';
import { RowWriter } from '../../../formats/dump/row-writer.js';
import { Squeezer } from '../../../formats/dump/squeezer.js';
import { ENCODE_BLOCK, type Encoder } from '../../../formats/encode/encoder.js';
import { encoderFor } from '../../../formats/encode/encoders.js';
import { TokenEncoder } from '../../../formats/encode/token-encoder.js';
import { parseCount } from '../../../notation/number.js';
import { encodeName } from '../../../support/raw-names.js';
import { roundDown } from '../../../support/units.js';
import { ByteOutput } from '../../io/byte-output.js';
import { layoutOf, type DumpOptions } from './options.js';
import type { Input } from '../../io/input.js';
import { writeAll } from '../../io/output.js';

/** Writes an input through an encoder, and returns how many bytes it had. */
function writeEncoded(input: Input, encoder: Encoder): number {
  const buffer = encoder.inbox ?? Buffer.allocUnsafe(ENCODE_BLOCK);
  let total = 0;
  for (let count; (count = input.read(buffer)) > 0; total += count)
    writeAll(1, encoder.push(buffer.subarray(0, count)));
  if (total > 0) writeAll(1, '\n');
  return total;
}

/** `xxd -p`. */
export function dumpPlain(input: Input, { columns = '30', upper }: DumpOptions): void {
  const wrap = 2 * parseCount(columns);
  if (writeEncoded(input, encoderFor('hex', { upper, wrap })) === 0 && wrap === 0) writeAll(1, '\n');
}

/** `xxd -i`. */
export function dumpInclude(input: Input, path: string | undefined, options: DumpOptions): void {
  const columns = parseCount(options.columns ?? '0') || 12;
  const given = options.name ?? (path === '-' ? undefined : path);
  const name = given && encodeName(given).toString('latin1').replace(/\W/g, '_').replace(/^\d/, '__$&');
  const token = (byte: number): string => {
    const text = `0x${byte.toString(16).padStart(2, '0')}`;
    return options.upper ? text.toUpperCase() : text;
  };
  if (name) writeAll(1, `unsigned char ${name}[] = {\n`);
  const total = writeEncoded(
    input,
    new TokenEncoder({ token, opening: '  ', separator: ', ', lineBreak: ',\n  ' }, 6 * columns + 1),
  );
  if (name) writeAll(1, `};\nunsigned int ${name}_len = ${total};\n`);
}

/** What `xxd`, `hexdump -C` and `od -Ax -tx1z` print. */
export function dumpClassic(input: Input, options: DumpOptions): void {
  const isXxd = options.style === 'xxd';
  const style = isXxd ? xxdStyle(layoutOf(options, 2)) : options.style === 'od' ? OD_STYLE : HEXDUMP_STYLE;
  const writer = new RowWriter(style);
  const output = new ByteOutput(true);
  const { inbox } = writer;
  let origin = input.start + parseCount(options.offset ?? '0');
  const squeeze = isXxd ? options.autoskip && 'zeros' : !options.verbose && 'repeats';
  const squeezer = new Squeezer(squeeze || undefined, style.columns, {
    rows: (from, to) => output.add(writer.rows(inbox.subarray(from, to), origin + from)),
    zeroRow: (offset) => output.add(writer.rows(writer.zeros, offset)),
    star: () => output.add(Buffer.from('*\n')),
  });

  for (let [count, filled] = [1, 0]; count > 0;) {
    filled += count = input.read(inbox.subarray(filled));
    const ready = count === 0 ? filled : roundDown(filled, style.columns);
    squeezer.add(inbox, 0, ready, origin);
    if (input.isLive) output.flush();
    inbox.copyWithin(0, ready, filled);
    origin += ready;
    filled -= ready;
  }
  squeezer.end();
  if (style === OD_STYLE || (style === HEXDUMP_STYLE && origin > 0))
    output.add(Buffer.from(`${writer.label(origin)}\n`));
  output.end();
}

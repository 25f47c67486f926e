import { HEXDUMP_STYLE, OD_STYLE, xxdStyle } from '../../../formats/dump/row-template.js';
import { RowWriter } from '../../../formats/dump/row-writer.js';
import { Squeezer } from '../../../formats/dump/squeezer.js';
import { ENCODE_BLOCK, type Encoder } from '../../../formats/encode/encoder.js';
import { encoderFor } from '../../../formats/encode/encoders.js';
import { TokenEncoder } from '../../../formats/encode/token-encoder.js';
import { parseCount } from '../../../notation/number.js';
import { encodeName } from '../../../support/raw-names.js';
import { HexvError } from '../../../support/errors.js';
import { plural, roundDown } from '../../../support/units.js';
import { ByteOutput } from '../../io/byte-output.js';
import { firstOffset, layoutOf, type DumpOptions } from './options.js';
import type { Input } from '../../io/input.js';

type Write = (text: Uint8Array) => void;

/** Gathers small pieces for a function. */
class GatheredOutput extends ByteOutput {
  constructor(private readonly take: Write) {
    super(true);
  }

  protected override send(bytes: Uint8Array): void {
    this.take(bytes);
  }
}

const NEWLINE = Buffer.from('\n');

/** Writes an input through an encoder, and returns how many bytes it had. */
function writeEncoded(input: Input, encoder: Encoder, write: Write): number {
  const buffer = encoder.inbox ?? Buffer.allocUnsafe(ENCODE_BLOCK);
  let total = 0;
  for (let count; (count = input.read(buffer)) > 0; total += count)
    write(encoder.push(buffer.subarray(0, count)));
  if (total > 0) write(NEWLINE);
  return total;
}

/** `xxd -p`. */
export function dumpPlain(input: Input, { columns = '30', upper }: DumpOptions, write: Write): void {
  const wrap = 2 * parseCount(columns);
  if (writeEncoded(input, encoderFor('hex', { upper, wrap }), write) === 0 && wrap === 0) write(NEWLINE);
}

/** `xxd -i`. */
export function dumpInclude(
  input: Input,
  path: string | undefined,
  options: DumpOptions,
  write: Write,
): void {
  const columns = parseCount(options.columns ?? '0') || 12;
  const given = options.name ?? (path === '-' ? undefined : path);
  const identifier = given && encodeName(given).toString('latin1').replace(/\W/g, '_').replace(/^\d/, '__$&');
  const [name, suffix] = options.capitalize ? [identifier?.toUpperCase(), 'LEN'] : [identifier, 'len'];
  const token = (byte: number): string => {
    const text = `0x${byte.toString(16).padStart(2, '0')}`;
    return options.upper ? text.toUpperCase() : text;
  };
  if (name) write(Buffer.from(`unsigned char ${name}[] = {\n`));
  const total = writeEncoded(
    input,
    new TokenEncoder({ token, opening: '  ', separator: ', ', lineBreak: ',\n  ' }, 6 * columns + 1),
    write,
  );
  if (name) write(Buffer.from(`};\nunsigned int ${name}_${suffix} = ${total};\n`));
}

/** The offset that ends a dump of hexdump's or od's, given the one that its rows came to. */
function lastOffset(input: Input, options: DumpOptions, reached: number): number | undefined {
  const isHexdump = options.style === 'hexdump';
  if (reached > input.start) return reached;
  const isCut =
    options.length !== undefined && parseCount(options.length, { size: () => input.fullSize() }) === 0;
  if (isCut) return isHexdump ? undefined : reached;
  const size = input.fullSize();
  if (isHexdump) return Math.min(size, reached) || undefined;
  if (size < reached)
    throw new HexvError(`cannot skip past the end of ${input.name}, which has ${plural(size, 'byte')}`);
  return reached;
}

/** What `xxd`, `hexdump -C` and `od -Ax -tx1z` print. At a gap the offsets jump. */
export function dumpClassic(stretches: readonly Input[], options: DumpOptions, write: Write): void {
  const isXxd = options.style === 'xxd';
  const style = isXxd ? xxdStyle(layoutOf(options, 2)) : options.style === 'od' ? OD_STYLE : HEXDUMP_STYLE;
  const writer = new RowWriter(style);
  const output = new GatheredOutput(write);
  const { inbox } = writer;
  const squeeze = isXxd ? options.autoskip && 'zeros' : !options.verbose && 'repeats';
  for (const input of stretches) {
    let origin = firstOffset(input, options);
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
    const last = isXxd ? undefined : lastOffset(input, options, origin);
    if (last !== undefined) output.add(Buffer.from(`${writer.label(last)}\n`));
  }
  output.end();
}

import { finish, formatValue, type Algorithm } from '../../../analysis/checksums/algorithm.js';
import { allAlgorithms, findAlgorithm } from '../../../analysis/checksums/index.js';
import { parseCount } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset, MiB, plural } from '../../../support/units.js';
import { eachInput } from '../../io/each-file.js';
import { TextOutput, writeAll } from '../../io/output.js';
import { safe } from '../../io/report.js';
import { parseFill } from '../../../notation/fill.js';
import type { Options } from './command.js';
import { GAP_ADVICE } from './gaps.js';

const NAME_WIDTH = 24;

function checkUsage(paths: readonly string[], options: Options): void {
  const { put, verify, identify } = options;
  const isStoring = (put ?? verify) !== undefined;
  const isAboutStored = isStoring || identify !== undefined;
  if (put === undefined && (options.output !== undefined || options.dryRun || options.extend))
    throw new HexvError('-o, -n and --extend need --put OFFSET');
  if (options.own && !isStoring) throw new HexvError('--own needs --put or --verify');
  if (options.endian && !isAboutStored)
    throw new HexvError('--endian needs --put, --verify or --identify; a value is printed as a number');
  if (options.fill !== undefined && !options.image && options.base === undefined)
    throw new HexvError('--fill needs --image or --base');
  if (isAboutStored && paths.length > 1) throw new HexvError('--put, --verify and --identify take one file');
  if (isStoring && options.algorithm === undefined) throw new HexvError('name the checksum with -a');
  if (options.list && paths.length > 0) throw new HexvError('--list takes no file');
}

function list({ algorithm, json }: Options): number {
  const output = new TextOutput();
  const algorithms = algorithm === undefined ? allAlgorithms() : [findAlgorithm(algorithm)];
  for (const { name, aliases = [], bits, description } of algorithms) {
    const others = aliases.length > 0 ? `; also ${aliases.join(', ')}` : '';
    output.line(
      json
        ? JSON.stringify({ name, aliases, bits, description })
        : `${name.padEnd(NAME_WIDTH)} ${String(bits).padStart(3)}  ${description}${others}`,
    );
  }
  output.flush();
  return 0;
}

/** sha256sum marks a line with a backslash if it had to escape the name. */
function lineFor(value: string, path: string): string {
  const escaped = path.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  const line = `${escaped === path ? '' : '\\'}${value}  `;
  return line + safe(escaped);
}

async function printSums(paths: readonly string[], algorithm: Algorithm, options: Options): Promise<number> {
  const slots = Array.from({ length: 3 }, () => Buffer.allocUnsafe(MiB));
  const gaps = { fill: options.fill === undefined ? undefined : parseFill(options.fill), advice: GAP_ADVICE };
  const allRead = await eachInput(
    paths,
    options,
    async (input) => {
      const checksum = algorithm.create();
      const wanted =
        options.length === undefined
          ? Math.min(1, input.start)
          : parseCount(options.length, { size: () => input.fullSize() });
      let length = 0;
      await input.feed(
        slots,
        (block) => (checksum.update(block), (length += block.length), block.length > 0),
      );
      // The sum of fewer bytes than were asked for would pass for the right one.
      if (length < wanted) {
        const advice = input.image ? '; --fill says what the rest counts as' : '';
        throw new HexvError(
          `${input.name}: it has only ${plural(length, 'byte')} from ${hexOffset(input.start)} on${advice}`,
        );
      }
      const value = formatValue(algorithm, finish(algorithm, checksum));
      const file = paths.includes(input.name) ? input.name : '-';
      const facts = { file, algorithm: algorithm.name, value, offset: input.start, length };
      writeAll(1, `${options.json ? JSON.stringify(facts) : lineFor(value, file)}\n`);
    },
    gaps,
  );
  return allRead ? 0 : 2;
}

export async function run(paths: string[], options: Options): Promise<number> {
  checkUsage(paths, options);
  if (options.list) return list(options);
  if (options.identify !== undefined)
    return (await import('./identify.js')).printMatches(paths[0], options.identify, options);
  const algorithm = findAlgorithm(options.algorithm ?? 'sha256');
  if (options.put !== undefined)
    return (await import('./store.js')).put(paths[0], algorithm, options.put, options);
  if (options.verify !== undefined)
    return (await import('./store.js')).verify(paths[0], algorithm, options.verify, options);
  return printSums(paths, algorithm, options);
}

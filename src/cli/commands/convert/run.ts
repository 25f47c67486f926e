import { extname } from 'node:path';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import type { Range } from '../../../bytes/source.js';
import { addressContext, bytesAt } from '../../../images/addresses.js';
import { detectFormat } from '../../../images/detect.js';
import { parseFamily } from '../../../images/firmware/uf2.js';
import { firmwareFile, type FirmwareFormat } from '../../../images/firmware/write.js';
import { FORMAT_NAMES, type Image, type ImageFormat, type Write } from '../../../images/image.js';
import { parseCount, parseOffset } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { hexOffset, MiB, roughSize } from '../../../support/units.js';
import { imageOf, openBytes } from '../../io/image-input.js';
import { warn } from '../../io/report.js';
import { writeOut } from '../../io/rewrite.js';
import { parseFill } from '../../../notation/fill.js';
import type { Options } from './command.js';

const EXTENSIONS: readonly (readonly [FirmwareFormat, RegExp])[] = [
  ['bin', /^\.(?:bin|raw|rom|img)$/],
  ['ihex', /^\.(?:hex|ihex|ihx|h86|mcs|eep|a43)$/],
  ['srec', /^\.(?:srec|s19|s28|s37|mot|sx|mhx)$/],
  ['titxt', /^\.(?:txt|titxt)$/],
  ['uf2', /^\.uf2$/],
];
const ADDRESS_SIZES: Record<string, number | undefined> = { '.s28': 3, '.s37': 4 };

const extensionOf = (path: string): string => extname(path).toLowerCase();

function formatByName(path: string): FirmwareFormat | undefined {
  return EXTENSIONS.find(([, pattern]) => pattern.test(extensionOf(path)))?.[0];
}

/** A damaged file of records must not be taken for raw bytes. */
function formatOfInput(path: string, bytes: PieceTree, { from, base, image }: Options): ImageFormat {
  const detected = from ?? detectFormat(bytes);
  if (detected && detected !== 'bin' && base !== undefined) {
    throw new HexvError(`${path}: it is ${FORMAT_NAMES[detected]}, which has addresses of its own`, {
      details: ['--base is for a raw input; --from bin takes this as one.'],
    });
  }
  if (image && !detected && base === undefined)
    throw new HexvError(`${path}: it has no addresses of its own; give that of its first byte with --base`);
  const named = formatByName(path) ?? 'bin';
  if (detected || named === 'bin' || base !== undefined) return detected ?? 'bin';
  throw new HexvError(`${path}: it does not start as ${FORMAT_NAMES[named]} does; --from says what it is`);
}

function checkFlags(from: ImageFormat, to: FirmwareFormat, { recordSize, entry, family }: Options): void {
  const refuse = (flag: string): never => {
    throw new HexvError(`${flag} means nothing for ${FORMAT_NAMES[to]}`);
  };
  if (recordSize !== undefined && (to === 'bin' || to === 'uf2')) refuse('--record-size');
  if (entry !== undefined && to !== 'ihex' && to !== 'srec') refuse('--entry');
  if (family !== undefined && to !== 'uf2' && from !== 'uf2' && from !== 'macho') refuse('--family');
}

/** The addresses to convert. With `-s` and `-l` they may reach beyond the image, to be filled. */
function rangeOf(image: Image, { skip, length }: Options): Range {
  const { map } = image;
  const context = addressContext(image);
  const from = skip === undefined ? map.start : parseOffset(skip, context);
  const to = length === undefined ? Math.max(from, map.end) : from + parseCount(length, context);
  if (map.size > 0 && map.within({ from, to }).length === 0)
    throw new HexvError(`the image has no bytes in ${hexOffset(from)}..${hexOffset(to)}`);
  return { from, to };
}

function filled(image: Image, range: Range, fill: number, { maxGap }: Options): Write {
  const longest = maxGap === undefined ? 16 * MiB : parseCount(maxGap);
  const gap = image.map.gapsIn(range).find(({ from, to }) => to - from > longest);
  if (gap) {
    throw new HexvError(
      `the gap ${hexOffset(gap.from)}..${hexOffset(gap.to)} would take ${roughSize(gap.to - gap.from)} to fill`,
      { details: ['Choose a part with -s and -l, or allow the gap with --max-gap.'] },
    );
  }
  return { address: range.from, bytes: bytesAt(image, range, { fill }) };
}

export async function run([inPath, second]: (string | undefined)[], options: Options): Promise<number> {
  if (second !== undefined && options.output !== undefined)
    throw new HexvError('give either OUT or -o, not both');
  const outPath = second ?? options.output ?? '-';
  const to = options.to ?? formatByName(outPath);
  if (!to)
    throw new HexvError(
      `${outPath === '-' ? 'for standard output, say' : `the name ${outPath} does not say`} which format to write; add --to bin, ihex, srec, titxt or uf2`,
    );
  const fill = options.fill === undefined ? undefined : parseFill(options.fill);
  const { name, bytes } = openBytes(inPath, {});
  const from = formatOfInput(name, bytes, options);
  // A copy of a packed file, or of records that hexv cannot read, would pass for the firmware itself.
  if (from === 'bin' && to === 'bin' && !(options.from ?? options.base ?? formatByName(name)))
    throw new HexvError(`${name}: it is in no format that hexv converts, so it would only be copied`, {
      details: ['If it is packed, unpack it first; --from bin takes it as raw bytes.'],
    });
  checkFlags(from, to, options);
  const family = from === 'uf2' || from === 'macho' ? options.family : undefined;
  const image = imageOf(bytes, name, { ...options, image: true, family, asStored: true }, from);

  const range = rangeOf(image, options);
  const writes =
    to === 'bin' || fill !== undefined
      ? [filled(image, range, fill ?? 0xff, options)]
      : image.map.within(range).map(({ address, offset, size }) => ({
          address,
          bytes: image.content.slice(offset, offset + size),
        }));
  const familyId = to === 'uf2' && options.family !== undefined ? parseFamily(options.family) : image.family;
  const document = firmwareFile(to, writes, {
    entry: options.entry === undefined ? image.entry : parseOffset(options.entry, addressContext(image)),
    recordSize: options.recordSize === undefined ? undefined : parseCount(options.recordSize),
    addressSize: ADDRESS_SIZES[extensionOf(outPath)],
    family: familyId,
    fill,
  });
  if (!options.dryRun) await writeOut(document, outPath, undefined, options.force);
  if (to === 'uf2' && familyId === undefined)
    warn('the blocks have no family, which most boot loaders ask for; --family gives one');
  return 0;
}

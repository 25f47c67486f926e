import { splice, type Splice } from '../../bytes/change.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { blocksOf, readRange } from '../../bytes/source.js';
import { parseCount } from '../../notation/number.js';
import { HexvError } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { hexOffset, plural, roundDown } from '../../support/units.js';
import { AddressMap } from '../address-map.js';
import type { Image, ImageOptions, Write } from '../image.js';
import { visibleParts } from '../overlaps.js';
import { ADDRESS_LIMIT, imageOfRecords, type Addition, type RecordFormat } from './record-image.js';
import { RecordList, type Run } from './records.js';

const BLOCK = 512;
/** Boot loaders write flash a page at a time, and most pass over a block that is not one whole page. */
const PAGE = 256;
/** Where the words of a block are. */
const [FLAGS, ADDRESS, SIZE, NUMBER, TOTAL, FAMILY, DATA, LAST_MAGIC] = [8, 12, 16, 20, 24, 28, 32, 508];
const MAGIC = [
  [0, 0x0a324655],
  [4, 0x9e5d5157],
  [LAST_MAGIC, 0x0ab16f30],
];
const [NOT_FLASH, FILE_CONTAINER, HAS_FAMILY, HAS_MD5] = [0x1, 0x1000, 0x2000, 0x4000];
const NO_FAMILY = -1;

/** The best known of the registered families. */
const FAMILIES = new Map([
  ['rp2040', 0xe48bff56],
  ['rp2xxx-absolute', 0xe48bff57],
  ['rp2xxx-data', 0xe48bff58],
  ['rp2350-arm-s', 0xe48bff59],
  ['rp2350-riscv', 0xe48bff5a],
  ['rp2350-arm-ns', 0xe48bff5b],
  ['samd21', 0x68ed2b88],
  ['samd51', 0x55114460],
  ['nrf52840', 0xada52840],
  ['stm32f4', 0x57755a57],
  ['esp32s2', 0xbfdd4eee],
  ['esp32s3', 0xc47e5767],
]);

export function parseFamily(text: string): number {
  const family = /^\d/.test(text) ? parseCount(text) : FAMILIES.get(text.toLowerCase().replaceAll('_', '-'));
  if (family !== undefined && family < ADDRESS_LIMIT) return family;
  throw new HexvError(`a family is a 32-bit number, or one of ${[...FAMILIES.keys()].join(', ')}`);
}

function familyName(family: number): string {
  return (
    [...FAMILIES].find(([, id]) => id === family)?.[0] ?? (family === NO_FAMILY ? 'none' : hexOffset(family))
  );
}

const isBlock = (block: Buffer): boolean => MAGIC.every(([at, word]) => block.readUInt32LE(at) === word);
const familyOf = (block: Buffer): number =>
  block.readUInt32LE(FLAGS) & HAS_FAMILY ? block.readUInt32LE(FAMILY) : NO_FAMILY;

function blockOf({ address, bytes }: Write, number: number, total: number, family = NO_FAMILY): Buffer {
  const block = Buffer.alloc(BLOCK);
  const words = [...MAGIC, [ADDRESS, address], [SIZE, bytes.size], [NUMBER, number], [TOTAL, total]];
  if (family !== NO_FAMILY) words.push([FLAGS, HAS_FAMILY], [FAMILY, family]);
  for (const [at, word] of words) block.writeUInt32LE(word, at);
  bytes.read(block.subarray(DATA, DATA + bytes.size), 0);
  return block;
}

/** The pages that writes touch, with `fill` where they have no bytes. */
function* pagesOf(writes: readonly Write[], fill: number): Generator<Write> {
  let page: { address: number; bytes: Buffer } | undefined;
  for (const { address, bytes } of writes) {
    for (let done = 0; done < bytes.size;) {
      const start = roundDown(address + done, PAGE);
      if (page && page.address !== start) yield { address: page.address, bytes: PieceTree.from(page.bytes) };
      if (page?.address !== start) page = { address: start, bytes: Buffer.alloc(PAGE, fill) };
      const part = page.bytes.subarray(address + done - start, address + bytes.size - start);
      bytes.read(part, done);
      done += part.length;
    }
  }
  if (page) yield { address: page.address, bytes: PieceTree.from(page.bytes) };
}

export function writeUf2(
  write: (block: Buffer) => void,
  writes: readonly Write[],
  fill: number,
  family?: number,
): void {
  let [total, reached] = [0, 0];
  for (const { address, bytes } of writes) {
    const end = Math.ceil((address + bytes.size) / PAGE);
    total += end - Math.max(reached, Math.floor(address / PAGE));
    reached = end;
  }
  let number = 0;
  for (const page of pagesOf(writes, fill)) write(blockOf(page, number++, total, family));
}

/** Adds blocks after the last of the family that has the most data, and raises that family's total. */
function addBlocks(
  file: PieceTree,
  runs: readonly Run[],
  additions: readonly Addition[],
  map: AddressMap,
): Splice[] {
  const sizes = new Map<number, number>();
  for (const { mode, size } of runs) sizes.set(mode, (sizes.get(mode) ?? 0) + size);
  const family = [...sizes].sort((a, b) => b[1] - a[1])[0]?.[0] ?? NO_FAMILY;
  const writes = additions.flatMap((addition) => addition.writes).sort((a, b) => a.address - b.address);
  const added = [...pagesOf(writes, 0xff)].flatMap(({ address, bytes }) =>
    map
      .gapsIn({ from: address, to: address + PAGE })
      .filter(({ from, to }) =>
        writes.some((write) => write.address < to && write.address + write.bytes.size > from),
      )
      .map(({ from, to }) => ({ address: from, bytes: bytes.slice(from - address, to - address) })),
  );
  const positions: number[] = [];
  for (let position = 0; position + BLOCK <= file.size; position += BLOCK) {
    const block = readRange(file, position, position + BLOCK);
    if (isBlock(block) && familyOf(block) === family) positions.push(position);
  }
  const total = positions.length + added.length;
  const blocks = added.map((write, index) => blockOf(write, positions.length + index, total, family));
  const end = positions.length > 0 ? positions[positions.length - 1] + BLOCK : 0;
  const numbers = (number: number): PieceTree =>
    PieceTree.from(blockOf({ address: 0, bytes: PieceTree.empty }, number, total).subarray(NUMBER, FAMILY));
  return [
    ...positions.map((position, index) => splice(file, position + NUMBER, position + FAMILY, numbers(index))),
    splice(file, end, end, PieceTree.from(Buffer.concat(blocks))),
  ];
}

/** Refuses families that lie at the same addresses, since they are for different chips. */
function checkFamilies(runs: readonly Run[], families: readonly number[]): void {
  const sizeOf = (some: readonly Run[]): number => new AddressMap(visibleParts(some)).size;
  const byFamily = new Map<number, Run[]>(families.map((family) => [family, []]));
  for (const run of runs) byFamily.get(run.mode)?.push(run);
  if ([...byFamily.values()].reduce((sum, some) => sum + sizeOf(some), 0) === sizeOf(runs)) return;
  const names = families.slice(0, 12).map((family) => `${familyName(family)} (${hexOffset(family)})`);
  throw new HexvError(`it has families that overlap; choose one with --family: ${names.join(', ')}`);
}

export function* readUf2(file: PieceTree, options: ImageOptions): Job<Image> {
  const wanted = options.family === undefined ? undefined : parseFamily(options.family);
  const records = new RecordList();
  const warnings = new Map<string, string>();
  const doubt = (kind: string, problem: string): void => {
    if (!options.force) throw new HexvError(`${problem}; --force reads on`);
    if (!warnings.has(kind)) warnings.set(kind, problem);
  };
  const nameOf = (position: number): string => `the block at ${hexOffset(roundDown(position, BLOCK))}`;
  const counts = new Map<number, { seen: number; total: number }>();
  let hasMd5 = false;

  for (const { bytes, offset } of blocksOf(file, { from: 0, to: roundDown(file.size, BLOCK) })) {
    for (let at = 0; at < bytes.length; at += BLOCK) {
      const [block, position] = [bytes.subarray(at, at + BLOCK), offset + at];
      if (!isBlock(block)) {
        doubt('magic', `${nameOf(position)} lacks the magic numbers of UF2`);
        continue;
      }
      const [flags, address, size, total] = [FLAGS, ADDRESS, SIZE, TOTAL].map((word) =>
        block.readUInt32LE(word),
      );
      const family = familyOf(block);
      counts.set(family, { seen: (counts.get(family)?.seen ?? 0) + 1, total });
      if (flags & NOT_FLASH || (wanted !== undefined && family !== wanted)) continue;
      if (flags & FILE_CONTAINER)
        throw new HexvError('it is a UF2 container of files, which have no addresses');
      if (size > LAST_MAGIC - DATA || address + size > ADDRESS_LIMIT)
        throw new HexvError(
          `${nameOf(position)} claims ${plural(size, 'byte')} at ${hexOffset(address)}, which cannot be`,
        );
      hasMd5 ||= (flags & HAS_MD5) !== 0;
      records.add(address, block, DATA, size, { position, length: BLOCK, dataAt: DATA, mode: family });
    }
    yield { done: offset, total: file.size };
  }
  if (file.size % BLOCK > 0) doubt('cut', `${nameOf(file.size)} is cut short`);
  if (wanted !== undefined && !counts.has(wanted))
    throw new HexvError(
      `it has no family ${options.family}, only ${[...counts.keys()].map(familyName).join(', ')}`,
    );
  const families = wanted === undefined ? [...counts.keys()] : [wanted];
  if (families.length > 1) checkFamilies(records.runs, families);
  // Where there are several families, tools differ on what the total counts.
  const [{ seen, total } = { seen: 0, total: 0 }] = counts.values();
  if (counts.size === 1 && seen < total) warnings.set('total', `it has ${seen} of its ${total} blocks`);

  const format: RecordFormat = {
    step: 1,
    store(block, at, bytes) {
      if (hasMd5)
        throw new HexvError('its blocks carry MD5 sums, which an edit would make wrong; convert it first');
      block.set(bytes, at);
    },
    add: (additions, map) => addBlocks(file, records.runs, additions, map),
  };
  const family = families.length === 1 && families[0] !== NO_FAMILY ? families[0] : undefined;
  return imageOfRecords(
    file,
    records,
    format,
    { format: 'uf2', family, warnings: [...warnings.values()] },
    nameOf,
  );
}

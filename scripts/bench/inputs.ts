// Each function gives the name of an input in the current folder, and makes the file if it is not there.
import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { KiB, MiB } from '../../src/support/units.js';
import { ROOT, seeded } from '../../test/support/sandbox.js';

export const FOLDER = process.env.HEXV_BENCH_DIR ?? join(tmpdir(), 'hexv-bench');

/** Random bytes and zeros end with these, so that a search has something to find. */
const TAIL = Buffer.from('\xde\xad\xbe\xef\x01\x02 version 12.34 abcdefghijk \x00\x00\x00\x01', 'latin1');

function kept(name: string, make: (path: string) => void): string {
  if (existsSync(name)) return name;
  rmSync('draft', { recursive: true, force: true });
  make('draft');
  renameSync('draft', name);
  return name;
}

/** What a shell line prints. */
export function printed(name: string, line: string): string {
  return kept(name, (path) => void execFileSync('bash', ['-c', `${line} > ${path}`]));
}

function ofBlocks(name: string, size: number, block: () => Buffer, tail = Buffer.alloc(0)): string {
  return kept(`${name}-${size}`, (path) => {
    for (let left = size - tail.length; left > 0;) {
      const bytes = block().subarray(0, left);
      appendFileSync(path, bytes);
      left -= bytes.length;
    }
    appendFileSync(path, tail);
  });
}

const noise = (): ((size: number) => Buffer) => {
  const cipher = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
  return (size) => cipher.update(Buffer.alloc(size));
};

export function random(size: number): string {
  const next = noise();
  return ofBlocks('random', size, () => next(MiB), TAIL);
}

export const zeros = (size: number): string => ofBlocks('zeros', size, () => Buffer.alloc(MiB), TAIL);

export const letters = (size: number): string => ofBlocks('letters', size, () => Buffer.alloc(MiB, 'a'));

/** Two words in five are emoji, with sequences, flags and skin tones among them; some others are CJK. */
export function emoji(size: number): string {
  const pick = seeded(1);
  const words = 'the quick brown fox café naïve 日本語 中文 한국어'.split(' ');
  const sequences = '👨‍👩‍👧‍👦 🧑‍🌾 ☁️ ❤️ 👍🏽 👋🏿 🇯🇵 🇧🇷 1️⃣ 🏳️‍🌈'.split(' ');
  const picture = (): string => (pick(3) ? String.fromCodePoint(0x1f400 + pick(0x250)) : sequences[pick(10)]);
  const word = (): string => (pick(5) < 2 ? picture() : words[pick(9)]) + (pick(10) ? ' ' : '\n');
  let text: Buffer | undefined;
  return ofBlocks(
    'emoji',
    size,
    () => (text ??= Buffer.from(Array.from({ length: 200_000 }, word).join(''))),
  );
}

/** A Markdown table in which one row in a hundred is crooked. */
export function table(rows: number): string {
  const row = (index: number): string =>
    `| ${`${index}`.padEnd(6)} | ${['alice', 'bob', 'café'][index % 3].padEnd(10)} | ${(index % 100 ? 'ok' : '日本語').padEnd(10)} |\n`;
  const heading = '| id     | name       | note       |\n| ------ | ---------- | ---------- |\n';
  return kept(`table-${rows}`, (path) =>
    writeFileSync(path, heading + Array.from({ length: rows }, (_, index) => row(index)).join('')),
  );
}

/** A pcap record of a UDP packet over IPv4 and Ethernet. */
function udpRecord(second: number, payload: Buffer): Buffer {
  const ethernet = Buffer.from('0200000000010200000000020800', 'hex');
  const ip = Buffer.from('450000000000400040110000c0000201c0000202', 'hex');
  const udp = Buffer.from('9c409c4100000000', 'hex');
  udp.writeUInt16BE(udp.length + payload.length, 4);
  ip.writeUInt16BE(ip.length + udp.length + payload.length, 2);
  let sum = 0;
  for (let at = 0; at < ip.length; at += 2) sum += ip.readUInt16BE(at);
  ip.writeUInt16BE(0xffff - (sum % 0xffff), 10);
  const packet = Buffer.concat([ethernet, ip, udp, payload]);
  const header = Buffer.alloc(16);
  [second, 0, packet.length, packet.length].forEach((value, index) => header.writeUInt32LE(value, 4 * index));
  return Buffer.concat([header, packet]);
}

/** A capture of about `size` bytes, in whole packets of 60 to 1,000 bytes. */
export function capture(size: number): string {
  return kept(`capture-${size}.pcap`, (path) => {
    const [pick, next] = [seeded(1), noise()];
    const records = Buffer.concat(
      Array.from({ length: 480 }, (_, index) => udpRecord(1.7e9 + index, next(18 + pick(941)))),
    );
    writeFileSync(path, Buffer.from('d4c3b2a1020004000000000000000000ffff000001000000', 'hex'));
    for (let done = 0; done < size; done += records.length) appendFileSync(path, records);
  });
}

/** Intel HEX of about `size` bytes, which take 44 for each 16 of data. */
export function intelHex(size: number): string {
  const data = random(KiB * Math.round((size * 16) / 44 / KiB));
  return printed(`firmware-${size}.hex`, `srec_cat ${data} -binary -o - -intel -output_block_size 16`);
}

/** Real source and prose: the files of hexv's dependencies, less the large ones, which are bundles and data. */
export function sourceTree(size: number): string {
  return kept(`source-${size}`, (path) => {
    const isSmallFile = (stats: Stats): boolean => stats.isFile() && stats.size < 200_000;
    const modules = join(ROOT, 'node_modules');
    const names = readdirSync(modules, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(?:[cm]?[jt]s|json|md)$/.test(name) && isSmallFile(statSync(join(modules, name))))
      .sort();
    for (let [index, total] = [0, 0]; total < size; index++) {
      const source = join(modules, names[index % names.length]);
      const folder = join(path, `${Math.floor(index / 100)}`);
      mkdirSync(folder, { recursive: true });
      copyFileSync(source, join(folder, `${index}-${basename(source)}`));
      total += statSync(source).size;
    }
  });
}

/** A new file of zeros that take no room. */
export function sparse(path: string, size: number): string {
  writeFileSync(path, '');
  truncateSync(path, size);
  return path;
}

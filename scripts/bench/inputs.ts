import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GiB, KiB, MiB } from '../../src/support/units.js';
import { seeded } from '../../test/support/sandbox.js';

/** Inputs are made once and kept here. They take about 5 GiB. */
export const FOLDER = process.env.HEXV_BENCH_DIR ?? join(tmpdir(), 'hexv-bench');

/** Each large input ends with these, so that a search has something to find. */
const TAIL = Buffer.from('\xde\xad\xbe\xef\x01\x02 version 12.34 \x00\x00\x00\x01', 'latin1');

function writeBlocks(path: string, size: number, block: () => Buffer): void {
  for (let done = 0; done < size; done += MiB) {
    const bytes = block();
    if (done + MiB === size) TAIL.copy(bytes, MiB - TAIL.length);
    appendFileSync(path, bytes);
  }
}

function randomFile(path: string, size: number): void {
  const cipher = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
  writeBlocks(path, size, () => cipher.update(Buffer.alloc(MiB)));
}

/** Two words in five are emoji, with sequences, flags and skin tones among them; some others are CJK. */
function emojiText(path: string, size: number): void {
  const random = seeded(1);
  const words = 'the quick brown fox café naïve 日本語 中文 한국어'.split(' ');
  const sequences = '👨‍👩‍👧‍👦 🧑‍🌾 ☁️ ❤️ 👍🏽 👋🏿 🇯🇵 🇧🇷 1️⃣ 🏳️‍🌈'.split(' ');
  const emoji = (): string =>
    random(3) ? String.fromCodePoint(0x1f400 + random(0x250)) : sequences[random(10)];
  const text = Array.from(
    { length: 200_000 },
    () => (random(5) < 2 ? emoji() : words[random(9)]) + (random(10) ? ' ' : '\n'),
  );
  writeBlocks(path, size, () => Buffer.alloc(MiB, text.join('')));
}

export function sparse(path: string, size: number): string {
  writeFileSync(path, '');
  truncateSync(path, size);
  return path;
}

const shell = (line: string) => (path: string) => void execFileSync('bash', ['-c', `${line} > ${path}`]);

const MAKERS: Record<string, (path: string) => unknown> = {
  'random-1G': (path) => randomFile(path, GiB),
  'random-256M': (path) => randomFile(path, 256 * MiB),
  'random-64M': (path) => randomFile(path, 64 * MiB),
  'random-1K': shell(`head -c ${KiB} random-64M`),
  'emoji-64M': (path) => emojiText(path, 64 * MiB),
  'zeros-1G': (path) => writeBlocks(path, GiB, () => Buffer.alloc(MiB)),
  'sparse-1T': (path) => sparse(path, 1024 * GiB),
  'hex-256M': shell('xxd -p random-256M'),
  'copy-1G': shell('cat random-1G'),
  'edited-1G': shell(
    '{ head -c 1000 random-1G; printf x; tail -c +1001 random-1G | head -c 500M; printf hello; tail -c +501M random-1G; }',
  ),
};

/** Makes what is missing, and moves into the folder. */
export function prepareInputs(): void {
  mkdirSync(FOLDER, { recursive: true });
  process.chdir(FOLDER);
  for (const [name, make] of Object.entries(MAKERS)) {
    if (existsSync(name)) continue;
    writeFileSync('draft', '');
    make('draft');
    renameSync('draft', name);
  }
}

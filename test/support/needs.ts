import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'vitest';
import { ROOT } from './sandbox.js';

/** `it`, or an `it` that skips and says what is missing. */
export function itNeeds(what: string, isPresent: boolean) {
  return (name: string, body: () => unknown) => {
    if (!isPresent) console.warn(`skipped, for want of ${what}: ${name}`);
    return it.skipIf(!isPresent)(name, body);
  };
}

const hasProgram = (name: string) => spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0;

export function itWith(...programs: string[]) {
  return itNeeds(programs.join(' and '), programs.every(hasProgram));
}

const UNICODE = join(ROOT, '../shared/unicode');

export const itWithUnicodeData = itNeeds('the Unicode test files in ../shared/unicode', existsSync(UNICODE));
export const itOnLinux = itNeeds('Linux', process.platform === 'linux');
export const itAsRoot = itNeeds('root on Linux', process.platform === 'linux' && process.getuid?.() === 0);

/** The lines of a Unicode data file that hold data, with their comments. */
export function unicodeLines(name: string) {
  return readFileSync(join(UNICODE, name), 'utf8')
    .split('\n')
    .filter((line) => /^[^#\s]/.test(line));
}

export const fromCodePoints = (list: string) =>
  String.fromCodePoint(...list.match(/[\dA-F]+/g)!.map((digits) => parseInt(digits, 16)));

/** Each case of GraphemeBreakTest.txt, as its clusters. */
export function graphemeCases() {
  return unicodeLines('GraphemeBreakTest.txt').map((line) =>
    line
      .split('#')[0]
      .split('÷')
      .filter((cluster) => cluster.trim() !== '')
      .map(fromCodePoints),
  );
}

export function emojiSequences() {
  return unicodeLines('emoji-test.txt').map((line) => {
    const [, codePoints, status, name] = /^(.*?); (\S+) *# \S+ E[\d.]+ (.*)/.exec(line)!;
    return { text: fromCodePoints(codePoints), status, name };
  });
}

export const SHARED = join(ROOT, '../shared');
export const itWithShared = (folder: string) =>
  itNeeds(`../shared/${folder}`, existsSync(join(SHARED, folder)));

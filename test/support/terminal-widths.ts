// Widths from outside hexv: the measurements in ../shared, and the terminals that can run here.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { glyphsOf } from '../../src/text/printable.js';
import { widthIn } from '../../src/text/terminals/rules.js';
import { TERMINALS, type Terminal } from '../../src/text/terminals/terminals.js';
import { Emulator } from './emulator.js';
import { ROOT } from './sandbox.js';

const MEASUREMENTS = join(ROOT, '../shared/terminals/widths.tsv.gz');
export const hasMeasurements = existsSync(MEASUREMENTS);

const COLUMN_NAMES: Record<string, string> = { vscode: 'vscodeterminal', 'windows-terminal': 'terminalexe' };
const GROUPS = { zwj: 'emoji', vs15: 'emoji', vs16: 'emoji', wide: 'wide', lang: 'words' } as const;

export const modelledWidth = (terminal: Terminal, text: string) =>
  glyphsOf(text).reduce((sum, glyph) => sum + widthIn(terminal, glyph, false), 0);

/** For each terminal that was measured, how many rows of each group there are, and how many its rules get right. */
export function agreement() {
  const [heading, ...rows] = gunzipSync(readFileSync(MEASUREMENTS))
    .toString()
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
  const scores = TERMINALS.map((terminal) => {
    const name = COLUMN_NAMES[terminal.name] ?? terminal.name.replace(/[-.]/g, '');
    const [emoji, wide, words] = [0, 1, 2].map(() => ({ right: 0, all: 0 }));
    const column = heading.findIndex((title) => title.startsWith(`${name} ${terminal.version}`));
    return { terminal, column, emoji, wide, words };
  }).filter(({ column }) => column >= 0);
  const known = new Map<string, number[]>();
  for (const row of rows) {
    const group = GROUPS[row[0] as keyof typeof GROUPS];
    const text =
      group === 'words' ? row[1] : String.fromCodePoint(...row[1].split(' ').map((hex) => parseInt(hex, 16)));
    const clusters = glyphsOf(text).map((glyph) => {
      if (!known.has(glyph.text))
        known.set(
          glyph.text,
          scores.map(({ terminal }) => widthIn(terminal, glyph, false)),
        );
      return known.get(glyph.text)!;
    });
    scores.forEach((score, index) => {
      if (!row[score.column]) return;
      score[group].all++;
      if (clusters.reduce((sum, widths) => sum + widths[index], 0) === Number(row[score.column]))
        score[group].right++;
    });
  }
  return scores;
}

/** The table of docs/width.md, as its rows of cells. Shares are rounded down. */
export function agreementTable(scores = agreement()) {
  const groups = ['emoji', 'wide', 'words'] as const;
  const shares = (some: typeof scores) =>
    groups.map((group) => {
      const total = (key: 'right' | 'all') => some.reduce((sum, score) => sum + score[group][key], 0);
      return `${Math.floor((1000 * total('right')) / total('all')) / 10}%`;
    });
  return [
    ...scores.map((score) => {
      const { name, version, unicode } = score.terminal;
      return [`\`${name}\``, version, String(unicode), ...shares([score])];
    }),
    ['all', '', '', ...shares(scores)],
  ];
}

/**
 * Runs inside tmux: prints each line of a file, and notes where the cursor is after it. The batches are
 * small, because a long write may reach tmux in two reads, which can change the width of the emoji between them.
 */
const ASK = `
const fs = require('fs');
const texts = fs.readFileSync('texts', 'utf8').split('\\n');
const widths = [];
let answers = '';
const ask = () =>
  fs.writeSync(1, texts.slice(widths.length, widths.length + 10).map((text) => '\\r\\x1b[K' + text + '\\x1b[6n').join(''));
process.stdin.setRawMode(true).on('data', (data) => {
  answers = (answers + data).replace(/\\x1b\\[\\d+;(\\d+)R/g, (_, column) => (widths.push(column - 1), ''));
  if (widths.length === texts.length) fs.writeFileSync('widths', JSON.stringify(widths)), process.exit();
  if (widths.length % 10 === 0 && answers === '') ask();
});
ask();`;

/** How far a real tmux moves its cursor for each text. */
export function widthsInTmux(texts: string[], program = 'tmux'): number[] {
  const cwd = mkdtempSync(join(tmpdir(), 'hexv-tmux-'));
  const tmux = (...args: string[]) =>
    execFileSync(program, ['-u', '-S', join(cwd, 'socket'), '-f', '/dev/null', ...args], {
      cwd,
      env: { PATH: process.env.PATH, LC_ALL: 'C.UTF-8' },
      timeout: 100_000,
    });
  writeFileSync(join(cwd, 'texts'), texts.join('\n'));
  writeFileSync(join(cwd, 'ask.cjs'), ASK);
  try {
    const line = `'${process.execPath}' ask.cjs; '${program}' -S socket wait-for -S done; cat`;
    tmux('new-session', '-d', line, ';', 'wait-for', 'done');
    return JSON.parse(readFileSync(join(cwd, 'widths'), 'utf8'));
  } finally {
    tmux('kill-server');
    rmSync(cwd, { recursive: true });
  }
}

/** The same for xterm.js with the Unicode 11 tables, as VS Code sets it up. */
export async function widthsInXtermJs(texts: string[]) {
  const { terminal } = new Emulator(80, 2, 'unicode11');
  const widths: number[] = [];
  for (const text of texts)
    terminal.write(`\r\x1b[K${text}`, () => widths.push(terminal.buffer.active.cursorX));
  await new Promise<void>((resolve) => terminal.write('', resolve));
  return widths;
}

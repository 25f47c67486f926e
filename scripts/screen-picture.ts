import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Emulator } from '../test/support/emulator.js';

const [CELL_WIDTH, CELL_HEIGHT, MARGIN] = [9, 19, 12];
const BACKGROUNDS = { dark: ['#e4e4e4', '#16181d'], light: ['#202020', '#ffffff'] };
export type Background = keyof typeof BACKGROUNDS;

function paletteColour(index: number): string {
  if (index >= 232) return `rgb(${Array(3).fill(8 + 10 * (index - 232))})`;
  const levels = [36, 6, 1].map((place) => Math.floor((index - 16) / place) % 6);
  return `rgb(${levels.map((level) => level && 55 + 40 * level)})`;
}

function cellHtml(screen: Emulator, x: number, y: number, background: Background): string {
  const cell = screen.cell(x, y);
  if (cell.getWidth() === 0) return '';
  let [ink, paper] = BACKGROUNDS[background];
  if (cell.isFgPalette()) ink = paletteColour(cell.getFgColor());
  if (cell.isBgPalette()) paper = paletteColour(cell.getBgColor());
  if (cell.isInverse()) [ink, paper] = [paper, ink];
  const style = [
    `left:${MARGIN + x * CELL_WIDTH}px;top:${MARGIN + y * CELL_HEIGHT}px;width:${cell.getWidth() * CELL_WIDTH}px`,
    `color:${ink}`,
    cell.isBold() ? 'font-weight:bold' : '',
    cell.isDim() ? 'opacity:.6' : '',
    cell.isUnderline() ? 'text-decoration:underline' : '',
    cell.getWidth() === 2 ? `font-family:'Noto Color Emoji','Noto Sans Mono CJK JP';font-size:14px` : '',
  ];
  const text = Array.from(cell.getChars(), (character) => `&#${character.codePointAt(0)};`).join('');
  // Backgrounds lie below all glyphs, since a glyph may be wider than its cell.
  return `<div style="${style[0]};background:${paper};z-index:-1"></div><div style="${style.join(';')}">${text}</div>`;
}

/** Draws an emulated screen, cell by cell, into a PNG. It needs Chromium and the Noto and DejaVu fonts. */
export function savePicture(screen: Emulator, path: string, background: Background, scale: number): void {
  const { cols, rows } = screen.terminal;
  const cells = Array.from({ length: rows * cols }, (_, i) =>
    cellHtml(screen, i % cols, Math.floor(i / cols), background),
  );
  const css =
    `body{margin:0;background:${BACKGROUNDS[background][1]}}` +
    `div{position:absolute;height:${CELL_HEIGHT}px;font:15px/${CELL_HEIGHT}px 'DejaVu Sans Mono',monospace;white-space:pre;text-align:center}`;
  writeFileSync(
    '../screen.html',
    `<!doctype html><meta charset="utf-8"><style>${css}</style>${cells.join('')}`,
  );
  const flags = [
    ...[
      '--headless',
      '--disable-gpu',
      '--hide-scrollbars',
      '--no-first-run',
      '--disable-quic',
      '--disable-sync',
    ],
    ...[
      '--disable-background-networking',
      '--disable-component-update',
      `--user-data-dir=${resolve('../chromium')}`,
    ],
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    `--force-device-scale-factor=${scale}`,
    `--window-size=${cols * CELL_WIDTH + 2 * MARGIN},${rows * CELL_HEIGHT + 2 * MARGIN}`,
    `--screenshot=${path}`,
  ];
  execFileSync(process.env.CHROMIUM ?? 'chromium', [...flags, pathToFileURL('../screen.html').href], {
    stdio: 'ignore',
  });
}

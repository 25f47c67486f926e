import { parseChoice } from '../../support/suggest.js';
import { TERMINAL_NAMES } from './names.js';

/** Where a terminal departs from adding up wcwidth over the code points. rules.ts applies these. */
export interface Rules {
  /** The last version of Unicode whose wide characters it knows. */
  readonly unicode: number;
  /** The cells of a wide character that is newer than that; 1 if not given. */
  readonly unknownCells?: number;
  /** It gives the Yijing hexagrams two cells, as glibc did before Unicode 16 agreed. */
  readonly wideHexagrams?: true;
  /** Whatever can take a skin tone is wide, even in text style. */
  readonly wideHands?: true;
  /** Which emoji sequences become one emoji: all, those whose parts it knows, or those with U+200D alone. */
  readonly joins?: 'all' | 'known' | 'joiner';
  /** The bytes that one of its cells can hold. What does not fit starts another. */
  readonly cellBytes?: number;
  /** What U+FE0F widens: any emoji, all but the digits, # and *, or only one that is joined to another. */
  readonly widens?: 'all' | 'symbols' | 'joined';
  /** U+FE0E narrows a wide emoji. */
  readonly narrows?: true;
  /** How it counts a syllable: spacing marks as nothing, its first letter alone, or two cells at most. */
  readonly syllables?: 'no-marks' | 'first' | 'two';
  /** Invisible format characters, U+200D among them, take a cell. */
  readonly showsFormat?: true;
}

export interface Terminal extends Rules {
  /** As `--terminal` takes it. */
  readonly name: string;
  readonly title: string;
  /** The version that was measured, and when. */
  readonly version: string;
  readonly date: string;
}

function terminal(name: string, title: string, version: string, date: string, rules: Rules): Terminal {
  return { name, title, version, date, ...rules };
}

/** A verdict names the first few of each opinion, so the best known come first. */
// prettier-ignore
export const TERMINALS: readonly Terminal[] = [
  terminal('kitty', 'kitty', '0.43.1', '2025-11', { unicode: 16, joins: 'all', widens: 'all', narrows: true, syllables: 'first' }),
  terminal('ghostty', 'Ghostty', '1.2.3', '2025-11', { unicode: 15, joins: 'all', widens: 'symbols', narrows: true, syllables: 'no-marks' }),
  terminal('iterm2', 'iTerm2', '3.6.5', '2025-11', { unicode: 16, joins: 'all', widens: 'symbols' }),
  terminal('windows-terminal', 'Windows Terminal', '1.23', '2025-11', { unicode: 16, joins: 'all', widens: 'all', syllables: 'two' }),
  terminal('vscode', 'VS Code', '1.105.1', '2025-11', { unicode: 12.1 }),
  terminal('terminal.app', 'Terminal.app', '2.15', '2025-11', { unicode: 16, showsFormat: true }),
  terminal('alacritty', 'Alacritty', '0.16.1', '2025-11', { unicode: 17 }),
  terminal('xterm', 'xterm', '390', '2025-11', { unicode: 15.1, wideHexagrams: true }),
  terminal('gnome-terminal', 'GNOME Terminal', '3.52', '2025-11', { unicode: 15 }),
  terminal('wezterm', 'WezTerm', '20251025', '2025-11', { unicode: 16, joins: 'all', widens: 'joined', syllables: 'no-marks' }),
  terminal('konsole', 'Konsole', '25.08.2', '2025-11', { unicode: 15, wideHexagrams: true, joins: 'all', widens: 'all' }),
  terminal('foot', 'foot', '1.25.0', '2025-11', { unicode: 16, joins: 'known', widens: 'all', narrows: true, syllables: 'no-marks' }),
  terminal('putty', 'PuTTY', '0.83', '2025-11', { unicode: 14 }),
  terminal('tmux', 'tmux', '3.4', '2025-11', { unicode: 15.1, wideHexagrams: true, wideHands: true, joins: 'all', cellBytes: 21, widens: 'all' }),
  terminal('tmux-3.3', 'tmux', '3.3a', '2026-12', { unicode: 14, unknownCells: 0, wideHexagrams: true, joins: 'joiner' }),
  terminal('screen', 'screen', '4.09.01', '2025-11', { unicode: 15.1, wideHexagrams: true }),
  terminal('st', 'st', '0.9', '2025-11', { unicode: 15.1, wideHexagrams: true }),
];

const ALIASES: Readonly<Record<string, string>> = {
  'apple-terminal': 'terminal.app',
  gnome: 'gnome-terminal',
  iterm: 'iterm2',
  'iterm.app': 'iterm2',
  'tmux-3.3a': 'tmux-3.3',
  'tmux-3.4': 'tmux',
  'vs-code': 'vscode',
  vte: 'gnome-terminal',
  wt: 'windows-terminal',
  'xterm.js': 'vscode',
};

/** The terminal of a name, which may also be written as its title, or as it is in `$TERM_PROGRAM`. */
export function terminalNamed(typed: string): Terminal {
  const spelling = typed.toLowerCase().replace(/[ _]/g, '-');
  const name = Object.hasOwn(ALIASES, spelling) ? ALIASES[spelling] : spelling;
  return TERMINALS[TERMINAL_NAMES.indexOf(parseChoice('terminal', name, TERMINAL_NAMES))];
}

/** `kitty 0.43.1`. */
export function titleWithVersion({ title, version }: Terminal): string {
  return `${title} ${version}`;
}

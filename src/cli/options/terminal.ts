import { TERMINAL_NAMES } from '../../text/terminals/names.js';

export const TERMINAL = {
  flags: '--terminal NAME',
  help: 'count cells as that terminal does: kitty, vscode, tmux and others',
  suggestions: TERMINAL_NAMES,
} as const;

export const TERMINAL_NOTE = `The terminals are ${TERMINAL_NAMES.join(', ')}.`;

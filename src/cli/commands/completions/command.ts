import { defineCommand } from '../../definition.js';

export const SHELLS = ['bash', 'zsh', 'fish'] as const;

export const completions = defineCommand({
  name: 'completions',
  group: 'other',
  operands: 'SHELL',
  suggestions: SHELLS,
  summary: 'print completions for bash, zsh or fish',
  options: [],
  examples: [
    ['source <(hexv completions bash)', 'in ~/.bashrc; the same with zsh in ~/.zshrc, after compinit'],
    ['hexv completions fish | source', 'in config.fish'],
  ],
  load: () => import('./run.js'),
});

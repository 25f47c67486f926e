import { defineCommand } from '../../definition.js';

export const man = defineCommand({
  name: 'man',
  group: 'other',
  operands: '',
  summary: 'print the man page',
  options: [],
  examples: [
    ['hexv man | man -l -', 'read it'],
    ['hexv man > ~/.local/share/man/man1/hexv.1', 'install it'],
  ],
  load: () => import('./run.js'),
});

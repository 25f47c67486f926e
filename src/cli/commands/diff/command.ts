import { defineCommand, type OptionsOf } from '../../definition.js';
import { IMAGE_AND_FORCE, JSON_LINES } from '../../options/shared.js';

const OPTIONS = [
  { flags: '--aligned', help: 'compare equal offsets only, as cmp -l does' },
  { flags: '--patch', help: 'print a script for hexv patch --script' },
  {
    flags: '--format FORMAT',
    help: 'write a patch for ROM patchers: ips or bps',
    choices: ['ips', 'bps'],
    conflicts: ['patch', 'json', 'aligned', 'image', 'base', 'family'],
  },
  { flags: '-o, --output FILE', help: 'with --format, write the patch there' },
  ...IMAGE_AND_FORCE,
  JSON_LINES,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const diff = defineCommand({
  name: 'diff',
  group: 'search',
  operands: 'A B',
  summary: 'print the ranges in which two files differ',
  notes: [
    'Each line has the range in A, the range in B, and their bytes. After an insertion or a deletion it looks up to 8 MiB ahead to get back in step. The exit status is 1 if the files differ.',
  ],
  options: OPTIONS,
  examples: [
    ['hexv diff old.bin new.bin', 'what changed?'],
    ['hexv diff --aligned old.rom new.rom', 'every byte that was overwritten'],
    ['hexv diff --patch old.bin new.bin > fix.hexv', 'a patch that can be reviewed and reversed'],
    ['hexv diff --format bps old.sfc new.sfc -o hack.bps', 'a patch for Flips and emulators'],
  ],
  load: () => import('./run.js'),
});

import { defineCommand, type OptionsOf } from '../../definition.js';
import { ARCH } from '../../options/architecture.js';
import { COLOR, IMAGE, INPUT, JSON_LINES } from '../../options/shared.js';

const OPTIONS = [
  ...INPUT,
  { flags: '-m, --max-count COUNT', help: 'stop after COUNT instructions' },
  { flags: '--function NAME', help: 'only the symbol of this name', conflicts: ['skip', 'length'] },
  { flags: '--symbols', help: 'list the symbols instead', conflicts: ['skip', 'length', 'function'] },
  ARCH,
  ...IMAGE,
  JSON_LINES,
  COLOR,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const disasm = defineCommand({
  name: 'disasm',
  group: 'structure',
  operands: '[FILE]',
  summary: 'print machine code as instructions',
  notes: [
    'An ELF, PE or Mach-O file is read as an image, from its entry point to the end of its code; -s takes an address or @SYMBOL. Other bytes need --arch.',
  ],
  options: OPTIONS,
  examples: [
    ['hexv disasm app --function main', 'one function of a program'],
    ['hexv disasm boot.img --arch x86-16 --base 0x7c00 -l 64', 'raw bytes, at their addresses'],
    ['hexv disasm firmware.hex --image --arch cortex-m -m 20', 'the code in a firmware file'],
  ],
  load: () => import('./run.js'),
});

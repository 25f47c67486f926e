import { defineCommand, type OptionsOf } from '../../definition.js';
import { COLOR, IMAGE_AND_FORCE, INPUT, JSON_LINES } from '../../options/shared.js';

const OPTIONS = [
  { flags: '--template NAME', help: 'a template by name, or a .ksy file (default: detected)' },
  { flags: '--list', help: 'list the templates' },
  ...INPUT,
  { flags: '--at OFFSET', help: 'only the fields that hold this byte' },
  { flags: '--depth N', help: 'only N levels of fields' },
  { flags: '--raw', help: "print the field's bytes" },
  { flags: '--check', help: 'print only the problems; exit 1 if there is any' },
  {
    flags: '--set PATH=VALUE',
    help: 'change a field, and the lengths and checksums that depend on it; may be repeated',
    repeats: true,
  },
  { flags: '--repair', help: 'make every checksum right; exit 1 if a problem remains' },
  { flags: '-n, --dry-run', help: 'with --set or --repair, print the changes but write nothing' },
  {
    flags: '-o, --output FILE',
    help: 'with --set or --repair, write the result there (- for standard output)',
  },
  JSON_LINES,
  COLOR,
  ...IMAGE_AND_FORCE,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const struct = defineCommand({
  name: 'struct',
  group: 'structure',
  operands: '[FILE] [EXPRESSION]',
  summary: "show a file's fields, check them or change one",
  notes: [
    "EXPRESSION is in Kaitai Struct's language, from the root, such as chunks[0].body.width or 'chunks.size > 3'. A single value is printed alone on a line.",
    `VALUE is a number, an enum's name, flags joined by |, '"text"', BYTES, or a time or an address as the tree shows it. If any change is refused, none is made.`,
    'Your own .ksy templates are found in ~/.config/hexv/templates and the folders of HEXV_TEMPLATES.',
  ],
  options: OPTIONS,
  examples: [
    ['hexv struct a.png', 'the tree: offset, length, name and value'],
    ['hexv struct a.png chunks[0].body.width', 'one value'],
    ['hexv struct --check a.zip', 'bad checksums and other damage'],
    ['hexv struct a.png --set chunks[1].body.text=Hello', 'change a field; its length and CRC follow'],
    ['hexv struct --repair a.pcap -o fixed.pcap', 'write a copy with every checksum right'],
  ],
  load: () => import('./run.js'),
});

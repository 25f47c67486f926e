import { FORMATS } from '../../../formats/names.js';
import { defineCommand, type OptionsOf } from '../../definition.js';
import { IMAGE_AND_FORCE, INPUT, SPELLING } from '../../options/shared.js';

const OPTIONS = [
  ...INPUT,
  ...SPELLING,
  { flags: '--only RANGE', help: 'convert this range and pass the rest through, adding no newline' },
  ...IMAGE_AND_FORCE,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const encode = defineCommand({
  name: 'encode',
  group: 'convert',
  operands: 'FORMAT [FILE]',
  suggestions: FORMATS,
  summary: 'turn bytes into hex, escapes, base64 or a literal',
  notes: [`FORMAT is ${FORMATS.join(', ')}.`],
  options: OPTIONS,
  examples: [
    ["hexv encode hex --sep ' ' -t Hello", 'a string as hex'],
    ['hexv encode c --wrap 72 data.bin', 'a C string literal'],
    ['hexv encode escape --only 4:5 notes.txt', 'escape only a part'],
  ],
  load: () => import('./run.js'),
});

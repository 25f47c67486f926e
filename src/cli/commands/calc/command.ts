import { defineCommand, type OptionsOf } from '../../definition.js';
import { JSON_LINES } from '../../options/shared.js';

const OPTIONS = [JSON_LINES] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const calc = defineCommand({
  name: 'calc',
  group: 'other',
  operands: 'EXPRESSION...',
  summary: 'print a number in decimal, hex, octal and binary',
  notes: ['The operators are + - * / << >> & | ^ and brackets, on whole numbers of any size.'],
  options: OPTIONS,
  examples: [["hexv calc '0x10000 * 0x22 + 4k'", 'work out an offset']],
  load: () => import('./run.js'),
});

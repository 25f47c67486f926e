import { defineCommand, type OptionsOf } from '../../definition.js';
import { COLOR, ENCODING, IMAGE, INPUT, JSON_LINES, PATTERN_NOTE } from '../../options/shared.js';

const OPTIONS = [
  ...INPUT,
  { flags: '-c, --count', help: 'print only the number of matches' },
  { flags: '-m, --max-count COUNT', help: 'stop after COUNT matches in a file' },
  { flags: '-C, --context COUNT', help: 'show COUNT bytes on either side' },
  { flags: '--overlap', help: 'count matches that overlap' },
  ...IMAGE,
  ENCODING,
  JSON_LINES,
  COLOR,
] as const;

export type Options = OptionsOf<typeof OPTIONS>;

export const find = defineCommand({
  name: 'find',
  group: 'search',
  operands: 'PATTERN [FILE]...',
  summary: 'print the offset of each match of a pattern',
  notes: [PATTERN_NOTE],
  options: OPTIONS,
  examples: [
    ["hexv find '50 4b 0? 0?' disk.img", 'hex, with wildcards'],
    [`hexv find -C 8 '"password"i' app.bin`, 'text in any case, with what is around it'],
    ["hexv find '/v\\d+\\.\\d+/' app.bin", 'a regular expression'],
  ],
  load: () => import('./run.js'),
});

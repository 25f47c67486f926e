import { evaluate } from '../../../notation/number.js';
import { writeAll } from '../../io/output.js';
import type { Options } from './command.js';

export function run(words: string[], options: Options): number {
  const value = evaluate(words.join(' '));
  const [sign, size] = value < 0n ? ['-', -value] : ['', value];
  const forms = {
    decimal: `${value}`,
    hex: `${sign}0x${size.toString(16)}`,
    octal: `${sign}0o${size.toString(8)}`,
    binary: `${sign}0b${size.toString(2)}`,
  };
  writeAll(1, `${options.json ? JSON.stringify(forms) : Object.values(forms).join(' ')}\n`);
  return 0;
}

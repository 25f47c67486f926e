import type { XxdLayout } from '../../../formats/dump/row-template.js';
import { parseColumns } from '../../../grid/layout.js';
import { evaluate, parseCount } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import type { Options } from './command.js';

export type DumpOptions = Options;

const LAYOUT = [
  'columns',
  'group',
  'upper',
  'bits',
  'littleEndian',
  'decimal',
  'offset',
  'autoskip',
  'ebcdic',
] as const;
const MARKS = ['highlight', 'find', 'encoding', 'ambiguous'] as const;

/** A flag that would do nothing is refused, so that nobody counts on it. */
export function checkFlags(options: DumpOptions): void {
  const { style, plain, include, revert } = options;
  const refuse = (mode: string, flags: readonly (keyof DumpOptions)[]): void => {
    const flag = flags.find((name) => options[name] !== undefined);
    if (flag)
      throw new HexvError(
        `--${flag.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} does not go with ${mode}`,
      );
  };
  // xxd itself lets these pass.
  if (options.capitalize && !include && style !== 'xxd')
    throw new HexvError('-C needs -i; for what hexdump -C prints, use --style hexdump');
  if (options.ebcdic && style !== 'xxd') refuse('-E', ['encoding', 'plain', 'include']);
  if (options.name !== undefined && !include) throw new HexvError('--name needs -i');
  if (options.rebase && !revert) throw new HexvError('--rebase needs -r');
  if (plain || include) refuse(plain ? '-p' : '-i', ['rebase', 'littleEndian']);
  if (options.bits) refuse('-b', ['littleEndian', 'plain', 'include']);
  if (plain) refuse('-p', ['include']);
  if (revert) return refuse('-r', ['length', 'offset', ...MARKS]);
  if (style === 'hexdump' || style === 'od') refuse(`--style ${style}`, [...LAYOUT, 'plain', 'include']);
  if (plain || include || (style && style !== 'hexv'))
    refuse(plain ? '-p' : include ? '-i' : `--style ${style}`, MARKS);
}

/** The offset shown for the first byte. `-o` may take back as much as `-s` has added. */
export function firstOffset({ start }: { readonly start: number }, { offset = '0' }: DumpOptions): number {
  if (!/^\+?-/.test(offset)) return start + parseCount(offset);
  const first = start + Number(evaluate(offset));
  if (first < 0) throw new HexvError(`-o ${offset} would make the first offset negative`);
  return first;
}

/** As in xxd, 0 columns means the usual number, and a group of 0 means a whole row. */
export function layoutOf(options: DumpOptions, usualGroup: number): XxdLayout {
  const { bits, littleEndian, upper, ebcdic } = options;
  const columns =
    parseCount(options.columns ?? '0') === 0 ? (bits ? 6 : 16) : parseColumns(options.columns as string);
  const given =
    options.group === undefined ? (littleEndian ? 4 : bits ? 1 : usualGroup) : parseCount(options.group);
  const group = given === 0 || given > columns ? columns : given;
  if (littleEndian && (!Number.isInteger(Math.log2(group)) || columns % group !== 0))
    throw new HexvError('with -e, a group must be a power of two, and a row a whole number of groups');
  return { columns, group, upper, ebcdic, bits, littleEndian, offsetBase: options.decimal ? 10 : 16 };
}

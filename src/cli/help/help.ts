import { wrapWords } from '../../support/wrap.js';
import { GROUPS, type CommandDefinition, type OptionDefinition } from '../definition.js';
import { COMMANDS, EDITOR } from '../commands/index.js';

const WIDTH = 79;

export const NOTATION_NOTES = [
  'An OFFSET or LENGTH is 4096, 0x1000, 4k, end-16, 50% or a sum of such. A RANGE is START..END or START:LENGTH.',
  'Exit status: 0 done, 1 the answer is no, 2 error.',
];

function wrapped(text: string, indent: number): string {
  return wrapWords(text, WIDTH - indent).join(`\n${' '.repeat(indent)}`);
}

type Row = readonly [term: string, meaning: string];

const widthOf = (rows: readonly Row[]): number => Math.max(...rows.map(([term]) => term.length)) + 2;

function table(title: string, rows: readonly Row[], width = widthOf(rows)): string {
  return [
    `${title}:`,
    ...rows.map(([left, right]) => `  ${left.padEnd(width)}${wrapped(right, width + 2)}`),
  ].join('\n');
}

export function usageOf({ name, operands }: CommandDefinition): string {
  return ['hexv', name, '[OPTIONS]', operands].filter(Boolean).join(' ');
}

export function sentenceOf({ summary }: CommandDefinition): string {
  return `${summary[0].toUpperCase()}${summary.slice(1)}.`;
}

/** A command's own options, and those that all have. */
export function optionsOf(command: CommandDefinition): OptionDefinition[] {
  const version = command === EDITOR ? [{ flags: '-V, --version', help: 'show the version' }] : [];
  return [...command.options, { flags: '-h, --help', help: 'show this help' }, ...version];
}

function commandTables(): string[] {
  const rowOf = ({ name, summary }: CommandDefinition): Row => [name, summary];
  const width = widthOf(COMMANDS.map(rowOf));
  const tables = Object.entries(GROUPS).flatMap(([key, title]) => {
    const rows = COMMANDS.filter(({ group }) => group === key).map(rowOf);
    return rows.length > 0 ? [table(title, rows, width)] : [];
  });
  return ['Each command below has its own --help.', ...tables];
}

export function helpFor(command: CommandDefinition): string {
  const isEditor = command === EDITOR;
  const options = optionsOf(command).map(({ flags, help }): [string, string] => [
    flags.startsWith('--') ? `    ${flags}` : flags,
    help,
  ]);
  const sections = [
    `Usage: ${usageOf(command)}${isEditor ? '\n       hexv COMMAND [OPTIONS] ...' : ''}`,
    wrapped(sentenceOf(command), 0),
    ...(command.notes ?? []).map((note) => wrapped(note, 0)),
    table('Options', options),
    ...(isEditor ? commandTables() : []),
    ['Examples:', ...command.examples.map(([line, meaning]) => `  # ${meaning}\n  ${line}`)].join('\n'),
    NOTATION_NOTES.map((note) => wrapped(note, 0)).join('\n'),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

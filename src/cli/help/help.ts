import { wrapWords } from '../../support/wrap.js';
import type { CommandDefinition, OptionDefinition } from '../definition.js';
import { COMMANDS, EDITOR } from '../commands/index.js';

const WIDTH = 79;

export const NOTATION_NOTES = [
  'An OFFSET or LENGTH is 4096, 0x1000, 4k, end-16, 50% or a sum of such. A RANGE is START..END or START:LENGTH.',
  'Exit status: 0 done, 1 the answer is no, 2 error.',
];

function wrapped(text: string, indent: number): string {
  return wrapWords(text, WIDTH - indent).join(`\n${' '.repeat(indent)}`);
}

function table(title: string, rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length)) + 2;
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
    isEditor &&
      table(
        'Commands (each has its own --help)',
        COMMANDS.map(({ name, summary }) => [name, summary]),
      ),
    ['Examples:', ...command.examples.map(([line, meaning]) => `  # ${meaning}\n  ${line}`)].join('\n'),
    NOTATION_NOTES.map((note) => wrapped(note, 0)).join('\n'),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

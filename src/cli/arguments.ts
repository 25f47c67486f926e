import type { Option } from 'commander';
import { HexvError } from '../support/errors.js';
import { loadPackage } from '../support/packages.js';
import { hasRawBytes } from '../support/raw-names.js';
import { didYouMean } from '../support/suggest.js';
import { flagsOf, type CommandDefinition, type OptionDefinition } from './definition.js';
import { optionsOf } from './help/help.js';

/** Put before `-0x10` and the like, which commander would take for flags. No argument can hold a NUL. */
const NUMBER_PREFIX = '\0';

/** The words that stand for a path in the help. */
const PATH_PLACEHOLDER = /\b(?:FILE|PATH|FOLDER|OUT|OTHER|OLD|NEW|PATCH|TEMPLATE|A|B)\b/;

function withoutPrefix(value: string): string {
  return value.replace(NUMBER_PREFIX, '');
}

function optionFrom(definition: OptionDefinition): Option {
  const { short, long, value } = flagsOf(definition);
  const option = new (loadPackage('commander').Option)(
    `${short ? `-${short}, ` : ''}--${long}${value ? ` <${value}>` : ''}`,
  );
  if (definition.conflicts) option.conflicts([...definition.conflicts]);
  if (!value) return definition.toggles ? option.argParser((_, isOn?: boolean) => !isOn) : option;
  return option.argParser((given: string, earlier: string[] | string | undefined) => {
    const { choices, repeats } = definition;
    const text = withoutPrefix(given);
    checkEncoding(text, value);
    if (choices && !choices.includes(text)) {
      throw new HexvError(`--${long} takes ${choices.join(', ')}, not "${text}"${didYouMean(text, choices)}`);
    }
    return repeats ? [...(earlier ?? []), text] : text;
  });
}

/** Only a path may hold bytes that are not UTF-8. In text they would be written, or searched for, as U+FFFD. */
function checkEncoding(text: string, placeholder: string): void {
  if (!hasRawBytes(text) || PATH_PLACEHOLDER.test(placeholder)) return;
  throw new HexvError(`the argument "${text}" is not UTF-8, so Node cannot take it`, {
    details: ['Give such bytes as hex or on standard input.'],
  });
}

function checkedOperands(definition: CommandDefinition, operands: readonly string[]): string[] {
  // The last placeholder stands for all the operands after it.
  const placeholders = definition.operands.split(' ');
  operands.forEach((text, index) =>
    checkEncoding(text, placeholders[Math.min(index, placeholders.length - 1)]),
  );
  return [...operands];
}

/** Splits a command line into operands and options. */
export function parseArguments(
  definition: CommandDefinition,
  args: readonly string[],
): { operands: string[]; options: Record<string, unknown> } {
  if (!args.some((arg) => /^-./.test(arg)))
    return { operands: checkedOperands(definition, args), options: {} };
  const { Command, CommanderError } = loadPackage('commander');
  const parser = new Command()
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .helpOption(false)
    .allowExcessArguments();
  for (const option of optionsOf(definition)) parser.addOption(optionFrom(option));
  try {
    parser.parse(
      (definition.respell?.(args) ?? args).map((arg) => (/^-[\d(]/.test(arg) ? NUMBER_PREFIX + arg : arg)),
      { from: 'user' },
    );
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new HexvError(error.message.replace(/^error: /, '').replace(/\n\(Did (.*)\)$/, '; did $1'));
  }
  return { operands: checkedOperands(definition, parser.args.map(withoutPrefix)), options: parser.opts() };
}

import type { Option } from 'commander';
import { isUtf8 } from 'node:buffer';
import { ignoreErrors, HexvError } from '../support/errors.js';
import { readFileSync } from '../support/fs.js';
import { loadPackage } from '../support/packages.js';
import { didYouMean } from '../support/suggest.js';
import { flagsOf, type CommandDefinition, type OptionDefinition } from './definition.js';
import { optionsOf } from './help/help.js';

/** Put before `-0x10` and the like, which commander would take for flags. No argument can hold a NUL. */
const SHIELD = '\0';

function unshielded(value: string): string {
  return value.replace(SHIELD, '');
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
    const text = unshielded(given);
    if (choices && !choices.includes(text)) {
      throw new HexvError(`--${long} takes ${choices.join(', ')}, not "${text}"${didYouMean(text, choices)}`);
    }
    return repeats ? [...(earlier ?? []), text] : text;
  });
}

/** Node turns bytes that are not UTF-8 into U+FFFD, which would then be written, or searched for, in their place. */
function checkEncoding(args: readonly string[]): void {
  const damaged = args.find((arg) => arg.includes('\ufffd'));
  if (damaged === undefined || ignoreErrors(() => isUtf8(readFileSync('/proc/self/cmdline')))) return;
  throw new HexvError(`the argument "${damaged}" is not UTF-8, so Node cannot take it`, {
    details: ['Give such bytes as hex or on standard input; hexv < FILE reads a file of any name.'],
  });
}

/** Splits a command line into operands and options. */
export function parseArguments(
  definition: CommandDefinition,
  args: readonly string[],
): { operands: string[]; options: Record<string, unknown> } {
  checkEncoding(args);
  if (!args.some((arg) => /^-./.test(arg))) return { operands: [...args], options: {} };
  const { Command, CommanderError } = loadPackage('commander');
  const parser = new Command()
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .helpOption(false)
    .allowExcessArguments();
  for (const option of optionsOf(definition)) parser.addOption(optionFrom(option));
  try {
    parser.parse(
      args.map((arg) => (/^-[\d(]/.test(arg) ? SHIELD + arg : arg)),
      { from: 'user' },
    );
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new HexvError(error.message.replace(/^error: /, '').replace(/\n\(Did (.*)\)$/, '; did $1'));
  }
  return { operands: parser.args.map(unshielded), options: parser.opts() };
}

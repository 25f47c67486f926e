import { HexvError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { ask, showList, type ListItem, type Question } from '../overlay.js';
import type { EditorState, Outcome } from '../state.js';
import type { Command, CommandGroup } from './command.js';
import { editing } from './editing.js';
import { files } from './file.js';
import { goTo, moving } from './move.js';
import { text } from './text.js';

const general: CommandGroup = {
  title: 'General',
  commands: [
    {
      name: 'help',
      keys: ['?', 'F1'],
      help: 'show this help',
      run: (state) => showList(state, 'Help', helpItems(state)),
    },
    {
      name: 'command',
      keys: [':'],
      help: 'type a command; Tab completes, Up recalls',
      run: (state) => ask(state, commandLine),
    },
    {
      name: 'redraw',
      keys: ['Ctrl-L'],
      help: 'redraw the screen',
      worksAnywhere: true,
      run:
        () =>
        ({ host }) =>
          host.redraw(),
    },
    {
      name: 'suspend',
      keys: ['Ctrl-Z'],
      help: 'suspend; fg resumes',
      worksAnywhere: true,
      run:
        () =>
        ({ host }) =>
          host.suspend(),
    },
  ],
};

export const COMMAND_GROUPS: readonly CommandGroup[] = [moving, editing, files, text, general];

const COMMANDS = COMMAND_GROUPS.flatMap((group) => group.commands);
const BY_NAME = new Map(
  COMMANDS.flatMap((command) => [command.name, ...(command.aliases ?? [])].map((name) => [name, command])),
);
const BY_KEY = new Map(COMMANDS.flatMap((command) => (command.keys ?? []).map((key) => [key, command])));

export function commandNamed(name: string): Command {
  const command = BY_NAME.get(name);
  if (!command)
    throw new HexvError(
      `unknown command "${name}"${didYouMean(name, [...BY_NAME.keys()]) || '; ? lists them'}`,
    );
  return command;
}

export function commandForKey(_: EditorState, key: string): Command | undefined {
  return BY_KEY.get(key);
}

/** The keys that run a command now. */
export function keysFor(_: EditorState, command: Command): readonly string[] {
  return command.keys ?? [];
}

/** `:w [FILE]`. */
export function usageOf({ name, argument }: Command): string {
  return argument ? `:${name} ${argument}` : `:${name}`;
}

function helpItems(state: EditorState): ListItem[] {
  return COMMAND_GROUPS.flatMap(({ title, commands }, index) => [
    ...(index > 0 ? [{ text: '' }] : []),
    { text: title },
    ...commands.map((command) => {
      const keys = keysFor(state, command);
      const usage = keys.length === 0 || command.argument ? [usageOf(command)] : [];
      return { label: [...keys, ...usage].join('  '), text: command.help };
    }),
  ]);
}

/** `1a40` is no number, but the goto prompt has the better thing to say about it. */
function isOffset(line: string): boolean {
  return /^([\d.(+-]|end\b)/.test(line) || (/^[\da-f]{2,}$/i.test(line) && !BY_NAME.has(line));
}

function splitLine(line: string): { name: string; argument: string } {
  const [name] = line.split(/\s/, 1);
  return { name, argument: line.slice(name.length).trimStart() };
}

export function runLine(state: EditorState, typed: string): Outcome {
  const line = typed.trim();
  if (line === '') return state;
  if (isOffset(line)) return goTo.submit(state, line);
  const { name, argument } = splitLine(line);
  const command = commandNamed(name);
  const isMissing = argument === '' && command.argument && !command.argument.startsWith('[');
  if (isMissing || (argument !== '' && !command.argument))
    throw new HexvError(`usage: ${usageOf(command)} (${command.help})`);
  return command.run(state, argument);
}

const commandLine: Question = {
  label: ':',
  placeholder: 'a command or an offset',
  submit: runLine,
  complete(state, typed) {
    const { name, argument } = splitLine(typed.trimStart());
    if (name !== typed.trimStart())
      return (
        BY_NAME.get(name)
          ?.complete?.(state, argument)
          .map((rest) => `${name} ${rest}`) ?? []
      );
    const commands = COMMANDS.filter((command) => command.name.startsWith(name));
    return commands.map((command) => command.name + (command.argument ? ' ' : '')).sort();
  },
  read(state, typed) {
    const line = typed.trim();
    const { name } = splitLine(line);
    const command = BY_NAME.get(name);
    if (command) return `${usageOf(command)}  ${command.help}`;
    const candidates = COMMANDS.map((candidate) => candidate.name).filter((candidate) =>
      candidate.startsWith(name),
    );
    if (candidates.length > 0) return candidates.sort().join('  ');
    return isOffset(line) ? (goTo.read?.(state, line) ?? '') : commandNamed(name).help;
  },
};

import { HexvError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { wrapWords } from '../../support/wrap.js';
import { keyNamed } from '../input.js';
import { ask, showList, type ListItem, type Question } from '../overlay.js';
import type { Settings } from '../settings.js';
import type { EditorState, Outcome } from '../state.js';
import type { Command, CommandGroup } from './command.js';
import { comparing } from './compare.js';
import { editing } from './editing.js';
import { exploring } from './explore.js';
import { files } from './file.js';
import { highlighting } from './highlight.js';
import { goTo, moving } from './move.js';
import { searching } from './search.js';
import { selecting } from './select.js';
import { set } from './settings.js';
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
    set,
    {
      name: 'bind',
      argument: 'KEY COMMAND',
      help: 'make KEY run COMMAND, or with none, nothing',
      run: (state, argument) => ({ ...state, settings: withBinding(state.settings, argument) }),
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

export const COMMAND_GROUPS: readonly CommandGroup[] = [
  moving,
  editing,
  files,
  searching,
  selecting,
  highlighting,
  text,
  exploring,
  comparing,
  general,
];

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

/** A command, and the argument that it is to run with. */
interface Call {
  readonly command: Command;
  readonly argument: string;
}

function callFor(line: string): Call {
  if (isOffset(line)) return { command: commandNamed('goto'), argument: line };
  const { name, argument } = splitLine(line);
  const command = commandNamed(name);
  const isMissing = argument === '' && command.argument && !command.argument.startsWith('[');
  if (isMissing || (argument !== '' && !command.argument))
    throw new HexvError(`usage: ${usageOf(command)} (${command.help})`);
  return { command, argument };
}

/** Takes `KEY COMMAND` or `KEY none`. */
export function withBinding(settings: Settings, text: string): Settings {
  const { name, argument } = splitLine(text.trim());
  const key = keyNamed(name);
  const line = argument.replace(/^=?\s*:?/, '');
  if (line === '') throw new HexvError(`give a command for ${key}, or none`);
  if (key === ':' || key === 'Esc')
    throw new HexvError(`${key} cannot be bound, so that there is always a way out`);
  if (line !== 'none') callFor(line);
  return { ...settings, bindings: new Map(settings.bindings).set(key, line === 'none' ? '' : line) };
}

export function callForKey({ settings }: EditorState, key: string): Call | undefined {
  const line = settings.bindings.get(key);
  if (line !== undefined) return line === '' ? undefined : callFor(line);
  const command = BY_KEY.get(key);
  return command && { command, argument: '' };
}

/** The keys that run a command now. */
export function keysFor({ settings: { bindings } }: EditorState, command: Command): readonly string[] {
  const bound = [...bindings].filter(([, line]) => BY_NAME.get(line) === command).map(([key]) => key);
  return [...bound, ...(command.keys ?? []).filter((key) => !bindings.has(key))];
}

/** `:w [FILE]`. */
export function usageOf({ name, argument }: Command): string {
  return argument ? `:${name} ${argument}` : `:${name}`;
}

const HELP_LABEL_WIDTH = 22;

function helpItems(state: EditorState): ListItem[] {
  const room = Math.max(10, state.display.columns - HELP_LABEL_WIDTH - 6);
  const rowsFor = (command: Command): ListItem[] => {
    const keys = keysFor(state, command);
    const label = [...keys, ...(keys.length === 0 || command.argument ? [usageOf(command)] : [])].join('  ');
    const lines = [...(label.length > HELP_LABEL_WIDTH ? [''] : []), ...wrapWords(command.help, room)];
    return lines.map((text, index) => ({ label: index === 0 ? label : '', text }));
  };
  return COMMAND_GROUPS.flatMap(({ title, commands }, index) => [
    ...(index > 0 ? [{ text: '' }] : []),
    { text: title },
    ...commands.flatMap(rowsFor),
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

function runLine(state: EditorState, typed: string): Outcome {
  if (typed.trim() === '') return state;
  const { command, argument } = callFor(typed.trim());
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

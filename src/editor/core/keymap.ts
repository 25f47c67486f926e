// From a key or a typed line to the command that it runs, with the user's bindings taken into account.
import { HexvError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { usageOf, type Call, type Command } from './command.js';
import { keyNamed } from './input.js';
import { keysOf, type Registry } from './registry.js';
import type { Settings } from './settings.js';
import type { EditorState } from './state.js';

export function commandNamed({ commandsByName }: Registry, name: string): Command {
  const command = commandsByName.get(name);
  if (command) return command;
  const suggestion = didYouMean(name, [...commandsByName.keys()]);
  throw new HexvError(`unknown command "${name}"${suggestion || '; ? lists them'}`);
}

export function splitLine(line: string): { name: string; argument: string } {
  const [name] = line.split(/\s/, 1);
  return { name, argument: line.slice(name.length).trimStart() };
}

/** Whether a line at the `:` prompt is an offset to go to. */
export function isOffsetLine({ commandsByName }: Registry, line: string): boolean {
  return /^([\d.(+@-]|end\b)/.test(line) || (/^[\da-f]{2,}:?$/i.test(line) && !commandsByName.has(line));
}

export function callForLine(registry: Registry, line: string): Call {
  if (isOffsetLine(registry, line)) return { command: commandNamed(registry, 'goto'), argument: line };
  const { name, argument } = splitLine(line);
  const command = commandNamed(registry, name);
  const isMissing = argument === '' && command.argument && !command.argument.startsWith('[');
  if (isMissing || (argument !== '' && !command.argument))
    throw new HexvError(`usage: ${usageOf(command)} (${command.help})`);
  return { command, argument };
}

/** Takes `KEY COMMAND` or `KEY none`. */
export function withBinding(registry: Registry, settings: Settings, text: string): Settings {
  const { name, argument } = splitLine(text.trim());
  const key = keyNamed(name);
  const line = argument.replace(/^=?\s*:?/, '');
  if (line === '') throw new HexvError(`give a command for ${key}, or none`);
  if (key === ':' || key === 'Esc')
    throw new HexvError(`${key} cannot be bound, so that there is always a way out`);
  if (line !== 'none') callForLine(registry, line);
  return { ...settings, bindings: new Map(settings.bindings).set(key, line === 'none' ? '' : line) };
}

/** What a key runs while the grid has the focus. */
export function callForKey({ registry, settings }: EditorState, key: string): Call | undefined {
  const line = settings.bindings.get(key);
  if (line !== undefined) return line === '' ? undefined : callForLine(registry, line);
  const command = registry.keys.get(key);
  return command && { command, argument: '' };
}

/** The keys that run a command now. */
export function keysFor(
  { registry, settings: { bindings } }: EditorState,
  command: Command,
): readonly string[] {
  const bound = [...bindings].filter(([, line]) => registry.commandsByName.get(line) === command);
  return [...bound.map(([key]) => key), ...keysOf(command).filter((key) => !bindings.has(key))];
}

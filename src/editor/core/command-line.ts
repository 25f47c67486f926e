import { usageOf } from './command.js';
import { callForLine, commandNamed, isOffsetLine, splitLine } from './keymap.js';
import { describeTypedOffset } from './offsets.js';
import type { PromptSpec } from './overlay.js';
import { runCall } from './run-call.js';

/** The `:` prompt. */
export const commandLine: PromptSpec = {
  label: ':',
  placeholder: 'a command or an offset',
  submit: (state, typed) =>
    typed.trim() === '' ? state : runCall(callForLine(state.registry, typed.trim())),
  complete(state, typed) {
    const { commands, commandsByName } = state.registry;
    const { name, argument } = splitLine(typed.trimStart());
    if (name !== typed.trimStart()) {
      const endings = commandsByName.get(name)?.complete?.(state, argument) ?? [];
      return endings.map((ending) => `${name} ${ending}`);
    }
    if (isOffsetLine(state.registry, name)) return commandsByName.get('goto')?.complete?.(state, name) ?? [];
    return commands
      .filter((command) => command.name.startsWith(name))
      .map((command) => command.name + (command.argument ? ' ' : ''))
      .sort();
  },
  preview(state, typed) {
    const { registry } = state;
    const line = typed.trim();
    const { name } = splitLine(line);
    const command = registry.commandsByName.get(name);
    if (command) return `${usageOf(command)}  ${command.help}`;
    const names = registry.commands.map((other) => other.name).filter((other) => other.startsWith(name));
    if (names.length > 0) return names.sort().join('  ');
    return isOffsetLine(registry, line)
      ? describeTypedOffset(state, line)
      : commandNamed(registry, name).help;
  },
};

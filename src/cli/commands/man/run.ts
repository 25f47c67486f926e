import manifest from '../../../../package.json' with { type: 'json' };
import { usageOf as usageOfKey } from '../../../editor/core/command.js';
import { keyLabel } from '../../../editor/core/input.js';
import { keysOf } from '../../../editor/core/registry.js';
import { REGISTRY } from '../../../editor/features/index.js';
import type { CommandDefinition } from '../../definition.js';
import { COMMANDS, EDITOR } from '../index.js';
import { NOTATION_NOTES, optionsOf, sentenceOf, usageOf } from '../../help/help.js';
import { writeAll } from '../../io/output.js';

const SPELLINGS: Record<string, string> = {
  '\\': '\\e',
  '-': '\\-',
  "'": '\\(aq',
  '"': '\\(dq',
  '^': '\\(ha',
};

function roff(text: string): string {
  const spelled = (character: string): string =>
    SPELLINGS[character] ?? `\\[u${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`;
  return `\\&${text.replace(/[\\\-'"^]|[^ -~]/gu, spelled)}`;
}

const paragraph = (text: string): string => `.PP\n${roff(text)}`;
const entry = (term: string, text: string): string => `.TP\n\\fB${roff(term)}\\fR\n${roff(text)}`;

function describe(command: CommandDefinition): string[] {
  return [
    ...[sentenceOf(command), ...(command.notes ?? [])].map(paragraph),
    ...optionsOf(command).map(({ flags, help }) => entry(flags, help)),
    paragraph('Examples:'),
    ...command.examples.map(([line, meaning]) => entry(line, meaning)),
  ];
}

export function run(): number {
  const lines = [
    `.TH HEXV 1 "" "hexv ${manifest.version}"`,
    '.nh\n.ad l',
    `.SH NAME\nhexv \\- ${EDITOR.summary}`,
    `.SH SYNOPSIS\n${[EDITOR, ...COMMANDS].map((command) => roff(usageOf(command))).join('\n.br\n')}`,
    '.SH DESCRIPTION',
    ...NOTATION_NOTES.map(paragraph),
    ...describe(EDITOR),
    '.SH COMMANDS',
    ...COMMANDS.flatMap((command) => [`.SS ${roff(usageOf(command))}`, ...describe(command)]),
    '.SH KEYS',
    ...REGISTRY.groups.flatMap(({ title, commands }) => [
      `.SS ${title}`,
      ...commands.map((command) =>
        entry([...keysOf(command).map(keyLabel), usageOfKey(command)].join('  '), command.help),
      ),
    ]),
    '.SH SETTINGS',
    ...[...REGISTRY.settings].map(([name, { help }]) => entry(name, help)),
    '.SH FILES',
    entry(
      '$XDG_CONFIG_HOME/hexv/settings.conf',
      'a setting on each line, as NAME = VALUE or bind KEY COMMAND',
    ),
    entry('$XDG_STATE_HOME/hexv/', 'journals, unsaved edits, highlights and positions'),
  ];
  writeAll(1, `${lines.join('\n')}\n`);
  return 0;
}

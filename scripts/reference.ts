import { COMMANDS, EDITOR } from '../src/cli/commands/index.js';
import { optionsOf, sentenceOf, usageOf } from '../src/cli/help/help.js';
import { usageOf as usageOfKey } from '../src/editor/core/command.js';
import { keyLabel } from '../src/editor/core/input.js';
import { isListPanel } from '../src/editor/core/panel.js';
import { keysOf } from '../src/editor/core/registry.js';
import { DEFAULT_SETTINGS } from '../src/editor/core/settings.js';
import { REGISTRY } from '../src/editor/features/index.js';

const NOTICE = '<!-- Made by `npm run manual`; change the tables in src/ instead. -->';

const code = (text: string): string => `\`${text}\``;
const prose = (text: string): string => text.replace(/[*<]/g, '\\$&');

function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

function keys(): string[] {
  return [
    '# Keys and settings',
    'A key that is a character works in view mode; while you type bytes, the others still do. A number before a key repeats it, as in `10j` or `5x`. Every action can also be typed after `:`, and bound to a key. `?` shows this list in the editor, and [the editor](editor.md) explains it.',
    ...REGISTRY.groups.flatMap(({ title, commands }) => [
      `## ${title}`,
      table(
        ['keys', 'command', 'does'],
        commands.map((command) => [
          keysOf(command).map(keyLabel).map(code).join(' '),
          code(usageOfKey(command)),
          prose(command.help),
        ]),
      ),
    ]),
    ...REGISTRY.panels.filter(isListPanel).flatMap(({ name, commands }) => [
      `## In the ${name} panel`,
      table(
        ['keys', 'does'],
        commands.map((command) => [keysOf(command).map(keyLabel).map(code).join(' '), prose(command.help)]),
      ),
    ]),
    '## Settings',
    '`:set NAME VALUE` changes one until you quit. To keep it, put it in [the settings file](formats.md#settings).',
    table(
      ['name', 'default', 'values, or some of them', 'means'],
      [...REGISTRY.settings].map(([name, setting]) => [
        code(name),
        setting.show(DEFAULT_SETTINGS),
        setting.values.slice(0, 4).join(', '),
        prose(setting.help),
      ]),
    ),
  ];
}

function commands(): string[] {
  return [
    '# Commands',
    'FILE left out, or `-`, is standard input. [Notations](notations.md) defines OFFSET, RANGE, BYTES and PATTERN, and [the shell](shell.md) the output formats and exit statuses.',
    ...[EDITOR, ...COMMANDS].flatMap((command) => [
      `## ${command.name || 'The editor'}`,
      code(usageOf(command)),
      prose([sentenceOf(command), ...(command.notes ?? [])].join(' ')),
      table(
        ['option', 'does'],
        optionsOf(command).map(({ flags, help }) => [code(flags), prose(help)]),
      ),
      ['```sh', ...command.examples.map(([line, meaning]) => `# ${meaning}\n${line}`), '```'].join('\n'),
    ]),
  ];
}

/** The text of each page, by its path. */
export function referencePages(): Record<string, string> {
  const page = (parts: string[]): string => `${[NOTICE, ...parts].join('\n\n')}\n`;
  return { 'docs/keys.md': page(keys()), 'docs/commands.md': page(commands()) };
}

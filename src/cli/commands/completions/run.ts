import { parseChoice } from '../../../support/suggest.js';
import { flagsOf, type CommandDefinition, type OptionDefinition } from '../../definition.js';
import { COMMANDS, EDITOR } from '../index.js';
import { optionsOf } from '../../help/help.js';
import { writeAll } from '../../io/output.js';
import { SHELLS } from './command.js';

const NAMES = COMMANDS.map(({ name }) => name);

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const valuesOf = ({ choices, suggestions }: OptionDefinition): readonly string[] =>
  choices ?? suggestions ?? [];
const takesFile = (option: OptionDefinition): boolean => /^(FILE|OTHER)$/.test(flagsOf(option).value ?? '');

function spellings(option: OptionDefinition): string[] {
  const { short, long } = flagsOf(option);
  return [...(short ? [`-${short}`] : []), `--${long}`];
}

function bash(): string {
  const branch = (command: CommandDefinition): string[] => {
    const options = optionsOf(command);
    const first = command === EDITOR ? NAMES : (command.suggestions ?? []);
    const valued = options.filter((option) => flagsOf(option).value);
    return [
      `    ${command.name || '*'})`,
      `      flags=${quoted(options.flatMap(spellings).join(' '))}`,
      `      ((COMP_CWORD == ${command === EDITOR ? 1 : 2})) && words=${quoted(first.join(' '))}${command.suggestions ? ' files=' : ''}`,
      '      case $previous in',
      ...valued.map(
        (option) =>
          `        ${spellings(option).join('|')}) words=${quoted(valuesOf(option).join(' '))} files=${takesFile(option) ? 1 : ''} ;;`,
      ),
      '      esac ;;',
    ];
  };
  return [
    '_hexv() {',
    '  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} command= flags= words= files=1',
    '  ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}',
    '  case $command in',
    ...[...COMMANDS, EDITOR].flatMap(branch),
    '  esac',
    '  [[ $current == -* ]] && words=$flags files=',
    '  COMPREPLY=($(compgen -W "$words" -- "$current"))',
    '  local name',
    '  [[ $files ]] && while IFS= read -r name; do COMPREPLY+=("$name"); done < <(compgen -f -- "$current")',
    '  return 0',
    '}',
    'complete -o filenames -F _hexv hexv',
  ].join('\n');
}

function zsh(): string {
  const specsOf = (command: CommandDefinition): string[] => [
    ...optionsOf(command).flatMap((option) => {
      const { value } = flagsOf(option);
      const action = takesFile(option)
        ? '_files'
        : valuesOf(option).length > 0
          ? `(${valuesOf(option).join(' ')})`
          : ' ';
      const help = option.help.replace(/[[\]:\\]/g, '\\$&');
      return spellings(option).map(
        (flag) => `${option.repeats ? '*' : ''}${flag}[${help}]${value ? `:${value}:${action}` : ''}`,
      );
    }),
    ...(command.suggestions ? [`1:name:(${command.suggestions.join(' ')})`] : []),
    '*:file:_files',
  ];
  const argumentsOf = (command: CommandDefinition): string =>
    ['_arguments -s', ...specsOf(command).map(quoted)].join(' \\\n        ');
  return [
    '#compdef hexv',
    '_hexv() {',
    `  local -a names=(${COMMANDS.map(({ name, summary }) => quoted(`${name}:${summary}`)).join(' ')})`,
    '  case $CURRENT:$words[2] in',
    ...COMMANDS.map(
      (command) =>
        `    <3->:${command.name})\n      shift words; ((CURRENT--))\n      ${argumentsOf(command)} ;;`,
    ),
    `    *)\n      ((CURRENT == 2)) && _describe command names\n      ${argumentsOf(EDITOR)} ;;`,
    '  esac',
    '}',
    'if [[ $funcstack[1] == _hexv ]]; then _hexv "$@"; else compdef _hexv hexv; fi',
  ].join('\n');
}

function fish(): string {
  const text = (words: string): string => `'${words.replace(/['\\]/g, '\\$&')}'`;
  const linesFor = (command: CommandDefinition): string[] => {
    const isActive =
      command === EDITOR
        ? `not __fish_seen_subcommand_from ${NAMES.join(' ')}`
        : `__fish_seen_subcommand_from ${command.name}`;
    const first = command.suggestions?.join(' ');
    const flags = optionsOf(command).map((option) => {
      const { short, long, value } = flagsOf(option);
      const argument = !value
        ? ''
        : takesFile(option)
          ? ' -r -F'
          : ` -x -a ${text(valuesOf(option).join(' '))}`;
      return `-n ${text(isActive)}${short ? ` -s ${short}` : ''} -l ${long}${argument} -d ${text(option.help)}`;
    });
    return [
      ...(command === EDITOR
        ? []
        : [`-n __fish_use_subcommand -a ${command.name} -d ${text(command.summary)}`]),
      ...(first
        ? [`-n ${text(`${isActive}; and not __fish_seen_subcommand_from ${first}`)} -f -a ${text(first)}`]
        : []),
      ...flags,
    ];
  };
  return [EDITOR, ...COMMANDS]
    .flatMap(linesFor)
    .map((line) => `complete -c hexv ${line}`)
    .join('\n');
}

export function run([shell]: string[]): number {
  writeAll(1, `${{ bash, zsh, fish }[parseChoice('shell', shell, SHELLS)]()}\n`);
  return 0;
}

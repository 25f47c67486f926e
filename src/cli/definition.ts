/** A flag, written as in the help: `-s, --skip OFFSET`. */
export interface OptionDefinition {
  readonly flags: string;
  readonly help: string;
  /** The only values that it takes. */
  readonly choices?: readonly string[];
  /** Values for a shell to offer. */
  readonly suggestions?: readonly string[];
  /** It may be given many times, and its values come as a list. */
  readonly repeats?: boolean;
  /** Given twice, it is off again. */
  readonly toggles?: boolean;
  /** The options that it cannot be combined with, by their names in camel case. */
  readonly conflicts?: readonly string[];
}

type CamelCase<Name> = Name extends `${infer Head}-${infer Tail}`
  ? `${Head}${Capitalize<CamelCase<Tail>>}`
  : Name extends string
    ? Name
    : never;

type NameOf<Option extends OptionDefinition> = Option['flags'] extends `${string}--${infer Long}`
  ? CamelCase<Long extends `${infer Name} ${string}` ? Name : Long>
  : never;

type TextOf<Option> = Option extends { choices: readonly (infer Choice)[] } ? Choice : string;

type ValueOf<Option extends OptionDefinition> = Option['flags'] extends `${string}--${string} ${string}`
  ? Option extends { repeats: true }
    ? readonly TextOf<Option>[]
    : TextOf<Option>
  : boolean;

/** What the parser makes of a list of flags declared `as const`: `--max-count COUNT` gives `maxCount?: string`. */
export type OptionsOf<List extends readonly OptionDefinition[]> = {
  readonly [Option in List[number] as NameOf<Option>]?: ValueOf<Option>;
};

/** The headings under which --help lists the commands, in order. */
export const GROUPS = {
  convert: 'Dump and convert',
  search: 'Search and compare',
  change: 'Change a file',
  text: 'Understand text',
  structure: 'Understand a format or a program',
  other: 'Other',
} as const;

type ExitStatus = number | Promise<number>;

/** All there is to say of a command. The parser, --help, the man page and the completions are made from it. */
export interface CommandDefinition {
  /** Empty for the editor. */
  readonly name: string;
  readonly group: keyof typeof GROUPS;
  /** As in the help, which also sets how many are allowed: `PATTERN [FILE]...`. */
  readonly operands: string;
  /** Values of the first operand, for a shell to offer. */
  readonly suggestions?: readonly string[];
  readonly summary: string;
  readonly notes?: readonly string[];
  readonly options: readonly OptionDefinition[];
  /** Rewrites the arguments before they are parsed, for spellings that the parser does not know. */
  readonly respell?: (args: readonly string[]) => string[];
  readonly examples: readonly (readonly [line: string, meaning: string])[];
  /** Imports the command's code. Every definition is loaded at start-up, so it should import little else. */
  load(): Promise<{ run(operands: string[], options: object): ExitStatus }>;
}

/** Checks that a command's `run` takes the options that its flags give. */
export function defineCommand<const List extends readonly OptionDefinition[]>(
  definition: Omit<CommandDefinition, 'options' | 'load'> & {
    readonly options: List;
    readonly load: () => Promise<{ run: (operands: string[], options: OptionsOf<List>) => ExitStatus }>;
  },
): CommandDefinition {
  return definition;
}

/** The parts of an option's `flags`. */
export function flagsOf({ flags }: OptionDefinition): { short?: string; long: string; value?: string } {
  const [, short, long, value] = /^(?:-(\w), )?--([\w-]+)(?: (.+))?$/.exec(flags) ?? [];
  return { short, long, value };
}

/** The fewest and the most operands that a command takes. */
export function arityOf({ operands }: CommandDefinition): { fewest: number; most: number } {
  const words = operands.match(/\[.*?\]|[^\s.]+/g) ?? [];
  return {
    fewest: words.filter((word) => !word.startsWith('[')).length,
    most: operands.includes('...') ? Infinity : words.length,
  };
}

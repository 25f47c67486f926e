/** A flag, written as in the help: `-s, --skip OFFSET`. */
export interface OptionDefinition {
  readonly flags: string;
  readonly help: string;
  /** The only values that it takes. */
  readonly choices?: readonly string[];
  /** Values for a shell to offer. */
  readonly suggestions?: readonly string[];
  readonly repeats?: boolean;
  /** Given twice, it is off again. */
  readonly toggles?: boolean;
}

/** Resolves to the exit status. Options come under their long names, in camel case. */
export type Run<Options> = (operands: string[], options: Options) => number | Promise<number>;

/** All there is to say of a command. The parser, --help, the man page and the completions are made from it. */
export interface CommandDefinition {
  /** Empty for the editor. */
  readonly name: string;
  readonly operands: string;
  /** The fewest and the most operands. */
  readonly arity: readonly [number, number];
  /** Values of the first operand, for a shell to offer. */
  readonly suggestions?: readonly string[];
  readonly summary: string;
  readonly notes?: readonly string[];
  readonly options: readonly OptionDefinition[];
  readonly examples: readonly (readonly [line: string, meaning: string])[];
  load(): Promise<{ run: Run<never> }>;
}

/** The parts of an option's `flags`. */
export function flagsOf({ flags }: OptionDefinition): { short?: string; long: string; value?: string } {
  const [, short, long, value] = /^(?:-(\w), )?--([\w-]+)(?: (.+))?$/.exec(flags) ?? [];
  return { short, long, value };
}

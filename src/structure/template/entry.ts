import { HexvError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';

/** YAML as its failsafe schema reads it: every scalar is text, so no number is rounded. */
export type Yaml = string | Yaml[] | { [key: string]: Yaml };

export interface TemplateFile {
  readonly name: string;
  readonly content: Yaml;
  lineOf(path: readonly string[]): number | undefined;
}

const LONGEST_NAME = 200;

/** A mistake in a template. Its message begins with the file and the line. */
export class TemplateError extends HexvError {}

/** A place in a template's YAML, which can say where it is. */
export class Entry {
  constructor(
    readonly file: TemplateFile,
    readonly value: Yaml = file.content,
    readonly key = '',
    private readonly outer?: Entry,
  ) {}

  private get path(): string[] {
    return this.outer ? [...this.outer.path, this.key] : [];
  }

  fail(cause: string): never {
    const line = this.file.lineOf(this.path);
    const place =
      line === undefined ? `${this.file.name}: /${this.path.join('/')}` : `${this.file.name}:${line}`;
    throw new TemplateError(`${place}: ${cause}`);
  }

  /** Runs `action`, and places its error here. */
  within<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      if (error instanceof HexvError && !(error instanceof TemplateError)) this.fail(error.message);
      throw error;
    }
  }

  private expected(what: string): never {
    const { value } = this;
    const found =
      typeof value === 'string'
        ? value
          ? `"${value.slice(0, 40)}"`
          : 'nothing'
        : Array.isArray(value)
          ? 'a list'
          : 'a map';
    const subject = !this.outer
      ? 'a template'
      : Array.isArray(this.outer.value)
        ? `an item of ${this.outer.key}`
        : this.key;
    return this.fail(`${subject} must be ${what}, not ${found}`);
  }

  get isMap(): boolean {
    return typeof this.value === 'object' && !Array.isArray(this.value);
  }

  private map(): Record<string, Yaml> {
    return this.isMap ? (this.value as Record<string, Yaml>) : this.expected('a map');
  }

  get(key: string): Entry | undefined {
    const map = this.map();
    return Object.hasOwn(map, key) ? new Entry(this.file, map[key], key, this) : undefined;
  }

  need(key: string): Entry {
    return this.get(key) ?? this.fail(`"${key}" is missing`);
  }

  entries(): Entry[] {
    return Object.entries(this.map()).map(([key, value]) => new Entry(this.file, value, key, this));
  }

  items(): Entry[] {
    if (!Array.isArray(this.value)) this.expected('a list');
    return this.value.map((value, i) => new Entry(this.file, value, String(i), this));
  }

  oneOrMore(): Entry[] {
    return Array.isArray(this.value) ? this.items() : [this];
  }

  /** Refuses any other key, but for those of other tools' extensions. */
  allow(keys: readonly string[], where = ''): this {
    for (const key of Object.keys(this.map()))
      if (!keys.includes(key) && (!key.startsWith('-') || key.startsWith('-hexv')))
        this.get(key)!.fail(`unknown key "${key}"${where}${didYouMean(key, keys)}`);
    return this;
  }

  text(): string {
    return typeof this.value === 'string' && this.value !== '' ? this.value : this.expected('a single value');
  }

  choice<Name extends string>(names: readonly Name[]): Name {
    const listed = names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : names[0];
    return names.find((name) => name === this.value) ?? this.expected(listed);
  }

  boolean(): boolean {
    if (/^(true|yes|on)$/i.test(this.text())) return true;
    return /^(false|no|off)$/i.test(this.text()) ? false : this.expected('true or false');
  }

  integer(): bigint {
    return integerIn(this.text()) ?? this.expected('an integer');
  }

  byte(): number {
    const value = this.integer();
    return value >= 0 && value <= 0xff ? Number(value) : this.expected('from 0 to 255');
  }

  /** Its value, or for a named entry its key, as a name. */
  identifier(name = this.text()): string {
    if (name.length > LONGEST_NAME) this.fail(`a name may have ${LONGEST_NAME} characters at most`);
    if (/^[a-z][a-z0-9_]*$/.test(name)) return name;
    return this.fail(`"${name}" cannot be a name: use a to z, and after the first letter digits and _`);
  }
}

/** An integer as YAML 1.1 writes it. */
export function integerIn(text: string): bigint | undefined {
  const [, sign, digits] =
    /^([-+]?)(0x[\da-f]+|0b[01]+|0o?[0-7]+|\d+)$/i.exec(text.replace(/(?<=\w)_/g, '')) ?? [];
  if (!digits) return undefined;
  return (sign === '-' ? -1n : 1n) * BigInt(/^0[0-7]+$/.test(digits) ? `0o${digits}` : digits);
}

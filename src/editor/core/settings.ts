import { parseColumns, type RowFormat } from '../../grid/layout.js';
import { THEMES, type ThemeName } from '../../grid/theme.js';
import { parseCount } from '../../notation/number.js';
import { HexvError } from '../../support/errors.js';
import { parseChoice } from '../../support/suggest.js';
import { isTablePath, readTable } from '../../text/character-table/read.js';
import { canonicalName, ENCODING_NAMES } from '../../text/encodings.js';
import { typedPath } from './paths.js';
import type { EditorState } from './state.js';

/** How the editor looks and behaves. `columns` is 0 to fit the window. */
export interface Settings extends RowFormat {
  readonly theme: ThemeName;
  /** Undefined for UTF-8, or whatever a byte-order mark says. */
  readonly encoding: string | undefined;
  readonly ambiguousWide: boolean;
  readonly mouse: boolean;
  /** For a key, the command line that it runs in place of its usual one; empty for none. */
  readonly bindings: ReadonlyMap<string, string>;
  /** The features' own settings by name, as far as they have been set. */
  readonly features: ReadonlyMap<string, unknown>;
}

export const DEFAULT_SETTINGS: Settings = {
  columns: 0,
  group: 1,
  upper: false,
  offsetBase: 16,
  bits: false,
  littleEndian: false,
  theme: 'default',
  encoding: undefined,
  ambiguousWide: false,
  mouse: true,
  bindings: new Map(),
  features: new Map(),
};

/** A setting, as `:set`, the settings file and the manual know it. */
export interface Setting {
  readonly name: string;
  readonly help: string;
  /** Values to offer. */
  readonly values: readonly string[];
  assign(settings: Settings, text: string): Settings;
  show(settings: Settings): string;
  /** For a setting that also changes the file on screen; it is called once the value is assigned. */
  applyToBuffer?(state: EditorState): EditorState;
}

/** The words that a setting takes, and the value of each. Later words for the same value are not offered. */
type Meanings<Value> = Readonly<Record<string, Value>>;

export const ON_OFF: Meanings<boolean> = {
  on: true,
  off: false,
  yes: true,
  no: false,
  true: true,
  false: false,
};

/** A setting that takes one of a few words. */
abstract class ChoiceSetting<Value> implements Setting {
  readonly values: readonly string[];

  constructor(
    readonly name: string,
    readonly help: string,
    private readonly meanings: Meanings<Value>,
  ) {
    this.values = [...new Set(Object.values(meanings))].map((value) => this.wordFor(value));
  }

  abstract get(settings: Settings): Value;
  abstract with(settings: Settings, value: Value): Settings;

  assign(settings: Settings, text: string): Settings {
    return this.with(settings, this.meanings[parseChoice('value', text, Object.keys(this.meanings))]);
  }

  show(settings: Settings): string {
    return this.wordFor(this.get(settings));
  }

  private wordFor(value: Value): string {
    return Object.keys(this.meanings).find((word) => this.meanings[word] === value) ?? '';
  }
}

class CoreSetting<Key extends keyof Settings> extends ChoiceSetting<Settings[Key]> {
  constructor(
    name: string,
    private readonly key: Key,
    help: string,
    meanings: Meanings<Settings[Key]>,
  ) {
    super(name, help, meanings);
  }

  get(settings: Settings): Settings[Key] {
    return settings[this.key];
  }

  with(settings: Settings, value: Settings[Key]): Settings {
    return { ...settings, [this.key]: value };
  }
}

/** A feature's own setting. */
export class FeatureSetting<Value> extends ChoiceSetting<Value> {
  constructor(
    name: string,
    help: string,
    meanings: Meanings<Value>,
    private readonly initial: Value,
  ) {
    super(name, help, meanings);
  }

  get({ features }: Settings): Value {
    return features.has(this.name) ? (features.get(this.name) as Value) : this.initial;
  }

  with(settings: Settings, value: Value): Settings {
    return { ...settings, features: new Map(settings.features).set(this.name, value) };
  }
}

const isAuto = (text: string): boolean => text.toLowerCase() === 'auto';
const encodingNamed = (text: string): string =>
  isTablePath(typedPath(text)) ? readTable(typedPath(text)).path : canonicalName(text);
const themeNames = Object.fromEntries(Object.keys(THEMES).map((name) => [name, name as ThemeName]));

export const CORE_SETTINGS: readonly Setting[] = [
  {
    name: 'columns',
    help: 'bytes in a row, as far as they fit',
    values: ['auto', '8', '16', '32'],
    assign: (settings, text) => ({ ...settings, columns: isAuto(text) ? 0 : parseColumns(text) }),
    show: ({ columns }) => `${columns || 'auto'}`,
  },
  {
    name: 'group',
    help: 'bytes between two spaces',
    values: ['1', '2', '4', '8'],
    assign(settings, text) {
      const group = parseCount(text);
      if (group < 1 || group > 32) throw new HexvError(`a group takes 1 to 32 bytes, not ${group}`);
      return { ...settings, group };
    },
    show: ({ group }) => `${group}`,
  },
  new CoreSetting(
    'words',
    'littleEndian',
    'le shows each group as a little-endian word; of 4 bytes if group is 1',
    {
      off: false,
      le: true,
      be: false,
    },
  ),
  new CoreSetting('bits', 'bits', 'show and type bits in place of hex', ON_OFF),
  new CoreSetting('upper', 'upper', 'upper-case hex', ON_OFF),
  new CoreSetting('offsets', 'offsetBase', 'the base of the offset column', {
    hex: 16,
    decimal: 10,
    octal: 8,
  }),
  {
    name: 'encoding',
    help: 'of the text column, or FILE.tbl; auto is UTF-8, or by byte-order mark',
    values: ['auto', ...ENCODING_NAMES],
    assign: (settings, text) => ({ ...settings, encoding: isAuto(text) ? undefined : encodingNamed(text) }),
    show: ({ encoding }) => encoding ?? 'auto',
  },
  new CoreSetting('ambiguous', 'ambiguousWide', 'the width of East Asian ambiguous characters', {
    narrow: false,
    wide: true,
  }),
  new CoreSetting('theme', 'theme', 'the colours', themeNames),
  new CoreSetting('mouse', 'mouse', "off leaves the mouse to the terminal's own selection", ON_OFF),
];

/** Splits `NAME VALUE` or `NAME = VALUE`. */
export function splitAssignment(text: string): [name: string, value: string] {
  const [, name, value] = /^\s*([^\s=]*)\s*=?\s*(.*?)\s*$/s.exec(text) as RegExpExecArray;
  return [name, value.replace(/^"(.*)"$/s, '$1')];
}

type SettingsByName = ReadonlyMap<string, Setting>;

export function settingNamed(all: SettingsByName, name: string): Setting {
  return all.get(parseChoice('setting', name, [...all.keys()])) as Setting;
}

export function assign(all: SettingsByName, settings: Settings, name: string, value: string): Settings {
  const setting = settingNamed(all, name);
  if (value === '')
    throw new HexvError(`${name} needs a value, such as ${setting.values.slice(0, 3).join(', ')}`);
  return setting.assign(settings, value);
}

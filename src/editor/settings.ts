import { parseColumns, type RowFormat } from '../grid/layout.js';
import { THEMES, type ThemeName } from '../grid/theme.js';
import { parseCount } from '../notation/number.js';
import { HexvError } from '../support/errors.js';
import { parseChoice } from '../support/suggest.js';
import { canonicalName, ENCODING_NAMES } from '../text/encodings.js';

/** How the editor looks and behaves. `columns` is 0 to fit the window. */
export interface Settings extends RowFormat {
  readonly theme: ThemeName;
  /** Undefined for UTF-8, or whatever a byte-order mark says. */
  readonly encoding: string | undefined;
  readonly ambiguousWide: boolean;
  readonly inspector: boolean;
  readonly overview: boolean;
  readonly mouse: boolean;
  readonly remember: boolean;
  /** For a key, the command line that it runs in place of its usual one; empty for none. */
  readonly bindings: ReadonlyMap<string, string>;
}

export const DEFAULT_SETTINGS: Settings = {
  columns: 0,
  group: 1,
  upper: false,
  offsetBase: 16,
  theme: 'default',
  encoding: undefined,
  ambiguousWide: false,
  inspector: false,
  overview: true,
  mouse: true,
  remember: true,
  bindings: new Map(),
};

/** A row of the table that `:set`, the settings file and the manual share. */
export interface Setting {
  readonly help: string;
  /** Values to offer. */
  readonly values: readonly string[];
  parse(text: string): Partial<Settings>;
  show(settings: Settings): string;
}

const SWITCH_WORDS: Record<string, boolean> = {
  on: true,
  off: false,
  yes: true,
  no: false,
  true: true,
  false: false,
};

function choice<Key extends keyof Settings>(
  key: Key,
  help: string,
  meanings: Record<string, Settings[Key]>,
  offered = Infinity,
): Setting {
  const words = Object.keys(meanings);
  return {
    help,
    values: words.slice(0, offered),
    parse: (text) => ({ [key]: meanings[parseChoice('value', text, words)] }),
    show: (settings) => words.find((word) => meanings[word] === settings[key]) ?? '',
  };
}

const onOff = (key: 'upper' | 'inspector' | 'overview' | 'mouse' | 'remember', help: string): Setting =>
  choice(key, help, SWITCH_WORDS, 2);
const isAuto = (text: string): boolean => text.toLowerCase() === 'auto';

export const SETTINGS: Readonly<Record<string, Setting>> = {
  columns: {
    help: 'bytes in a row, as far as they fit',
    values: ['auto', '8', '16', '32'],
    parse: (text) => ({ columns: isAuto(text) ? 0 : parseColumns(text) }),
    show: ({ columns }) => `${columns || 'auto'}`,
  },
  group: {
    help: 'bytes between two spaces',
    values: ['1', '2', '4', '8'],
    parse(text) {
      const group = parseCount(text);
      if (group < 1 || group > 32) throw new HexvError(`a group takes 1 to 32 bytes, not ${group}`);
      return { group };
    },
    show: ({ group }) => `${group}`,
  },
  upper: onOff('upper', 'upper-case hex'),
  offsets: choice('offsetBase', 'the base of the offset column', { hex: 16, decimal: 10, octal: 8 }),
  encoding: {
    help: 'of the text column; auto is UTF-8, or by byte-order mark',
    values: ['auto', ...ENCODING_NAMES],
    parse: (text) => ({ encoding: isAuto(text) ? undefined : canonicalName(text) }),
    show: ({ encoding }) => encoding ?? 'auto',
  },
  ambiguous: choice('ambiguousWide', 'the width of East Asian ambiguous characters', {
    narrow: false,
    wide: true,
  }),
  theme: choice(
    'theme',
    'the colours',
    Object.fromEntries(Object.keys(THEMES).map((name) => [name, name as ThemeName])),
  ),
  inspector: onOff('inspector', 'show the inspector'),
  overview: onOff('overview', 'show the overview strip'),
  mouse: onOff('mouse', "off leaves the mouse to the terminal's own selection"),
  remember: onOff('remember', "keep each file's highlights and last position"),
};

/** Splits `NAME VALUE` or `NAME = VALUE`. */
export function splitAssignment(text: string): [name: string, value: string] {
  const [, name, value] = /^\s*([^\s=]*)\s*=?\s*(.*?)\s*$/s.exec(text) as RegExpExecArray;
  return [name, value.replace(/^"(.*)"$/s, '$1')];
}

export function settingNamed(name: string): Setting {
  return SETTINGS[parseChoice('setting', name, Object.keys(SETTINGS))];
}

export function assign(settings: Settings, name: string, value: string): Settings {
  const setting = settingNamed(name);
  if (value === '')
    throw new HexvError(`${name} needs a value, such as ${setting.values.slice(0, 3).join(', ')}`);
  return { ...settings, ...setting.parse(value) };
}

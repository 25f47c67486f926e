import { Kind } from '../text/glyph.js';
import { BOLD, DIM, ink, INVERSE, paper, PLAIN, UNDERLINE, type Style } from './style.js';

export interface Theme {
  /** Indexed by `Kind`. */
  readonly bytes: readonly Style[];
  /** Borders, filler, offsets and hints. */
  readonly muted: Style;
  readonly accent: Style;
  readonly good: Style;
  readonly warning: Style;
  readonly error: Style;
  readonly edited: Style;
  readonly cursor: Style;
  /** The rest of the cursor's cluster, and the cursor in the other column. */
  readonly echo: Style;
  readonly selection: Style;
}

type Palette = Record<'grey' | 'green' | 'purple' | 'blue' | 'ochre' | 'orange' | 'red', number>;

const BLACK = 16;
const WHITE = 231;

function themeFrom({ grey, green, purple, blue, ochre, orange, red }: Palette): Theme {
  const bytes: Style[] = [];
  bytes[Kind.Nul] = ink(grey);
  bytes[Kind.Space] = ink(green);
  bytes[Kind.Ascii] = PLAIN;
  bytes[Kind.Control] = ink(purple);
  bytes[Kind.Text] = ink(blue);
  bytes[Kind.Hidden] = bytes[Kind.LoneMark] = ink(orange) | BOLD;
  bytes[Kind.Invalid] = ink(ochre);
  bytes[Kind.Missing] = ink(red);
  return {
    bytes,
    muted: ink(grey),
    accent: ink(blue),
    good: ink(green),
    warning: ink(orange),
    error: ink(red),
    edited: ink(red) | BOLD | UNDERLINE,
    cursor: INVERSE | BOLD,
    // Marks with a background set the text colour too, so that they read on any terminal background.
    echo: ink(WHITE) | paper(243),
    selection: ink(BLACK) | paper(153),
  };
}

/** For NO_COLOR: attributes alone. */
const mono: Theme = {
  bytes: themeFrom({ grey: 0, green: 0, purple: 0, blue: 0, ochre: 0, orange: 0, red: 0 }).bytes.map(
    (_, kind: Kind) => (kind === Kind.Nul ? DIM : kind === Kind.Invalid ? BOLD : PLAIN),
  ),
  muted: DIM,
  accent: PLAIN,
  good: PLAIN,
  warning: BOLD,
  error: BOLD,
  edited: BOLD | UNDERLINE,
  cursor: INVERSE | BOLD,
  echo: UNDERLINE,
  selection: INVERSE,
};

export const THEMES = {
  /** Mid-tones, which read on both dark and light backgrounds. */
  default: themeFrom({ grey: 244, green: 35, purple: 134, blue: 32, ochre: 136, orange: 166, red: 197 }),
  mono,
} satisfies Record<string, Theme>;

export type ThemeName = keyof typeof THEMES;

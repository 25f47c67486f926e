import { Kind } from '../text/glyph.js';
import {
  BLACK,
  BOLD,
  DIM,
  foreground,
  INVERSE,
  background,
  PLAIN,
  UNDERLINE,
  WHITE,
  type Style,
} from './style.js';
import type { ColourDepth } from './colour-depth.js';
import { COLOURS, type Colour } from '../notation/highlight.js';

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
  readonly secondaryCursor: Style;
  readonly selection: Style;
  readonly match: Style;
  readonly highlights: Readonly<Record<Colour, Style>>;
  /** In a comparison: bytes that differ, and bytes that the other file lacks. */
  readonly changed: Style;
  readonly extra: Style;
  /** In a structure: the colours that fields take in turn, the selected field, and one with a problem. */
  readonly fields: readonly Style[];
  readonly field: Style;
  readonly problem: Style;
}

type Palette = Record<'grey' | 'green' | 'purple' | 'blue' | 'ochre' | 'orange' | 'red', number>;

/** Pale backgrounds for marks: one for each of COLOURS, then matches, changed bytes and extra bytes. */
type MarkColours = readonly number[];

const marker = (colour: number): Style => foreground(BLACK) | background(colour);

function highlightStyles(styleOf: (index: number) => Style): Theme['highlights'] {
  return Object.fromEntries(COLOURS.map((name, index) => [name, styleOf(index)])) as Theme['highlights'];
}

function themeFrom({ grey, green, purple, blue, ochre, orange, red }: Palette, marks: MarkColours): Theme {
  const [match, changed, extra] = marks.slice(COLOURS.length).map(marker);
  const bytes: Style[] = [];
  bytes[Kind.Nul] = bytes[Kind.Gap] = foreground(grey);
  bytes[Kind.Space] = foreground(green);
  bytes[Kind.Ascii] = PLAIN;
  bytes[Kind.Control] = foreground(purple);
  bytes[Kind.Text] = foreground(blue);
  bytes[Kind.Hidden] = bytes[Kind.LoneMark] = foreground(orange) | BOLD;
  bytes[Kind.Invalid] = foreground(ochre);
  bytes[Kind.Missing] = foreground(red);
  return {
    bytes,
    muted: foreground(grey),
    accent: foreground(blue),
    good: foreground(green),
    warning: foreground(orange),
    error: foreground(red),
    edited: foreground(red) | BOLD | UNDERLINE,
    cursor: INVERSE | BOLD,
    // Marks with a background set the text colour too, so that they read on any terminal background.
    secondaryCursor: foreground(WHITE) | background(243),
    selection: marker(153),
    highlights: highlightStyles((index) => marker(marks[index])),
    match,
    changed,
    extra,
    fields: [blue, green, ochre, purple].map(foreground),
    field: marker(252),
    problem: foreground(WHITE) | background(red) | BOLD,
  };
}

/** Mid-tones, which read on both dark and light backgrounds. */
const standard = themeFrom(
  { grey: 244, green: 35, purple: 134, blue: 32, ochre: 136, orange: 166, red: 197 },
  [229, 151, 123, 111, 183, 217, 220, 216, 114],
);

/** Near the Okabe-Ito palette: no meaning rests on red against green, and the marks differ in lightness. */
const colourBlind = themeFrom(
  { grey: 244, green: 37, purple: 175, blue: 33, ochre: 142, orange: 172, red: 166 },
  [230, 73, 195, 69, 175, 173, 220, 214, 75],
);

/** For a terminal of eight or sixteen colours. It keeps to the first eight, which the Linux console has behind text too. */
const basic = ((): Theme => {
  const [black, red, green, yellow, blue, magenta, cyan, white] = [0, 1, 2, 3, 4, 5, 6, 7];
  const on = (colour: number): Style => foreground(colour === blue ? white : black) | background(colour);
  const palette = { grey: white, green, purple: magenta, blue: cyan, ochre: yellow, orange: yellow, red };
  const theme = themeFrom(palette, []);
  return {
    ...theme,
    bytes: theme.bytes.map((style) => (style === foreground(white) ? DIM : style)),
    muted: DIM,
    secondaryCursor: UNDERLINE | BOLD,
    selection: on(white),
    highlights: highlightStyles((index) => on([yellow, green, cyan, blue, magenta, red][index])),
    match: on(yellow) | UNDERLINE,
    changed: on(magenta),
    extra: on(green),
    field: on(cyan),
    problem: on(red) | BOLD,
  };
})();

/** For NO_COLOR: attributes alone. */
const mono: Theme = {
  bytes: standard.bytes.map((_, kind: Kind) =>
    kind === Kind.Nul ? DIM : kind === Kind.Invalid ? BOLD : PLAIN,
  ),
  muted: DIM,
  accent: PLAIN,
  good: PLAIN,
  warning: BOLD,
  error: BOLD,
  edited: BOLD | UNDERLINE,
  cursor: INVERSE | BOLD,
  secondaryCursor: UNDERLINE,
  selection: INVERSE,
  match: INVERSE | UNDERLINE,
  highlights: highlightStyles(() => INVERSE | DIM),
  changed: INVERSE,
  extra: INVERSE | DIM,
  fields: [PLAIN, BOLD],
  field: UNDERLINE,
  problem: INVERSE | UNDERLINE,
};

export const THEMES = { default: standard, 'colour-blind': colourBlind, mono } satisfies Record<
  string,
  Theme
>;

export type ThemeName = keyof typeof THEMES;

/** A theme, or the nearest to it that a terminal can show. */
export function themeFor(name: ThemeName, depth: ColourDepth): Theme {
  return depth === 0 || name === 'mono' ? mono : depth === 16 ? basic : THEMES[name];
}

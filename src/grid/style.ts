/** Colours and attributes, packed: nine bits for each colour (0 is the terminal's own), then flags. */
export type Style = number;

export const PLAIN: Style = 0;
export const BOLD: Style = 1 << 18;
export const DIM: Style = 1 << 19;
export const UNDERLINE: Style = 1 << 20;
export const INVERSE: Style = 1 << 21;

export const FOREGROUND = 0x1ff;
export const BACKGROUND = 0x1ff << 9;
const ATTRIBUTES = BOLD | DIM | UNDERLINE | INVERSE;

/** The parts of a style that show even on a space. */
export const SHOWS_ON_SPACE = BACKGROUND | UNDERLINE | INVERSE;

/** Text in a colour of the 256-colour palette. */
export function foreground(colour: number): Style {
  return colour + 1;
}

/** A background from the same palette. */
export function background(colour: number): Style {
  return (colour + 1) << 9;
}

export const BLACK = 16;
export const WHITE = 231;
/** A deep blue, which stands out from the pale marks and from any terminal's background. */
const ON_MARK = 21;

/** `over` on top of `under`: its colours win where it has any. */
export function layered(under: Style, over: Style): Style {
  // Marks have black text, so inverting one would make a hole in a dark screen.
  if (over & INVERSE && under & BACKGROUND) {
    const isBasic = (under & BACKGROUND) <= background(15);
    return INVERSE | BOLD | UNDERLINE | (isBasic ? PLAIN : foreground(ON_MARK) | background(WHITE));
  }
  const hidden = (over & FOREGROUND ? FOREGROUND | DIM : 0) | (over & BACKGROUND ? BACKGROUND : 0);
  return (under & ~hidden) | over;
}

export const ATTRIBUTE_CODES: readonly (readonly [Style, number])[] = [
  [BOLD, 1],
  [DIM, 2],
  [UNDERLINE, 4],
  [INVERSE, 7],
];

function colourCode(field: number, base: 30 | 40): string {
  const colour = field - 1;
  if (colour < 0) return `${base + 9}`;
  return colour < 8 ? `${base + colour}` : colour < 16 ? `${base + 52 + colour}` : `${base + 8};5;${colour}`;
}

/** The shortest usual escape sequence that takes a terminal from one style to another. */
export function styleChange(from: Style, to: Style): string {
  if (to === PLAIN) return '\x1b[m';
  const resets = (from & ~to & ATTRIBUTES) !== 0;
  const base = resets ? PLAIN : from;
  const codes = resets ? ['0'] : [];
  for (const [attribute, code] of ATTRIBUTE_CODES) if (to & ~base & attribute) codes.push(`${code}`);
  if ((base ^ to) & FOREGROUND) codes.push(colourCode(to & FOREGROUND, 30));
  if ((base ^ to) & BACKGROUND) codes.push(colourCode((to & BACKGROUND) >> 9, 40));
  return `\x1b[${codes.join(';')}m`;
}

/** Text in a style, among plain text. */
export function styled(text: string, style: Style): string {
  return style === PLAIN ? text : styleChange(PLAIN, style) + text + styleChange(style, PLAIN);
}

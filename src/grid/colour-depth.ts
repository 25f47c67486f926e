/** How many colours a terminal can show. */
export type ColourDepth = 0 | 16 | 256;

const NO_COLOURS = /^(dumb|unknown|vt\d+.*|.*-(m|mono))$/;
const FEW_COLOURS = /^(ansi|cons25|cygwin|linux|pcansi|rxvt|screen|sun|wsvt25|xterm|.*-(8|16)?colou?r)$/;

/**
 * Goes by the terminal's name. Node's own guess is not used: it takes an unknown terminal for a poor one,
 * and prints a warning if NO_COLOR and FORCE_COLOR are both set.
 */
export function colourDepth({ TERM = '', COLORTERM }: NodeJS.ProcessEnv = process.env): ColourDepth {
  if (COLORTERM) return 256;
  return NO_COLOURS.test(TERM) ? 0 : FEW_COLOURS.test(TERM) ? 16 : 256;
}

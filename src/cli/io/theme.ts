import { colourDepth } from '../../grid/colour-depth.js';
import { themeFor, type Theme } from '../../grid/theme.js';
import { isTerminal } from './output.js';

/** The colours for standard output. What goes down a pipe may be shown anywhere, so it gets them all. */
export function outputTheme(): Theme {
  return themeFor('default', isTerminal(1) ? colourDepth() : 256);
}

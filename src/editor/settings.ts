import type { RowFormat } from '../grid/layout.js';
import type { ThemeName } from '../grid/theme.js';

/** How the editor looks. `columns` is 0 to fit the window. */
export interface Settings extends RowFormat {
  readonly theme: ThemeName;
  readonly inspector: boolean;
}

export const DEFAULT_SETTINGS: Settings = {
  columns: 0,
  group: 1,
  upper: false,
  offsetBase: 16,
  theme: 'default',
  inspector: false,
};

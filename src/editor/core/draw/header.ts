import type { Span } from '../../../grid/canvas.js';
import { BOLD, type Style } from '../../../grid/style.js';
import type { Theme } from '../../../grid/theme.js';
import { isDevice } from '../../../storage/open-file.js';
import { plural, roughSize } from '../../../support/units.js';
import { headOf, tailOf } from '../../../text/fit.js';
import { savedSource } from '../content.js';
import { isModified, type EditorState } from '../state.js';
import { lookOf, safeText } from './look.js';

/** The top line, as plain data for Ink. Every string in it is safe to show, and they fit together. */
export interface HeaderModel {
  readonly width: number;
  readonly name: Span;
  readonly flags: readonly Span[];
  readonly facts: Span;
}

const GAP = 2;
const SHORTEST_NAME = 12;

function flagsOf(state: EditorState, theme: Theme): Span[] {
  const { file, document, readOnly } = state.buffer;
  const { tabsBefore, tabsAfter } = state;
  const growth = isModified(state) ? document.size - savedSource(state.buffer).size : 0;
  const others = tabsBefore.length + tabsAfter.length;
  const flags: (Span | false)[] = [
    others > 0 && [`file ${tabsBefore.length + 1} of ${others + 1}`, theme.muted],
    isModified(state) && ['modified', theme.error | BOLD],
    growth !== 0 && [`${growth > 0 ? '+' : '-'}${plural(Math.abs(growth), 'byte')}`, theme.warning | BOLD],
    file.path !== undefined && !file.stamp && ['new', theme.good],
    readOnly !== undefined && ['read-only', theme.warning],
    isDevice(file) && ['device', theme.muted],
  ];
  const ofFeatures = state.registry.features.flatMap((feature) => feature.headerFlags?.(state, theme) ?? []);
  return [...flags.filter((flag) => flag !== false), ...ofFeatures];
}

export function headerOf(state: EditorState): HeaderModel {
  const { theme, symbols } = lookOf(state);
  const { file, document, segmenter } = state.buffer;
  const width = state.display.columns;
  const name = safeText(state, file.name);
  const reserved = Math.min(name.length, SHORTEST_NAME);
  let room = width - 2 - reserved;
  const fits = ([text]: Span): boolean => text.length + GAP <= room && (room -= text.length + GAP) >= 0;
  const flags = flagsOf(state, theme).filter(fits);
  const ofFeatures = state.registry.features.flatMap((feature) => feature.headerFact?.(state) ?? []);
  const facts = [...ofFeatures, roughSize(document.size), segmenter.encoding.name].join(
    symbols.boxes ? ' · ' : ', ',
  );
  const factsText = fits([facts]) ? safeText(state, facts) : '';
  room += reserved;
  // The end of a path says more than its start.
  const shownName = headOf(name, room) === name ? name : symbols.unfit + tailOf(name, room - 1);
  const nameStyle: Style = theme.accent | BOLD;
  return { width, name: [shownName, nameStyle], flags, facts: [factsText, theme.muted] };
}

import { jumpTo } from '../../core/cursor.js';
import type { Feature } from '../../core/feature.js';
import { layoutOf } from '../../core/layout.js';
import type { PaintedPanel } from '../../core/panel.js';
import { say, type EditorState } from '../../core/state.js';
import { paintStrip, rangeOfLine } from './strip.js';
import { fileType, keepSurveyed, overviewSetting } from './survey.js';

const strip: PaintedPanel = {
  name: 'overview',
  place: 'margin',
  minWidth: 2,
  isShown: ({ settings }) => overviewSetting.get(settings),
  paint: paintStrip,
  point: (state, line, box) => jumpTo(state, rangeOfLine(state, line, box.height).from),
};

function toggle(state: EditorState): EditorState {
  const isOn = !strip.isShown(state);
  const next = { ...state, settings: overviewSetting.with(state.settings, isOn) };
  const isVisible = [state, next].some((now) => layoutOf(now).panels.some(({ panel }) => panel === strip));
  if (isVisible) return next;
  return say(
    next,
    isOn
      ? 'The overview is on. It shows if the file is more than a screenful and a column is free.'
      : 'The overview is off.',
  );
}

export const overview: Feature = {
  commands: [
    {
      title: 'Explore',
      commands: [
        { name: 'overview', keys: ['O'], help: 'show or hide the strip that maps the file', run: toggle },
      ],
    },
  ],
  settings: [overviewSetting],
  panels: [strip],
  legend: (theme) => [
    [['.', theme.muted], 'in the overview: one byte, repeated'],
    [['+', theme.good], 'in the overview: text; a fuller shade is more entropy'],
    [['+', theme.accent], 'in the overview: code and other data'],
    [['@', theme.error], 'in the overview: compressed or encrypted; * beside it is an edit'],
  ],
  headerFact: (state) => fileType.get(state),
  start: keepSurveyed,
};

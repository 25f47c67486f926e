import type { Command } from '../../core/command.js';
import type { Feature } from '../../core/feature.js';
import { FeatureSetting, ON_OFF } from '../../core/settings.js';
import { inTurn, isViewing, type EditorState } from '../../core/state.js';
import { paintInspector } from './paint.js';
import { probe } from './probe.js';

const shown = new FeatureSetting('inspector', 'show the inspector', ON_OFF, false);

function withInspector(state: EditorState, isShown: boolean): EditorState {
  return { ...state, settings: shown.with(state.settings, isShown) };
}

const commands: Command[] = [
  {
    name: 'inspector',
    keys: ['I', 'F2'],
    help: 'show or hide the inspector: the numbers at the cursor, and in the text column, the cluster',
    hint: (state) => isViewing(state) && ['inspect', 20],
    run: (state) => withInspector(state, !shown.get(state.settings)),
  },
  {
    name: 'probe',
    help: 'measure the clusters on screen on this terminal',
    run: (state) =>
      inTurn(
        () => probe(state),
        (now) => withInspector(now, true),
      ),
  },
];

export const inspector: Feature = {
  commands: [{ title: 'Text and width', commands }],
  settings: [shown],
  panels: [
    {
      name: 'inspector',
      place: 'dock',
      minWidth: 48,
      isShown: ({ settings }) => shown.get(settings),
      paint: paintInspector,
    },
  ],
};

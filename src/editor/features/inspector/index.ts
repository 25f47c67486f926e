import type { BufferScope } from '../../core/buffer-scope.js';
import type { Command } from '../../core/command.js';
import type { Feature } from '../../core/feature.js';
import { Field } from '../../core/field.js';
import { awaiting } from '../../core/scheduler.js';
import { FeatureSetting, ON_OFF } from '../../core/settings.js';
import { inTurn, isViewing, type EditorState } from '../../core/state.js';
import type { paintInspector } from './paint.js';
import { probe } from './probe.js';

const shown = new FeatureSetting('inspector', 'show the inspector', ON_OFF, false);

/** What draws the panel. It brings the terminals' models and Unicode's ages, so it loads when first shown. */
const painter = new Field<typeof paintInspector | undefined>({ initial: undefined, isShared: true });

function loadWhenShown(scope: BufferScope): void {
  scope.keepUpdated({
    inputs: (state) => (shown.get(state.settings) ? [] : undefined),
    *job() {
      const loaded = yield* awaiting(import('./paint.js'));
      scope.update((state) => painter.set(state, loaded.paintInspector));
    },
  });
}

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
  start: loadWhenShown,
  panels: [
    {
      name: 'inspector',
      place: 'dock',
      minWidth: 48,
      isShown: ({ settings }) => shown.get(settings),
      paint: (canvas, state, ...rest) => painter.get(state)?.(canvas, state, ...rest),
    },
  ],
};

import { commandLine } from '../../core/command-line.js';
import type { Command } from '../../core/command.js';
import type { Feature } from '../../core/feature.js';
import { withBinding } from '../../core/keymap.js';
import { focusablePanels, withFocus } from '../../core/layout.js';
import { ask } from '../../core/overlay.js';
import { isViewing, sayNotFound, type EditorState } from '../../core/state.js';
import { showHelp } from './help.js';
import { setCommand } from './settings.js';

function focusNext(state: EditorState): EditorState {
  const panels = focusablePanels(state);
  if (panels.length === 0) return sayNotFound(state, 'There is no panel to move to; F shows the findings.');
  return withFocus(state, panels[panels.findIndex(({ name }) => name === state.focus) + 1]);
}

const commands: Command[] = [
  {
    name: 'help',
    keys: ['?', 'F1'],
    argument: '[TEXT]',
    help: 'show this help; / or TEXT searches it',
    hint: () => ['help', 90],
    run: showHelp,
  },
  {
    name: 'command',
    keys: [':'],
    help: 'type a command; Tab completes, Up recalls',
    hint: ({ view }) => view.anchor !== undefined && ['fill, hash ...', 53],
    run: (state) => ask(state, commandLine),
  },
  {
    name: 'focus',
    keys: ['Ctrl-W'],
    help: 'move between the grid and the panels; so does a click',
    hint: (state) => isViewing(state) && focusablePanels(state).length > 0 && ['panel', 70],
    run: focusNext,
  },
  setCommand,
  {
    name: 'bind',
    argument: 'KEY COMMAND',
    help: 'make KEY run COMMAND, or with none, nothing',
    run: (state, argument) => ({ ...state, settings: withBinding(state.registry, state.settings, argument) }),
  },
  {
    name: 'redraw',
    keys: ['Ctrl-L'],
    help: 'redraw the screen',
    worksAnywhere: true,
    run: () => (session) => session.host.redraw(),
  },
  {
    name: 'suspend',
    keys: ['Ctrl-Z'],
    help: 'suspend; fg resumes',
    worksAnywhere: true,
    run: () => (session) => session.host.suspend(),
  },
];

export const general: Feature = { commands: [{ title: 'General', commands }] };

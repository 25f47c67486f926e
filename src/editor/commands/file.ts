import { HexvError } from '../../support/errors.js';
import { confirm } from '../overlay.js';
import { reload } from '../reload.js';
import { isModified, say, type Action, type EditorState, type Outcome } from '../state.js';
import { changes } from './changes.js';
import type { CommandGroup } from './command.js';
import { backToView } from './editing.js';
import { completePath, typedPath } from './paths.js';
import { saveDocument } from './saving.js';

const quitNow: Action = () => (session) => session.quit();

function quit(state: EditorState): Outcome {
  if (!isModified(state)) return quitNow(state);
  return confirm(state, `Save your changes to ${state.file.name} before quitting?`, [
    { key: 'y', label: 'save and quit', action: (now) => saveDocument(now, undefined, quitNow) },
    { key: 'n', label: 'discard and quit', action: quitNow },
  ]);
}

function askToReload(state: EditorState): Outcome {
  if (!isModified(state)) return reload(state);
  return confirm(state, 'Reloading drops your unsaved edits.', [
    { key: 'y', label: 'drop them and reload', action: reload },
  ]);
}

function readMore(state: EditorState): EditorState {
  const { spool } = state.file;
  if (!spool || spool.status === 'ended') throw new HexvError('There is nothing more to read.');
  spool.resume();
  return say(state, 'Reading on.');
}

const pathOrOwn = (argument: string): string | undefined => (argument ? typedPath(argument) : undefined);

export const files: CommandGroup = {
  title: 'Save and quit',
  commands: [
    {
      name: 'w',
      aliases: ['write', 'save'],
      keys: ['Ctrl-S'],
      argument: '[FILE]',
      help: 'save, or save as FILE and go on editing that',
      complete: completePath,
      run: (state, argument) => saveDocument(state, pathOrOwn(argument)),
    },
    {
      name: 'w!',
      argument: '[FILE]',
      help: 'save without asking before overwriting',
      complete: completePath,
      run: (state, argument) => saveDocument(state, pathOrOwn(argument), undefined, true),
    },
    {
      name: 'wq',
      aliases: ['x'],
      argument: '[FILE]',
      help: 'save and quit',
      complete: completePath,
      run: (state, argument) => saveDocument(state, pathOrOwn(argument), quitNow),
    },
    {
      name: 'wq!',
      argument: '[FILE]',
      help: 'the same, without asking',
      complete: completePath,
      run: (state, argument) => saveDocument(state, pathOrOwn(argument), quitNow, true),
    },
    {
      name: 'q',
      aliases: ['quit'],
      keys: ['q', 'Ctrl-Q'],
      help: 'quit; asks if there are unsaved edits',
      run: quit,
    },
    { name: 'q!', aliases: ['quit!'], help: 'discard edits and quit', run: quitNow },
    {
      name: 'cancel',
      keys: ['Ctrl-C'],
      help: 'cancel; with nothing to cancel, quit',
      run: (state) => (state.mode !== 'view' || state.anchor !== undefined ? backToView(state) : quit(state)),
    },
    { name: 'reload', help: 'read the file again; asks if there are unsaved edits', run: askToReload },
    { name: 'reload!', help: 'discard edits and read the file again', run: reload },
    changes,
    { name: 'more', help: 'go on reading a pipe that paused at its limit', run: readMore },
  ],
};

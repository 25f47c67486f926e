import { BOLD } from '../../../grid/style.js';
import { closeFile } from '../../../storage/copies.js';
import type { Command } from '../../core/command.js';
import type { Feature } from '../../core/feature.js';
import { confirm } from '../../core/overlay.js';
import { completePath, typedPath } from '../../core/paths.js';
import { isModified, isTyping, isViewing, type EditorState, type Outcome } from '../../core/state.js';
import { escape } from '../editing/index.js';
import { exportChanges, listChanges } from './changes.js';
import { reload } from './reload.js';
import { saveDocument, type SaveOptions } from './saving.js';
import {
  closeOnScreen,
  discardAndQuit,
  editFile,
  listFiles,
  quit,
  quitAtOnce,
  saveAll,
  showNextFile,
} from './tabs.js';
import { diskChange, watchFile } from './watch.js';

function askToReload(state: EditorState): Outcome {
  if (!isModified(state)) return reload(state);
  return confirm(state, 'Reloading drops your unsaved edits.', [
    { key: 'y', label: 'drop them and reload', action: reload },
  ]);
}

function saving(name: string, help: string, options: SaveOptions): Command {
  return {
    name,
    argument: '[FILE]',
    help,
    complete: completePath,
    run: (state, path) => saveDocument(state, { ...options, path: path ? typedPath(path) : undefined }),
  };
}

const saveAndQuit: Command[] = [
  {
    ...saving('w', 'save, or save as FILE and go on editing that', {}),
    aliases: ['write', 'save'],
    keys: ['Ctrl-S'],
    habits: ['W'],
    hint: (state) => (isTyping(state) || (isViewing(state) && isModified(state))) && ['save', 61],
  },
  saving('w!', 'save without asking before overwriting', { overwrite: true }),
  { ...saving('wq', 'save and quit', { then: quit, leaves: 'quit' }), aliases: ['x'] },
  saving('wq!', 'the same, without asking', { then: quit, overwrite: true }),
  {
    name: 'exit',
    keyPair: 'ZZ',
    help: 'save if there are edits, and quit',
    run: (state) => (isModified(state) ? saveDocument(state, { then: quit, leaves: 'quit' }) : quit(state)),
  },
  {
    name: 'q',
    aliases: ['quit', 'qa'],
    keys: ['q', 'Ctrl-Q'],
    habits: ['F10'],
    help: 'quit; asks if there are unsaved edits',
    hint: (state) => !isTyping(state) && ['quit', 91],
    run: quit,
  },
  {
    name: 'q!',
    aliases: ['quit!'],
    habits: ['ZQ'],
    help: "discard this file's edits and quit",
    run: discardAndQuit,
  },
  {
    name: 'cancel',
    keys: ['Ctrl-C'],
    help: 'cancel; with nothing to cancel, quit',
    run: (state) => (isViewing(state) && state.focus === undefined ? quit(state) : escape(state)),
  },
  { name: 'reload', help: 'read the file again; asks if there are unsaved edits', run: askToReload },
  { name: 'reload!', aliases: ['e!'], help: 'discard edits and read the file again', run: reload },
  {
    name: 'changes',
    argument: '[FILE]',
    help: 'list unsaved edits, or write them to FILE as a patch script',
    complete: completePath,
    run: (state, path) => (path ? exportChanges(state, typedPath(path)) : listChanges(state)),
  },
];

const severalFiles: Command[] = [
  {
    name: 'e',
    aliases: ['edit', 'open'],
    argument: 'FILE',
    help: 'open FILE as well; all files share the clipboard',
    complete: completePath,
    run: (state, path) => editFile(state, typedPath(path)),
  },
  { name: 'files', aliases: ['ls', 'buffers'], help: 'list the open files and go to one', run: listFiles },
  { name: 'bn', aliases: ['bnext'], help: 'to the next file', run: (state) => showNextFile(state, 1) },
  {
    name: 'bp',
    aliases: ['bprevious'],
    help: 'to the previous file',
    run: (state) => showNextFile(state, -1),
  },
  {
    name: 'close',
    aliases: ['bdelete'],
    help: 'close this file; asks if there are unsaved edits',
    run: closeOnScreen,
  },
  { name: 'wa', help: 'save every file that has edits', run: (state) => saveAll(state) },
  { name: 'qa!', help: 'discard the edits to every file and quit', run: quitAtOnce },
];

export const files: Feature = {
  commands: [
    { title: 'Save and quit', commands: saveAndQuit },
    { title: 'Several files', commands: severalFiles },
  ],
  headerFlags(state, theme) {
    const change = diskChange.get(state);
    return change ? [[`${change.split(' ')[1]} on disk`, theme.warning | BOLD]] : [];
  },
  start(scope) {
    scope.onClose(() => closeFile(scope.state.buffer.file));
    watchFile(scope);
  },
};

// Opening, switching between and closing files.
import { realTarget } from '../../../storage/files.js';
import { newFile, openFile, type OpenFile, type OpenOptions } from '../../../storage/open-file.js';
import { pendingSave, pendingSaveWarning } from '../../../storage/pending-save.js';
import { isOwnTarget } from '../../../storage/save.js';
import { settle } from '../../../storage/settle.js';
import { stampOf } from '../../../storage/stamp.js';
import { causeOf, HexvError, isExpected, withContext } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { roughSize } from '../../../support/units.js';
import { confirm, showList, type ListItem } from '../../core/overlay.js';
import { isModified, say, withView, type Action, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { closeTab, openTab, switchToBuffer, tabsOf } from '../../core/workspace.js';
import { saveDocument } from './saving.js';

/** Repairs a file if a save of it died, and returns what there is to say about that. */
export function* repairInterruptedSave(path: string, isReadOnly: boolean): Job<string[]> {
  const warning = pendingSaveWarning(path);
  if (!warning || isReadOnly || pendingSave(path) === 'running') return warning ? [warning] : [];
  try {
    return (yield* settle(realTarget(path))).map((notice) => `${path}: ${notice}`);
  } catch (error) {
    if (!isExpected(error)) throw error;
    return [`${path}: ${causeOf(error)}`];
  }
}

export function openOrStart(path: string, mayStart: boolean, options?: OpenOptions): OpenFile {
  return mayStart && path !== '-' && !withContext(path, () => stampOf(path))
    ? newFile(path)
    : openFile(path, options);
}

/** What became of an interrupted save matters most, so it goes before any other message. */
export function withNotices(state: EditorState, notices: readonly string[]): EditorState {
  if (notices.length === 0) return state;
  const details = state.message && [state.message.text, ...(state.message.details ?? [])];
  return { ...state, message: { text: `${notices.join('; ')}.`, tone: 'warning', details } };
}

/** Keys that were meant for one file must not go on typing into another. */
function leaving(state: EditorState): EditorState {
  return withView({ ...state, focus: undefined }, { mode: 'view', typing: undefined });
}

function show(state: EditorState, id: number): EditorState {
  return switchToBuffer(leaving(state), id);
}

export function editFile(state: EditorState, path: string): Outcome {
  const open = tabsOf(state).find(({ buffer }) => isOwnTarget(buffer.file, path));
  if (open) return show(state, open.buffer.id);
  return startTask({
    label: 'Repairing',
    kind: 'blocks',
    job: repairInterruptedSave(path, false),
    onDone(now, notices) {
      const file = openOrStart(path, true);
      const opened = openTab(leaving(now), file);
      const isNew = file.path !== undefined && !file.stamp;
      return withNotices(
        isNew ? say(opened, `${path} does not exist; saving makes it.`, 'warning') : opened,
        notices,
      );
    },
  });
}

export function showNextFile(state: EditorState, step: number): EditorState {
  const tabs = tabsOf(state);
  if (tabs.length === 1) throw new HexvError('Only one file is open; :e FILE opens another.');
  return show(state, (tabs.at((state.tabsBefore.length + step) % tabs.length) ?? state).buffer.id);
}

export function listFiles(state: EditorState): EditorState {
  const items = tabsOf(state).map((tab): ListItem => {
    const { id, file, document } = tab.buffer;
    const notes = [
      roughSize(document.size),
      isModified(tab) && 'modified',
      id === state.buffer.id && 'on screen',
    ];
    return { label: file.name, text: notes.filter(Boolean).join(', '), action: (now) => show(now, id) };
  });
  return showList(state, { title: 'Open files', items });
}

export const quitAtOnce: Action = () => (session) => session.quit();

function askToSave(
  state: EditorState,
  verb: 'quit' | 'close',
  afterSaving: Action,
  discard: Action,
): EditorState {
  const before = verb === 'quit' ? 'quitting' : 'closing it';
  return confirm(state, `Save your changes to ${state.buffer.file.name} before ${before}?`, [
    {
      key: 'y',
      label: `save and ${verb}`,
      action: (now) => saveDocument(now, { then: afterSaving, leaves: verb }),
    },
    { key: 'n', label: `discard and ${verb}`, action: discard },
  ]);
}

/** Drops the edits to the file on screen and quits, asking first about any other file with edits. */
export function discardAndQuit(state: EditorState): Outcome {
  return [...state.tabsBefore, ...state.tabsAfter].some(isModified)
    ? quit(closeTab(leaving(state)))
    : quitAtOnce(state);
}

export function quit(state: EditorState): Outcome {
  const unsaved = [state, ...tabsOf(state)].find(isModified);
  if (!unsaved) return quitAtOnce(state);
  return askToSave(unsaved === state ? state : show(state, unsaved.buffer.id), 'quit', quit, discardAndQuit);
}

export function closeOnScreen(state: EditorState): Outcome {
  if (tabsOf(state).length === 1) return quit(state);
  const close: Action = (now) => say(closeTab(leaving(now)), `Closed ${now.buffer.file.name}.`);
  return isModified(state) ? askToSave(state, 'close', close, close) : close(state);
}

/** Saves every file with edits, one after the other, and stops at one that fails. */
export function saveAll(
  state: EditorState,
  home = state.buffer.id,
  warnings: readonly string[] = [],
): Outcome {
  const unsaved = tabsOf(state).find(isModified);
  if (!unsaved) {
    const tone = warnings.length > 0 ? 'warning' : 'good';
    return { ...show(state, home), message: { text: 'Every file is saved.', tone, details: warnings } };
  }
  const then: Action = (saved) =>
    saveAll(saved, home, saved.message?.tone === 'warning' ? [...warnings, saved.message.text] : warnings);
  return (session) => {
    session.perform((now) => show(now, unsaved.buffer.id));
    session.perform((now) => saveDocument(now, { then }));
  };
}

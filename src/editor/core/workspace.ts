// The open files, and which of them is on screen.
import { readRange } from '../../bytes/source.js';
import { type OpenFile } from '../../storage/open-file.js';
import { chooseEncoding } from '../../text/encodings.js';
import { Segmenter } from '../../text/segmenter.js';
import { markedEncoding } from '../../text/wide-encodings.js';
import { savedDocument, savedSource, type ShownImage } from './content.js';
import { normalised } from './cursor.js';
import type { Settings } from './settings.js';
import { say, type EditorState, type Tab } from './state.js';

export interface TabOptions {
  /** Why edits are refused, if the user asked for that. */
  readonly readOnly?: string;
  /** Set if the encoding in the settings was asked for just now. Otherwise a byte-order mark overrules it. */
  readonly forcesEncoding?: boolean;
  /** The file's image, to show in place of its own bytes. */
  readonly image?: ShownImage;
}

let lastId = 0;

function newTab(file: OpenFile, settings: Settings, { readOnly, forcesEncoding, image }: TabOptions): Tab {
  const head = (): Buffer => readRange(savedSource({ file, image }), 0, 4);
  const encoding = (!forcesEncoding && markedEncoding(head())) || chooseEncoding(settings.encoding, head);
  return {
    buffer: {
      id: ++lastId,
      file,
      image,
      document: savedDocument({ file, image }),
      history: {},
      savedStep: undefined,
      readOnly: readOnly ?? file.readOnly,
      segmenter: new Segmenter(encoding, settings.ambiguousWide),
      fields: new Map(),
    },
    view: { cursor: 0, drift: 0, top: 0, jumps: [], column: 'hex', mode: 'view' },
  };
}

function afterOpening(state: EditorState, options: TabOptions): EditorState {
  const { readOnly } = state.buffer.file;
  const told =
    readOnly && !options.readOnly ? say(state, `Opened read-only: ${readOnly}.`, 'warning') : state;
  return state.registry.features.reduce((now, feature) => feature.open?.(now) ?? now, told);
}

export function initialState(
  file: OpenFile,
  start: Pick<EditorState, 'registry' | 'settings' | 'display'>,
  options: TabOptions = {},
): EditorState {
  const tab = newTab(file, start.settings, options);
  const workspace = { tabsBefore: [], tabsAfter: [], fields: new Map(), pendingKeys: '', promptHistory: {} };
  return afterOpening({ ...start, ...tab, ...workspace }, options);
}

/** Every open file, in order. */
export function tabsOf({ tabsBefore, buffer, view, tabsAfter }: EditorState): Tab[] {
  return [...tabsBefore, { buffer, view }, ...tabsAfter];
}

function withTabs(state: EditorState, tabs: readonly Tab[], index: number): EditorState {
  return { ...state, ...tabs[index], tabsBefore: tabs.slice(0, index), tabsAfter: tabs.slice(index + 1) };
}

/** Adds a file after the others, and shows it. */
export function openTab(state: EditorState, file: OpenFile, options: TabOptions = {}): EditorState {
  const tabs = [...tabsOf(state), newTab(file, state.settings, options)];
  return afterOpening(withTabs(state, tabs, tabs.length - 1), options);
}

/** Closes the file on screen, and shows another in its place. */
export function replaceTab(state: EditorState, file: OpenFile, options: TabOptions): EditorState {
  return afterOpening({ ...state, ...newTab(file, state.settings, options), focus: undefined }, options);
}

/** Closes the file on screen, which must not be the only one, and shows the next. */
export function closeTab(state: EditorState): EditorState {
  const tabs = [...state.tabsBefore, ...state.tabsAfter];
  return withTabs(state, tabs, Math.min(state.tabsBefore.length, tabs.length - 1));
}

export function switchToBuffer(state: EditorState, id: number): EditorState {
  if (state.buffer.id === id) return state;
  const tabs = tabsOf(state);
  const index = tabs.findIndex(({ buffer }) => buffer.id === id);
  return withTabs(state, tabs, index);
}

/** Makes a change as if another file were on screen, and comes back to this one. */
export function inBuffer(
  state: EditorState,
  id: number,
  change: (state: EditorState) => EditorState,
): EditorState {
  if (state.buffer.id === id) return change(state);
  const other = switchToBuffer(state, id);
  const changed = change(other);
  return changed === other
    ? state
    : { ...switchToBuffer(normalised(changed), state.buffer.id), focus: state.focus };
}

import type { History, Step } from '../bytes/history.js';
import type { PieceTree } from '../bytes/piece-tree.js';
import type { Range } from '../bytes/source.js';
import { contentOf, type OpenFile } from '../storage/open-file.js';
import type { DiskChange } from '../storage/stamp.js';
import type { Segmenter } from '../text/segmenter.js';
import { clusterAt } from '../text/text-window.js';
import type { Overlay } from './overlay.js';
import type { Session } from './session.js';
import type { Settings } from './settings.js';

export type Mode = 'view' | 'overwrite' | 'insert';
export type Column = 'hex' | 'text';

/** Shown on the bottom line until the next key. */
export interface Message {
  readonly text: string;
  readonly tone: 'plain' | 'good' | 'warning' | 'error';
  readonly details?: readonly string[];
}

/** What undo and redo restore besides bytes. */
export interface StepNote {
  readonly cursorBefore: number;
  readonly cursorAfter: number;
}

/** What the editor knows of the terminal. */
export interface Display {
  readonly columns: number;
  readonly rows: number;
  readonly isUtf8: boolean;
}

/** Everything about the editor at one moment. Commands return a new one. */
export interface EditorState {
  readonly file: OpenFile;
  readonly document: PieceTree;
  readonly history: History<StepNote>;
  /** The newest step that the file on disk has. */
  readonly savedStep: Step<StepNote> | undefined;
  /** Why edits are refused. */
  readonly readOnly: string | undefined;
  /** What another program did to the file while there were unsaved edits. */
  readonly diskChange?: DiskChange;

  /** A byte offset. While typing it can be the size itself, one past the last byte. */
  readonly cursor: number;
  /** How far a vertical move pulled the cursor back to reach a cluster's start; the next one adds it again. */
  readonly drift: number;
  /** The offset of the top row. */
  readonly top: number;
  /** The other end of the selection. */
  readonly anchor?: number;
  /** Where the cursor was before each jump, newest last. */
  readonly jumps: readonly number[];
  readonly column: Column;
  readonly mode: Mode;
  /** Set while keys add to one undo step; `half` after the first digit of a byte. */
  readonly typing?: 'whole' | 'half';

  readonly segmenter: Segmenter;
  /** What `:probe` found. */
  readonly measuredWidths: ReadonlyMap<string, number>;
  readonly settings: Settings;
  readonly display: Display;
  readonly overlay?: Overlay;
  readonly message?: Message;
  /** A long task under way. `percent` is absent while it is only waiting. */
  readonly progress?: { readonly label: string; readonly percent?: number };
  /** Past entries of each prompt, by its label, newest last. */
  readonly promptHistory: Readonly<Record<string, readonly string[]>>;
}

/** What a command does that a new state cannot express: saving, quitting, long work. */
export type Effect = (session: Session) => void;
export type Outcome = EditorState | Effect;
export type Action = (state: EditorState) => Outcome;

export function initialState(
  file: OpenFile,
  start: Pick<EditorState, 'segmenter' | 'settings' | 'display'>,
): EditorState {
  return {
    ...start,
    file,
    document: contentOf(file),
    history: {},
    savedStep: undefined,
    readOnly: file.readOnly,
    cursor: 0,
    drift: 0,
    top: 0,
    jumps: [],
    column: 'hex',
    mode: 'view',
    measuredWidths: new Map(),
    promptHistory: {},
  };
}

export function isModified({ history, savedStep }: EditorState): boolean {
  return history.done?.top !== savedStep;
}

export function say(state: EditorState, text: string, tone: Message['tone'] = 'plain'): EditorState {
  return { ...state, message: { text, tone } };
}

/** What the cursor would stand on at `offset`: a byte, or in the text column a cluster. Empty at the end. */
export function unitAt({ document, segmenter, column }: EditorState, offset: number): Range {
  const cluster = column === 'text' ? clusterAt(document, segmenter, offset) : undefined;
  return cluster ?? { from: offset, to: Math.min(offset + 1, document.size) };
}

/** The selected bytes, both ends included. */
export function selectionOf(state: EditorState): Range | undefined {
  const { anchor, cursor } = state;
  if (anchor === undefined) return undefined;
  return {
    from: unitAt(state, Math.min(anchor, cursor)).from,
    to: unitAt(state, Math.max(anchor, cursor)).to,
  };
}

import type { History, UndoStep } from '../../bytes/history.js';
import type { PieceTree } from '../../bytes/piece-tree.js';
import type { ColourDepth } from '../../grid/colour-depth.js';
import type { OpenFile } from '../../storage/open-file.js';
import type { Segmenter } from '../../text/segmenter.js';
import type { ShownImage } from './content.js';
import type { FieldValues } from './field.js';
import type { Overlay } from './overlay.js';
import type { Registry } from './registry.js';
import type { Session } from './session.js';
import type { Settings } from './settings.js';

export type Mode = 'view' | 'overwrite' | 'insert';
export type Column = 'hex' | 'text';

/** What an undo step keeps besides bytes. */
export interface EditNote {
  readonly cursorBefore: number;
  readonly cursorAfter: number;
  /** What was done, worded to follow "Undid", such as "deleting 1 byte at 0x4". */
  readonly description: string;
}

/** An open file, with its edits. */
export interface FileBuffer {
  /** Stays the same through saves and reloads. */
  readonly id: number;
  readonly file: OpenFile;
  /** Set if the document is not the file's own bytes, but its image, whose offsets are shown as addresses. */
  readonly image?: ShownImage;
  readonly document: PieceTree;
  readonly history: History<EditNote>;
  /** The newest step that the file on disk has. */
  readonly savedStep: UndoStep<EditNote> | undefined;
  /** Why edits are refused. */
  readonly readOnly: string | undefined;
  /** Reads the document as text. */
  readonly segmenter: Segmenter;
  /** The features' own state for this file. */
  readonly fields: FieldValues;
}

/** Keys that were typed one after another, and make one undo step. */
export interface TypingRun {
  /** How many digits of the byte under the cursor have been typed. */
  readonly digits: number;
  /** The last key, and those before it, for `.` to type again. */
  readonly key: string;
  readonly earlier: TypingRun | undefined;
  readonly start: number;
  /** Where the document ended before the run. */
  readonly oldSize: number;
}

/** Where the user is in a buffer. */
export interface View {
  /** A byte offset. While typing it can be the size itself, one past the last byte. */
  readonly cursor: number;
  /** By how many slots the cursor missed where it was sent, in a cluster or a gap. A vertical move adds that. */
  readonly drift: number;
  /** The first slot of the top row. cursor.ts says what a slot is. */
  readonly top: number;
  /** The other end of the selection. */
  readonly anchor?: number;
  /** Set if a plain move ends the selection, as it does one made with Shift or the mouse. */
  readonly isTransient?: boolean;
  /** Where the cursor was before each jump, newest last. */
  readonly jumps: readonly number[];
  readonly column: Column;
  readonly mode: Mode;
  /** Set if insert mode began after the cursor, not before it. */
  readonly isAppending?: boolean;
  readonly typing?: TypingRun;
}

/** A buffer and the view on it. */
export interface Tab {
  readonly buffer: FileBuffer;
  readonly view: View;
}

/** Shown on the bottom line until the next key. */
export interface Message {
  readonly text: string;
  readonly tone: 'plain' | 'good' | 'warning' | 'error';
  readonly details?: readonly string[];
  /** Set if the cursor did not go where it was sent, so that edits typed ahead would land in the wrong place. */
  readonly isFailedMove?: boolean;
}

/** What the editor knows of the terminal. */
export interface Display {
  readonly columns: number;
  readonly rows: number;
  readonly isUtf8: boolean;
  readonly colours: ColourDepth;
}

/** The whole workspace at one moment. `buffer` and `view` are those on screen. Commands return a new one. */
export interface EditorState extends Tab {
  /** The other open files, in order, on either side of the one on screen. */
  readonly tabsBefore: readonly Tab[];
  readonly tabsAfter: readonly Tab[];
  readonly registry: Registry;
  readonly settings: Settings;
  readonly display: Display;
  /** The features' own state that all files share. */
  readonly fields: FieldValues;

  /** The name of the panel that has the keys; absent while the grid has them. */
  readonly focus?: string;
  readonly overlay?: Overlay;
  readonly message?: Message;
  /** A long task under way. `percent` is absent while it is only waiting. */
  readonly progress?: { readonly label: string; readonly percent?: number };
  /** The start of a command that takes several keys: a count, or the first key of a pair. */
  readonly pendingKeys: string;
  /** Makes the last edit again, at the cursor. */
  readonly lastEdit?: (state: EditorState, count: number | undefined) => Outcome;
  /** What the mouse button went down on: a panel, by name, or the pane of the grid with this top left. */
  readonly dragStart?: string | { readonly x: number; readonly y: number };
  /** Past entries of each prompt, by its label, newest last. */
  readonly promptHistory: Readonly<Record<string, readonly string[]>>;
}

/** What a command does that a new state cannot express: saving, quitting, long work. */
export type Effect = (session: Session) => void;
export type Outcome = EditorState | Effect;
export type Action = (state: EditorState) => Outcome;

/** Each action sees the state that the one before it left, and still runs if that one fails. */
export function inTurn(...actions: Action[]): Effect {
  return (session) => actions.forEach((action) => session.perform(action));
}

export function withBuffer(state: EditorState, changes: Partial<FileBuffer>): EditorState {
  return { ...state, buffer: { ...state.buffer, ...changes } };
}

export function withView(state: EditorState, changes: Partial<View>): EditorState {
  return { ...state, view: { ...state.view, ...changes } };
}

export function say(state: EditorState, text: string, tone: Message['tone'] = 'plain'): EditorState {
  return { ...state, message: { text, tone } };
}

/** Says that the cursor could not go where it was sent. */
export function sayNotFound(state: EditorState, text: string): EditorState {
  return { ...state, message: { text, tone: 'warning', isFailedMove: true } };
}

export function isModified({ buffer }: Tab): boolean {
  return buffer.history.done?.top !== buffer.savedStep;
}

export function isTyping({ view }: Tab): boolean {
  return view.mode !== 'view';
}

/** Whether the user is only looking: neither typing nor selecting. */
export function isViewing({ view }: Tab): boolean {
  return view.mode === 'view' && view.anchor === undefined;
}

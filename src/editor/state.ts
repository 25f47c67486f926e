import type { Alignment } from '../analysis/diff/alignment.js';
import type { Highlight } from '../analysis/highlights.js';
import type { Texture } from '../analysis/texture.js';
import type { History, UndoStep } from '../bytes/history.js';
import type { PieceTree } from '../bytes/piece-tree.js';
import type { Range } from '../bytes/source.js';
import { contentOf, type OpenFile } from '../storage/open-file.js';
import type { DiskChange } from '../storage/stamp.js';
import { HexvError } from '../support/errors.js';
import type { Segmenter } from '../text/segmenter.js';
import { clusterAt } from '../text/text-window.js';
import type { PatternHighlight } from './marks.js';
import type { Overlay } from './overlay.js';
import type { Query } from './query.js';
import type { Session, Task } from './session.js';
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

/** The matches counted so far. */
export interface Tally {
  readonly document: PieceTree;
  readonly starts: readonly number[];
  /** Every match that starts before this offset is counted. */
  readonly reached: number;
}

export interface Search {
  readonly query: Query;
  readonly isLit: boolean;
  readonly tally?: Tally;
}

/** Another file, shown in step with the document. */
export interface Comparison {
  readonly file: OpenFile;
  readonly content: PieceTree;
  readonly alignment: Alignment;
  /** Why what is pending stays so. */
  readonly stopReason?: string;
}

/** Everything about the editor at one moment. Commands return a new one. */
export interface EditorState {
  readonly file: OpenFile;
  readonly document: PieceTree;
  readonly history: History<StepNote>;
  /** The newest step that the file on disk has. */
  readonly savedStep: UndoStep<StepNote> | undefined;
  /** Why edits are refused. */
  readonly readOnly: string | undefined;
  /** What another program did to the file while there were unsaved edits. */
  readonly diskChange?: DiskChange;

  /** A byte offset. While typing it can be the size itself, one past the last byte. */
  readonly cursor: number;
  /** By how many slots the cursor missed where it was sent, in a cluster or a gap; a vertical move adds that. */
  readonly drift: number;
  /** The first slot of the top row. */
  readonly top: number;
  /** The other end of the selection. */
  readonly anchor?: number;
  /** Set if Shift or the mouse made the selection, which a plain move then ends. */
  readonly isHeld?: boolean;
  /** What the mouse button went down on: the strip, or the pane with this top left. */
  readonly grip?: 'strip' | { readonly x: number; readonly y: number };
  /** Where the cursor was before each jump, newest last. */
  readonly jumps: readonly number[];
  readonly column: Column;
  readonly mode: Mode;
  /** Set while keys add to one undo step; `half` after the first digit of a byte. */
  readonly typing?: 'whole' | 'half';

  readonly clipboard?: PieceTree;
  readonly search?: Search;
  /** In order of start. */
  readonly highlights: readonly Highlight[];
  readonly patternHighlights: readonly PatternHighlight[];
  readonly comparison?: Comparison;
  /** Samples taken at even steps through the document. */
  readonly textures: readonly Texture[];
  readonly fileType?: string;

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

export function startTask<Result>(task: Task<Result>): Effect {
  return (session) => session.start(task);
}

/** Each action sees the state that the one before it left, and still runs if that one fails. */
export function inTurn(...actions: Action[]): Effect {
  return (session) => actions.forEach((action) => session.perform(action));
}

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
    highlights: [],
    patternHighlights: [],
    textures: [],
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

export function requireSelection(state: EditorState): Range {
  const range = selectionOf(state);
  if (!range) throw new HexvError('Select some bytes first: v and move, or :select RANGE.');
  return range;
}

/** What a command works on: the selection, or else what the cursor stands on. */
export function targetOf(state: EditorState): Range {
  const range = selectionOf(state) ?? unitAt(state, state.cursor);
  if (range.from === range.to) throw new HexvError('There is no byte here.');
  return range;
}

/** The count of the matches that are lit, if it is of the document as it is now. */
export function tallyOf({ search, document }: EditorState): Tally | undefined {
  return search?.isLit && search.tally?.document === document ? search.tally : undefined;
}

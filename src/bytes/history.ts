import type { Change } from './change.js';

/** An immutable stack. */
export interface Stack<Item> {
  readonly top: Item;
  readonly rest: Stack<Item> | undefined;
}

/** What one undo takes back. `Note` is whatever else the caller wants restored, such as a cursor. */
export interface UndoStep<Note> {
  /** Newest first. */
  readonly changes: Stack<Change>;
  readonly note: Note;
}

/**
 * Undo and redo, without limit. Steps hold changes rather than whole documents, so that they still
 * apply after a save has put the document on top of the newly written file.
 */
export interface History<Note> {
  readonly done?: Stack<UndoStep<Note>>;
  readonly undone?: Stack<UndoStep<Note>>;
}

/** A move through history: the new history, and the changes to apply or take back, in order. */
export interface HistoryMove<Note> {
  readonly history: History<Note>;
  readonly changes: readonly Change[];
  readonly isUndo: boolean;
  readonly note: Note;
}

function newestFirst(changes: Stack<Change>): Change[] {
  const list: Change[] = [];
  for (let link: Stack<Change> | undefined = changes; link; link = link.rest) list.push(link.top);
  return list;
}

/** Adds a change as a new step. What was undone can no longer be redone. */
export function record<Note>({ done }: History<Note>, change: Change, note: Note): History<Note> {
  return { done: { top: { changes: { top: change, rest: undefined }, note }, rest: done } };
}

/** Adds a change to the newest step, as typing does. */
export function amend<Note>(history: History<Note>, change: Change, note: Note): History<Note> {
  const { done } = history;
  if (!done) return record(history, change, note);
  return { done: { top: { changes: { top: change, rest: done.top.changes }, note }, rest: done.rest } };
}

export function undo<Note>({ done, undone }: History<Note>): HistoryMove<Note> | undefined {
  if (!done) return undefined;
  const history = { done: done.rest, undone: { top: done.top, rest: undone } };
  return { history, changes: newestFirst(done.top.changes), isUndo: true, note: done.top.note };
}

export function redo<Note>({ done, undone }: History<Note>): HistoryMove<Note> | undefined {
  if (!undone) return undefined;
  const history = { done: { top: undone.top, rest: done }, undone: undone.rest };
  return {
    history,
    changes: newestFirst(undone.top.changes).reverse(),
    isUndo: false,
    note: undone.top.note,
  };
}

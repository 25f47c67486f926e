import { parseOffset } from '../../notation/number.js';
import { HexvError } from '../../support/errors.js';
import { clamp, withCommas, hexOffset, roundDown } from '../../support/units.js';
import {
  focusOf,
  geometryOf,
  jumpTo,
  lastPosition,
  lastSlot,
  moveToSlot,
  offsetAt,
  showOffset,
  slotOf,
} from '../geometry.js';
import { ask, type Question } from '../overlay.js';
import { say, unitAt, type EditorState } from '../state.js';
import type { CommandGroup } from './command.js';

function moveTo(state: EditorState, offset: number): EditorState {
  return { ...state, cursor: unitAt(state, clamp(offset, 0, lastPosition(state))).from, drift: 0 };
}

export function moveLeft(state: EditorState): EditorState {
  return moveTo(state, unitAt(state, state.cursor).from - 1);
}

export function moveRight(state: EditorState): EditorState {
  return moveTo(state, unitAt(state, state.cursor).to);
}

export function moveRows(state: EditorState, rows: number): EditorState {
  const { columns } = geometryOf(state).layout;
  const from = slotOf(state, state.cursor) + state.drift;
  const row = Math.floor(from / columns);
  const target = from + clamp(rows, -row, Math.floor(lastSlot(state) / columns) - row) * columns;
  const moved = moveToSlot(state, target);
  // A cluster can be longer than a row; go on until the cursor has left it.
  const isStuck = focusOf(moved) === focusOf(state) && rows !== 0 && target === from + rows * columns;
  return isStuck ? moveRows(state, rows + Math.sign(rows)) : moved;
}

/** Moves the view, and the cursor with it. */
export function scrollRows(state: EditorState, rows: number): EditorState {
  return moveRows({ ...state, top: Math.max(0, state.top + rows * geometryOf(state).layout.columns) }, rows);
}

function rowStart(state: EditorState): number {
  return roundDown(slotOf(state, state.cursor) + state.drift, geometryOf(state).layout.columns);
}

export function moveHome(state: EditorState): EditorState {
  const start = offsetAt(state, rowStart(state));
  // The row's first bytes may belong to a cluster drawn on the row above.
  const { from, to } = unitAt(state, start);
  return moveTo(state, from < start && to <= state.cursor ? to : start);
}

export function moveEnd(state: EditorState): EditorState {
  return moveTo(state, offsetAt(state, rowStart(state) + geometryOf(state).layout.columns) - 1);
}

function typedOffset({ document, cursor }: EditorState, text: string): number {
  const offset = parseOffset(text, { size: () => document.size, cursor });
  if (offset > document.size)
    throw new HexvError(`${hexOffset(offset)} is past the end, ${hexOffset(document.size)}`);
  return offset;
}

export const goTo: Question = {
  label: 'Go to: ',
  placeholder: '0x1000, 4096, +16, 50%, end-4k',
  submit: (state, text) => (text.trim() === '' ? state : jumpTo(state, typedOffset(state, text))),
  read(state, text) {
    const offset = typedOffset(state, text);
    return `offset ${hexOffset(offset)} (${withCommas(offset)})`;
  },
};

function goBack(state: EditorState): EditorState {
  const offset = state.jumps.at(-1);
  if (offset === undefined) return say(state, 'No earlier position.');
  return { ...showOffset(state, offset), jumps: state.jumps.slice(0, -1) };
}

function switchColumn(state: EditorState): EditorState {
  return { ...state, column: state.column === 'hex' ? 'text' : 'hex', drift: 0 };
}

const page = (state: EditorState): number => geometryOf(state).gridRows;

export const moving: CommandGroup = {
  title: 'Move',
  commands: [
    { name: 'left', keys: ['Left', 'h'], help: 'back a byte; in the text column, a cluster', run: moveLeft },
    { name: 'right', keys: ['Right', 'l'], help: 'on a byte; in the text column, a cluster', run: moveRight },
    { name: 'up', keys: ['Up', 'k'], help: 'up a row', run: (state) => moveRows(state, -1) },
    { name: 'down', keys: ['Down', 'j'], help: 'down a row', run: (state) => moveRows(state, 1) },
    {
      name: 'page-up',
      keys: ['PageUp', 'Ctrl-B'],
      help: 'up a screen',
      run: (state) => scrollRows(state, -page(state)),
    },
    {
      name: 'page-down',
      keys: ['PageDown', 'Ctrl-F'],
      help: 'down a screen',
      run: (state) => scrollRows(state, page(state)),
    },
    { name: 'row-start', keys: ['Home'], help: 'to the start of the row', run: moveHome },
    { name: 'row-end', keys: ['End'], help: 'to the end of the row', run: moveEnd },
    {
      name: 'first',
      keys: ['g', 'Ctrl-Home'],
      help: 'to the start of the file',
      run: (state) => jumpTo(state, 0),
    },
    {
      name: 'last',
      keys: ['G', 'Ctrl-End'],
      help: 'to the end of the file',
      run: (state) => jumpTo(state, unitAt(state, lastPosition(state)).from),
    },
    {
      name: 'goto',
      keys: ['Ctrl-G'],
      argument: '[OFFSET]',
      help: 'go to an offset; so does : and a number',
      run: (state, argument) => (argument ? goTo.submit(state, argument) : ask(state, goTo)),
    },
    { name: 'back', keys: ['Ctrl-O'], help: 'go back to before the last jump', run: goBack },
    {
      name: 'switch-column',
      keys: ['Tab', 'Shift-Tab'],
      help: 'switch between hex and text',
      run: switchColumn,
    },
  ],
};

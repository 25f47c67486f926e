import { PieceTree } from '../bytes/piece-tree.js';
import { readRange } from '../bytes/source.js';
import { encodeText } from '../text/encodings.js';
import { put, replaceRange } from './edit.js';
import { say, unitAt, type EditorState } from './state.js';

function typeDigit(state: EditorState, digit: number): EditorState {
  const { document, cursor, mode, typing } = state;
  const overwrites = typing === 'half' || mode === 'overwrite';
  const old = overwrites ? (readRange(document, cursor, cursor + 1)[0] ?? 0) : 0;
  const byte = typing === 'half' ? (old & 0xf0) | digit : (digit << 4) | (old & 0x0f);
  const typed = put(state, cursor, PieceTree.from(Uint8Array.of(byte)), overwrites);
  return typing === 'half' ? { ...typed, typing: 'whole' } : { ...typed, cursor, typing: 'half' };
}

/** Where typed bytes go: never into the middle of a cluster, unless it is the one being typed. */
export function typingPosition(state: EditorState): number {
  return state.typing ? state.cursor : unitAt(state, state.cursor).from;
}

/** A character typed while overwriting or inserting. */
export function typeCharacter(state: EditorState, character: string): EditorState {
  if (state.column === 'text') {
    const bytes = PieceTree.from(encodeText(character, state.segmenter.encoding));
    return { ...put(state, typingPosition(state), bytes, state.mode === 'overwrite'), typing: 'whole' };
  }
  if (/^[\da-f]$/i.test(character)) return typeDigit(state, parseInt(character, 16));
  if (character === ' ') return state;
  return say(state, `"${character}" is not a hex digit. Tab types text; Esc stops editing.`, 'warning');
}

/** Deletes backwards while inserting. Elsewhere it only moves, so that it never shifts bytes by surprise. */
export function backspace(state: EditorState): EditorState {
  const position = typingPosition(state);
  const isHalf = state.typing === 'half';
  if (position === 0 && !isHalf) return state;
  const range = isHalf ? unitAt(state, position) : { from: unitAt(state, position - 1).from, to: position };
  if (state.mode !== 'insert')
    return { ...state, cursor: range.from, drift: 0, typing: state.typing && 'whole' };
  return { ...replaceRange(state, range, PieceTree.empty), typing: 'whole' };
}

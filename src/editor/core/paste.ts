import { isUtf8 } from 'node:buffer';
import { PieceTree } from '../../bytes/piece-tree.js';
import { asBuffer } from '../../bytes/source.js';
import { parseBytes } from '../../notation/bytes.js';
import { HexvError } from '../../support/errors.js';
import { plural, KiB } from '../../support/units.js';
import { encodeText } from '../../text/encodings.js';
import { put } from './edit.js';
import type { PasteInput } from './input.js';
import { awaiting } from './scheduler.js';
import { say, withView, type EditorState, type Outcome } from './state.js';
import { startTask } from './task.js';
import { typingPosition } from './typing.js';

const MAX_PASTED_LINE = 64 * KiB;

function pastedText(bytes: Uint8Array): string {
  if (!isUtf8(bytes)) throw new HexvError('The paste is not UTF-8, so nothing was taken from it.');
  // Terminals send a pasted line feed as a carriage return.
  return asBuffer(bytes)
    .toString()
    .replace(/\r(?!\n)/g, '\n');
}

/** A paste as one line, for a prompt. */
export function pastedLine(bytes: Uint8Array): string {
  if (bytes.length > MAX_PASTED_LINE) throw new HexvError('A prompt takes a paste of up to 64 KiB.');
  return pastedText(bytes)
    .replace(/\r?\n$/, '')
    .replace(/\r?\n/g, ' ');
}

function writePaste(state: EditorState, paste: PasteInput, bytes: Uint8Array): EditorState {
  if (bytes.length === 0) return state;
  const ready = withView(state, { typing: undefined });
  const next = put(ready, typingPosition(state), PieceTree.from(bytes), state.view.mode === 'overwrite');
  const pasted = `Pasted ${plural(bytes.length, 'byte')}`;
  return paste.isCutShort
    ? say(next, `${pasted}, but the terminal never ended the paste, so more may be missing.`, 'warning')
    : say(next, `${pasted}.`);
}

/** Writes a paste as one undo step: as a dump or hex in any spelling in the hex column, as text in the other. */
export function pasteIntoDocument(state: EditorState, paste: PasteInput): Outcome {
  const { mode, column } = state.view;
  if (mode === 'view') return say(state, 'To paste, first press i to insert or R to overwrite.', 'warning');
  const { encoding } = state.buffer.segmenter;
  const text = pastedText(paste.bytes);
  if (column === 'text') return writePaste(state, paste, encodeText(text, encoding));
  return startTask({
    label: 'Pasting',
    kind: 'blocks',
    job: awaiting(import('../../formats/dump/read/pasted-dump.js')),
    onDone: (now, { bytesOfDump }) => writePaste(now, paste, bytesOfDump(text) ?? parseBytes(text, encoding)),
  });
}

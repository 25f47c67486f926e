import { copyOf } from '../../storage/copies.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { readRange } from '../../bytes/source.js';
import { encodeAll } from '../../formats/encode/encoders.js';
import { FORMATS } from '../../formats/names.js';
import { HexvError } from '../../support/errors.js';
import { parseChoice } from '../../support/suggest.js';
import { plural, hexOffset, KiB, roughSize } from '../../support/units.js';
import { decodeText } from '../../text/preview.js';
import { put, replaceRange } from '../edit.js';
import { requireSelection, say, selectionOf, targetOf, type EditorState, type Outcome } from '../state.js';
import { typingPosition } from '../typing.js';
import { oneOf, type Command } from './command.js';

/** Terminals drop a longer OSC 52 sequence, many of them without a word. */
const SYSTEM_CLIPBOARD_LIMIT = 64 * KiB;
const COPY_FORMATS = ['text', ...FORMATS] as const;

function yank(state: EditorState, verb: string): EditorState {
  const { from, to } = targetOf(state);
  const clipboard = copyOf(state.document.slice(from, to));
  return say({ ...state, clipboard, anchor: undefined }, `${verb} ${plural(clipboard.size, 'byte')}.`);
}

/** Writes bytes in place of the selection, or at the cursor. */
export function place(state: EditorState, bytes: PieceTree, overwrites: boolean): EditorState {
  const selection = selectionOf(state);
  if (selection && !overwrites) return replaceRange(state, selection, bytes, selection.from + bytes.size);
  return put(state, selection?.from ?? typingPosition(state), bytes, overwrites);
}

function paste(state: EditorState, overwrites: boolean): EditorState {
  const { clipboard } = state;
  if (!clipboard) throw new HexvError('Nothing is copied yet; v selects and y copies.');
  return say(place(state, clipboard, overwrites), `Pasted ${plural(clipboard.size, 'byte')}.`);
}

export function toSystemClipboard(text: Uint8Array, what: string): Outcome {
  return (session) => {
    session.host.setClipboard(text);
    session.perform((state) =>
      say({ ...state, anchor: undefined }, `Sent ${what} to the terminal's clipboard.`, 'good'),
    );
  };
}

function copyAs(state: EditorState, name: string): Outcome {
  const format = parseChoice('format', name, COPY_FORMATS);
  const { from, to } = targetOf(state);
  const { encoding } = state.segmenter;
  const tooLong = new HexvError(
    `The system clipboard takes up to ${roughSize(SYSTEM_CLIPBOARD_LIMIT)} of text; :extract writes any size to a file.`,
  );
  if (to - from > 4 * SYSTEM_CLIPBOARD_LIMIT) throw tooLong;
  const bytes = readRange(state.document, from, to);
  const refuse = (index: number): never => {
    throw new HexvError(
      `The bytes at ${hexOffset(from + index)} are not ${encoding.name} text; try :copy escape.`,
    );
  };
  const text =
    format === 'text' ? Buffer.from(decodeText(bytes, encoding, refuse)) : encodeAll(bytes, format);
  if (text.length > SYSTEM_CLIPBOARD_LIMIT) throw tooLong;
  return toSystemClipboard(text, `${plural(bytes.length, 'byte')} as ${format}`);
}

export const clipboardCommands: readonly Command[] = [
  {
    name: 'copy',
    keys: ['y'],
    argument: '[FORMAT]',
    help: 'copy; with FORMAT (text, hex, c ...), to the system clipboard',
    complete: oneOf(COPY_FORMATS),
    run: (state, argument) => (argument ? copyAs(state, argument) : yank(state, 'Copied')),
  },
  {
    name: 'cut',
    keys: ['d', 'Ctrl-X'],
    help: 'copy and delete the selection',
    run: (state) => replaceRange(yank(state, 'Cut'), requireSelection(state), PieceTree.empty),
  },
  {
    name: 'paste',
    keys: ['p', 'Ctrl-V'],
    help: 'insert the copy at the cursor, or in place of the selection',
    run: (state) => paste(state, state.mode === 'overwrite'),
  },
  {
    name: 'paste-over',
    keys: ['P'],
    help: 'write the copy over the bytes at the cursor',
    run: (state) => paste(state, true),
  },
];

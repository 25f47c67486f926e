// `:add` and `:swap`.
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { blocksOf, type Range } from '../../../bytes/source.js';
import { addToWords, swapWords } from '../../../bytes/words.js';
import { parseBytes } from '../../../notation/bytes.js';
import { parseCount } from '../../../notation/number.js';
import { assertFilesUnchanged, storeFor } from '../../../storage/copies.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { KiB, plural, roundDown } from '../../../support/units.js';
import { groupAround } from '../../core/cursor.js';
import { assertEditable, replaceRange } from '../../core/edit.js';
import { layoutOf } from '../../core/layout.js';
import { selectionOf } from '../../core/selection.js';
import { say, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';

const BLOCK = 256 * KiB;
const WIDEST_WORD = 256;

/** The selection, or else the word at the cursor. */
function wordsAt(state: EditorState, width: number): Range {
  const { littleEndian, group } = layoutOf(state).row;
  const { cursor } = state.view;
  const word =
    littleEndian && group === width
      ? groupAround(state, cursor)
      : { from: cursor, to: Math.min(state.buffer.document.size, cursor + width) };
  const selection = selectionOf(state);
  const range = selection ?? word;
  if (!selection && word.to - word.from < width)
    throw new HexvError(`There is no whole word of ${plural(width, 'byte')} here.`);
  if ((range.to - range.from) % width !== 0)
    throw new HexvError(
      `The selection of ${plural(range.to - range.from, 'byte')} is not a whole number of ${width}-byte words.`,
    );
  return range;
}

function changeWords(
  state: EditorState,
  width: number,
  change: (bytes: Uint8Array) => void,
  summary: (count: number) => string,
): Outcome {
  assertEditable(state);
  const range = wordsAt(state, width);
  const words = state.buffer.document.slice(range.from, range.to);
  function* changed(): Job<PieceTree> {
    const store = storeFor(words.size);
    const start = store.size;
    for (const { bytes, offset } of blocksOf(words, undefined, roundDown(BLOCK, width))) {
      change(bytes);
      store.add(bytes);
      yield { done: offset, total: words.size };
    }
    return store.since(start);
  }
  return startTask({
    label: 'Changing',
    kind: 'blocks',
    job: changed(),
    onDone(now, bytes) {
      assertFilesUnchanged(words);
      const cursor = now.view.anchor === undefined ? now.view.cursor : range.from;
      return say(replaceRange(now, range, bytes, { cursor }), summary(words.size / width));
    },
  });
}

export function swap(state: EditorState, text: string): Outcome {
  const width = parseCount(text);
  if (width < 2 || width > WIDEST_WORD)
    throw new HexvError(`A word to swap has 2 to ${WIDEST_WORD} bytes, not ${width}.`);
  return changeWords(
    state,
    width,
    (bytes) => swapWords(bytes, width),
    (count) => `Swapped ${plural(count, `${width}-byte word`)}.`,
  );
}

/** A typed number says its own width and byte order. A plain one is for bytes, or for the words that are shown. */
function parseAddend(state: EditorState, text: string): { addend: Uint8Array; isLittleEndian: boolean } {
  const [, order] = /^[ui](?:8|\d+([lb]e)):\S+$/i.exec(text) ?? [];
  if (text.includes(':')) {
    if (!/^[ui]\d+([lb]e)?:\S+$/i.test(text))
      throw new HexvError('Add a whole number, such as 1, -0x20 or u32le:1.');
    return {
      addend: parseBytes(text, state.buffer.segmenter.encoding),
      isLittleEndian: order?.toLowerCase() !== 'be',
    };
  }
  const { littleEndian, group } = layoutOf(state).row;
  const width = littleEndian ? group : 1;
  const size = BigInt(parseCount(text.replace(/^[+-]/, '')));
  if (size >> BigInt(8 * width) > 0n)
    throw new HexvError(
      `${text} does not fit in ${plural(width, 'byte')}; give the width, as in u32le:${size}.`,
    );
  const value = text.startsWith('-') ? -size : size;
  const addend = Uint8Array.from({ length: width }, (_, i) =>
    Number(BigInt.asUintN(8, value >> BigInt(8 * i))),
  );
  return { addend, isLittleEndian: true };
}

export function add(state: EditorState, text: string): Outcome {
  const { addend, isLittleEndian } = parseAddend(state, text);
  const unit =
    addend.length === 1 ? 'byte' : `${isLittleEndian ? 'little' : 'big'}-endian ${addend.length}-byte word`;
  return changeWords(
    state,
    addend.length,
    (bytes) => addToWords(bytes, addend, isLittleEndian),
    (count) => `Added ${text.replace(/.*:/, '')} to ${count > 1 ? 'each of ' : ''}${plural(count, unit)}.`,
  );
}

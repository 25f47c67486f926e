import { hashesOf } from '../../analysis/hashes.js';
import { ReversedSource, XorSource } from '../../bytes/derived.js';
import { PieceTree } from '../../bytes/piece-tree.js';
import { blocksOf, FillSource, type ByteSource } from '../../bytes/source.js';
import { parseBytes } from '../../notation/bytes.js';
import { ByteStore } from '../../storage/byte-store.js';
import { openFile } from '../../storage/open-file.js';
import { modeOfCopy } from '../../storage/save-plan.js';
import { HexvError } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { plural } from '../../support/units.js';
import { assertEditable, replaceRange } from '../edit.js';
import { showList, type ListItem } from '../overlay.js';
import { requireSelection, say, startTask, type EditorState, type Outcome } from '../state.js';
import { place, toSystemClipboard } from './clipboard.js';
import type { Command } from './command.js';
import { completePath, typedPath } from './paths.js';
import { writeElsewhere } from './saving.js';

function selected(state: EditorState): { from: number; to: number; bytes: PieceTree } {
  const range = requireSelection(state);
  return { ...range, bytes: state.document.slice(range.from, range.to) };
}

/** The new bytes are worked out only as they are read, so the size of the selection does not matter. */
function transform(state: EditorState, verb: string, make: (bytes: PieceTree) => ByteSource): EditorState {
  const range = selected(state);
  return say(
    replaceRange(state, range, PieceTree.of(make(range.bytes))),
    `${verb} ${plural(range.bytes.size, 'byte')}.`,
  );
}

function someBytes({ segmenter }: EditorState, literal: string): Buffer {
  const bytes = parseBytes(literal, segmenter.encoding);
  if (bytes.length === 0) throw new HexvError('That is no bytes at all.');
  return bytes;
}

function insertFile(state: EditorState, path: string): Outcome {
  assertEditable(state);
  const { source, spool } = openFile(path);
  if (spool) throw new HexvError(`${path} is not a regular file.`);
  if (source.size === 0) throw new HexvError(`${path} is empty.`);
  // A copy, since the other file may change before this one is saved.
  function* copy(): Job<PieceTree> {
    const store = new ByteStore();
    for (const { bytes, offset } of blocksOf(source)) {
      store.add(bytes);
      yield { done: offset, total: source.size };
    }
    return store.since(0);
  }
  return startTask({
    label: 'Reading',
    blocks: true,
    job: copy(),
    onDone: (now, bytes) => say(place(now, bytes, false), `Inserted ${plural(bytes.size, 'byte')}.`),
  });
}

function hash(state: EditorState): Outcome {
  const bytes = state.anchor === undefined ? state.document : selected(state).bytes;
  const itemOf = ([label, text]: [string, string]): ListItem => ({
    label,
    text,
    action: () => toSystemClipboard(Buffer.from(text), `the ${label}`),
  });
  return startTask({
    label: 'Hashing',
    job: hashesOf(bytes),
    onDone: (now, hashes) =>
      showList(now, `Checksums of ${plural(bytes.size, 'byte')} (Enter copies one)`, hashes.map(itemOf)),
  });
}

export const transforms: readonly Command[] = [
  {
    name: 'fill',
    argument: 'BYTES',
    help: 'fill the selection with BYTES, repeated',
    run: (state, literal) =>
      transform(state, 'Filled', ({ size }) => new FillSource(someBytes(state, literal), size)),
  },
  {
    name: 'xor',
    argument: 'BYTES',
    help: 'XOR the selection with a repeating key',
    run: (state, literal) =>
      transform(state, 'XORed', (bytes) => new XorSource(bytes, someBytes(state, literal))),
  },
  {
    name: 'reverse',
    help: 'reverse the selection',
    run: (state) => transform(state, 'Reversed', (bytes) => new ReversedSource(bytes)),
  },
  {
    name: 'extract',
    argument: 'FILE',
    help: 'write the selection to FILE',
    complete: completePath,
    run(state, path) {
      const { bytes } = selected(state);
      return writeElsewhere(
        state,
        bytes,
        typedPath(path),
        plural(bytes.size, 'byte'),
        modeOfCopy(state.file),
      );
    },
  },
  {
    name: 'read',
    argument: 'FILE',
    help: 'insert FILE at the cursor',
    complete: completePath,
    run: (state, path) => insertFile(state, typedPath(path)),
  },
  { name: 'hash', help: 'CRC-32, MD5, SHA-1 and SHA-256 of the selection or the file', run: hash },
];

import { ReversedSource, XorSource } from '../../../bytes/derived.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { blocksOf, FillSource, type ByteSource } from '../../../bytes/source.js';
import { parseBytes } from '../../../notation/bytes.js';
import { assertFilesUnchanged, closeFile, storeFor } from '../../../storage/copies.js';
import { contentOf, openFile } from '../../../storage/open-file.js';
import { modeOfCopy } from '../../../storage/save-plan.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import { oneOf, type Command } from '../../core/command.js';
import { assertNoGap } from '../../core/content.js';
import { assertEditable, replaceRange } from '../../core/edit.js';
import type { Feature } from '../../core/feature.js';
import { showList, type ListItem } from '../../core/overlay.js';
import { awaiting } from '../../core/scheduler.js';
import { completePath, typedPath } from '../../core/paths.js';
import { requireSelection } from '../../core/selection.js';
import { say, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { place } from '../clipboard/index.js';
import { toSystemClipboard } from '../clipboard/system-clipboard.js';
import { writeElsewhere } from '../files/saving.js';
import { SELECT_GROUP } from '../selection/index.js';
import { add, swap } from './words.js';

function selectedBytes(state: EditorState): PieceTree {
  const { from, to } = requireSelection(state);
  return state.buffer.document.slice(from, to);
}

/** The new bytes are worked out only as they are read, so the size of the selection does not matter. */
function replaceSelection(
  state: EditorState,
  verb: string,
  make: (bytes: PieceTree) => ByteSource,
): EditorState {
  const bytes = selectedBytes(state);
  return say(
    replaceRange(state, requireSelection(state), PieceTree.of(make(bytes))),
    `${verb} ${plural(bytes.size, 'byte')}.`,
  );
}

function someBytes({ buffer }: EditorState, literal: string): Buffer {
  const bytes = parseBytes(literal, buffer.segmenter.encoding);
  if (bytes.length === 0) throw new HexvError('That is no bytes at all.');
  return bytes;
}

/** Makes a copy, since the other file may change before this one is saved. */
function* readWhole(path: string): Job<PieceTree> {
  const file = openFile(path);
  try {
    if (file.spool) throw new HexvError(`${path} is not a regular file.`);
    if (file.source.size === 0) throw new HexvError(`${path} is empty.`);
    const store = storeFor(file.source.size);
    const start = store.size;
    for (const { bytes, offset } of blocksOf(file.source)) {
      store.add(bytes);
      yield { done: offset, total: file.source.size };
    }
    assertFilesUnchanged(contentOf(file));
    return store.since(start);
  } finally {
    closeFile(file);
  }
}

function insertFile(state: EditorState, path: string): Outcome {
  assertEditable(state);
  return startTask({
    label: 'Reading',
    kind: 'blocks',
    job: readWhole(path),
    onDone: (now, bytes) => say(place(now, bytes, false), `Inserted ${plural(bytes.size, 'byte')}.`),
  });
}

function* hashing(bytes: ByteSource): Job<[name: string, value: string][]> {
  const { hashesOf } = yield* awaiting(import('../../../analysis/hashes.js'));
  return yield* hashesOf(bytes);
}

function hash(state: EditorState): Outcome {
  if (state.view.anchor === undefined) assertNoGap(state, { from: 0, to: state.buffer.document.size });
  const bytes = state.view.anchor === undefined ? state.buffer.document : selectedBytes(state);
  const itemOf = ([label, text]: [string, string]): ListItem => ({
    label,
    text,
    action: () => toSystemClipboard(Buffer.from(text), `the ${label}`),
  });
  const title = `Checksums of ${plural(bytes.size, 'byte')} (Enter copies one)`;
  return startTask({
    label: 'Hashing',
    kind: 'shows',
    job: hashing(bytes),
    onDone: (now, hashes) => showList(now, { title, items: hashes.map(itemOf) }),
  });
}

const commands: Command[] = [
  {
    name: 'fill',
    argument: 'BYTES',
    help: 'fill the selection with BYTES, repeated',
    edits: true,
    run: (state, literal) =>
      replaceSelection(state, 'Filled', ({ size }) => new FillSource(someBytes(state, literal), size)),
  },
  {
    name: 'xor',
    argument: 'BYTES',
    help: 'XOR the selection with a repeating key',
    edits: true,
    run: (state, literal) =>
      replaceSelection(state, 'XORed', (bytes) => new XorSource(bytes, someBytes(state, literal))),
  },
  {
    name: 'add',
    argument: 'N',
    help: 'add N to each selected byte; to each word if words are shown, or N is typed, as in u32le:1',
    edits: true,
    run: add,
  },
  {
    name: 'swap',
    argument: 'WIDTH',
    help: 'reverse each word of WIDTH bytes in the selection',
    edits: true,
    complete: oneOf(['2', '4', '8']),
    run: swap,
  },
  {
    name: 'reverse',
    help: 'reverse the selection',
    edits: true,
    run: (state) => replaceSelection(state, 'Reversed', (bytes) => new ReversedSource(bytes)),
  },
  {
    name: 'extract',
    argument: 'FILE',
    help: 'write the selection to FILE',
    complete: completePath,
    run(state, path) {
      const bytes = selectedBytes(state);
      const options = { what: plural(bytes.size, 'byte'), mode: modeOfCopy(state.buffer.file) };
      return writeElsewhere(state, bytes, typedPath(path), options);
    },
  },
  {
    name: 'read',
    argument: 'FILE',
    help: 'insert FILE at the cursor',
    edits: true,
    complete: completePath,
    run: (state, path) => insertFile(state, typedPath(path)),
  },
  { name: 'hash', help: 'CRC-32, MD5, SHA-1 and SHA-256 of the selection or the file', run: hash },
];

export const transform: Feature = { commands: [{ title: SELECT_GROUP, commands }] };

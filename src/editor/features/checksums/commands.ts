// The work of :sum, :checksum and :identify. Each job ends in what to do to the state.
import { formatValue, sizeOf, type Algorithm } from '../../../analysis/checksums/algorithm.js';
import { checksumOf } from '../../../analysis/checksums/compute.js';
import { describeChance, identify, type Match } from '../../../analysis/checksums/identify.js';
import { findAlgorithm } from '../../../analysis/checksums/index.js';
import { besideField, impliedEndian, overlap } from '../../../analysis/checksums/stored.js';
import { invertChange } from '../../../bytes/change.js';
import { PositionMap } from '../../../bytes/position-map.js';
import type { Range } from '../../../bytes/source.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import { assertNoGap, savedDocument, unsavedChange } from '../../core/content.js';
import { showList, type ListItem } from '../../core/overlay.js';
import { deselect, selectionOf, targetOf } from '../../core/selection.js';
import { isModified, say, type Action, type EditorState } from '../../core/state.js';
import { storedMapOf } from '../highlights/stored.js';
import { compare, describe, verdictFrom } from './check.js';
import { bytesIn, formatPosition, positionsOf, valueIn, wholeRange } from './positions.js';
import { parseRequest } from './request.js';
import { declarations, moved, type Declared, type Place } from './state.js';

/** Each is worked out again after every edit. */
const MOST_DECLARED = 64;
const USUAL_SIZE = 4;

export function* sum(state: EditorState, argument: string): Job<Action> {
  const { algorithm = findAlgorithm('sha256'), range, fill, endian, own } = parseRequest(state, argument);
  if (endian || own)
    throw new HexvError(':sum shows a value as a number; :checksum declares one that is stored');
  const covered = range ?? (selectionOf(state) ? positionsOf(state, targetOf(state)) : wholeRange(state));
  const bytes = bytesIn(state, state.buffer.document, fill)(covered);
  const value = formatValue(algorithm, yield* checksumOf(algorithm, bytes));
  return (now) => say(now, `${algorithm.name} of ${plural(bytes.size, 'byte')}: ${value}`);
}

/** The selection, or else as many bytes from the cursor as the value takes. */
function fieldHere(state: EditorState, algorithm: Algorithm | undefined): Range {
  const target = targetOf(state);
  assertNoGap(state, target);
  if (selectionOf(state)) return positionsOf(state, target);
  const { from } = positionsOf(state, target);
  const field = { from, to: from + (algorithm ? sizeOf(algorithm) : USUAL_SIZE) };
  valueIn(state, state.buffer.document, field);
  return field;
}

/** A range that ends with the file goes on doing so when bytes are appended. */
function openEnded(state: EditorState, range: Range, size: number): Range {
  return !storedMapOf(state) && range.to === size ? { from: range.from, to: Infinity } : range;
}

function onDisk<Value extends Place>(state: EditorState, value: Value): Value {
  return storedMapOf(state) ? value : moved(value, new PositionMap(invertChange(unsavedChange(state))));
}

/** Adds a declaration, in place of any other whose value is in the same bytes. */
function withDeclared(state: EditorState, declared: Declared, saved = onDisk(state, declared)): EditorState {
  const all = declarations.get(state);
  const others = all.current.filter(({ field }) => !overlap(field, declared.field));
  if (others.length >= MOST_DECLARED) throw new HexvError(`a file takes up to ${MOST_DECLARED} checksums`);
  return declarations.set(deselect(state), {
    current: [...others, declared].sort((a, b) => a.field.from - b.field.from),
    saved: [...all.saved.filter(({ id }) => others.some((other) => other.id === id)), saved],
    size: storedMapOf(state) ? undefined : savedDocument(state.buffer).size,
  });
}

export function* declare(state: EditorState, argument: string): Job<Action> {
  const { document } = state.buffer;
  const { algorithm, endian, range: asked, own, fill } = parseRequest(state, argument);
  if (!algorithm)
    throw new HexvError('name the checksum, as in :checksum crc32 le; :identify finds the name');
  const field = fieldHere(state, algorithm);
  const covered = asked ?? (own ? wholeRange(state) : besideField(wholeRange(state), field));
  if (overlap(covered, field) && !own)
    throw new HexvError(
      'the value lies within the range that it covers; give a range, or --own skip, zero or ff',
    );
  const range = openEnded(state, covered, document.size);
  const order = endian ?? impliedEndian(algorithm);
  let declared: Declared = {
    id: Symbol(),
    algorithm: algorithm.name,
    endian: order ?? 'le',
    field,
    range,
    own,
    fill,
  };
  let comparison = yield* compare(state, document, declared);
  if (!order) {
    const { right, stored } = comparison;
    const [isLittle, isBig] = [right.equals(stored), Buffer.from(right).reverse().equals(stored)];
    if (isLittle === isBig)
      throw new HexvError(`say in which order the bytes are stored: :checksum ${argument} le, or be`);
    if (isBig) comparison = yield* compare(state, document, (declared = { ...declared, endian: 'be' }));
  }
  const { text, isRight } = verdictFrom(state, declared, comparison);
  return (now) =>
    say(
      withDeclared(now, declared),
      isRight ? `${text}.` : `${text}; :repair mends it.`,
      isRight ? 'good' : 'warning',
    );
}

/** Edits have probably made the value stale, so it is sought in the file as saved, if that has it too. */
export function* identifyHere(state: EditorState, argument: string): Job<Action> {
  const { algorithm, endian, range = wholeRange(state), own, fill } = parseRequest(state, argument);
  if (own) throw new HexvError(':identify tries every --own itself');
  const map = storedMapOf(state);
  const here: Place = { field: fieldHere(state, algorithm), range };
  const { size } = state.buffer.document;
  const [earlier, saved] = [
    onDisk(state, { ...here, range: openEnded(state, range, size) }),
    savedDocument(state.buffer),
  ];
  const usesSaved =
    isModified(state) &&
    !earlier.lost &&
    valueIn(state, saved, earlier.field).equals(valueIn(state, state.buffer.document, here.field));
  const [{ field, range: open }, document] = usesSaved ? [earlier, saved] : [here, state.buffer.document];
  const within = { from: open.from, to: open.to === Infinity ? document.size : open.to };
  const regions =
    map && fill === undefined
      ? map.within(within).map(({ address, size }) => ({ from: address, to: address + size }))
      : [within];
  const matches = yield* identify({
    bytesAt: bytesIn(state, document, fill),
    field,
    regions,
    algorithm,
    endian,
  });

  const what = `the ${plural(field.to - field.from, 'byte')} at ${formatPosition(state, here.field.from)}`;
  if (matches.length === 0)
    return (now) =>
      say(now, `No checksum gives ${what}. Select just the value, or give a range to look in.`, 'warning');
  const sinceSaved = usesSaved && !map ? new PositionMap(unsavedChange(state)) : undefined;
  const itemOf = (match: Match): ListItem => {
    const covered = openEnded(state, match.range, document.size);
    const found = {
      id: Symbol(),
      algorithm: match.algorithm.name,
      endian: match.endian,
      field,
      range: covered,
      own: match.own,
      fill,
    };
    const declared = sinceSaved ? moved(found, sinceSaved) : found;
    const text = describe(state, declared);
    return {
      label: describeChance(match),
      text,
      action: (now) =>
        say(withDeclared(now, declared, usesSaved ? found : undefined), `Declared ${text}.`, 'good'),
    };
  };
  const title = `What gives ${what}${usesSaved ? ', as saved' : ''} (Enter declares it)`;
  return (now) => showList(now, { title, items: matches.map(itemOf) });
}

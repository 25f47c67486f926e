// Works out whether the declared checksums are right, and mends them.
import { formatValue, sizeOf } from '../../../analysis/checksums/algorithm.js';
import { findAlgorithm } from '../../../analysis/checksums/index.js';
import {
  describeChecksum,
  inOrder,
  rightValue,
  type StoredChecksum,
} from '../../../analysis/checksums/stored.js';
import { applyChange, changeSince, splice } from '../../../bytes/change.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import type { Declaration } from '../../../storage/checksum-file.js';
import { causeOf, HexvError, isExpected } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import type { EditorState } from '../../core/state.js';
import type { Repair } from '../repair/index.js';
import { bytesIn, formatPosition, valueIn, wholeRange } from './positions.js';
import { declarations, offsetsOf, type Declared, type Verdict } from './state.js';

function resolved(
  state: EditorState,
  { algorithm: name, field, range, endian, own }: Declaration,
): StoredChecksum {
  const algorithm = findAlgorithm(name);
  if (sizeOf(algorithm) !== field.to - field.from)
    throw new HexvError(
      `${algorithm.name} takes ${plural(sizeOf(algorithm), 'byte')}, not ${field.to - field.from}`,
    );
  const to = range.to === Infinity ? Math.max(range.from, wholeRange(state).to) : range.to;
  return { algorithm, at: field.from, endian, range: { from: range.from, to }, own };
}

export function describe(state: EditorState, declared: Declaration): string {
  return describeChecksum(resolved(state, declared), (position) => formatPosition(state, position));
}

interface Comparison {
  /** The bytes that ought to be stored, and those that are. */
  readonly right: Buffer;
  readonly stored: Buffer;
  valueOf(bytes: Buffer): string;
}

export function* compare(state: EditorState, document: PieceTree, declared: Declared): Job<Comparison> {
  if (declared.lost) throw new HexvError(`${declared.lost}; declare it again, or :unchecksum`);
  const checksum = resolved(state, declared);
  const stored = valueIn(state, document, declared.field);
  const value = yield* rightValue(bytesIn(state, document, declared.fill), checksum);
  const right = inOrder(value, checksum.endian);
  // A wrong value may have bits above those of the algorithm.
  const valueOf = (bytes: Buffer): string =>
    bytes.equals(right)
      ? formatValue(checksum.algorithm, value)
      : inOrder(bytes, checksum.endian).toString('hex');
  return { right, stored, valueOf };
}

export function verdictFrom(
  state: EditorState,
  declared: Declared,
  { right, stored, valueOf }: Comparison,
): Verdict {
  const isRight = right.equals(stored);
  const result = isRight ? ' is right' : `, but should be ${valueOf(right)}`;
  return { id: declared.id, isRight, text: `${describe(state, declared)}: ${valueOf(stored)}${result}` };
}

export function* checkAll(state: EditorState): Job<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (const declared of declarations.get(state).current) {
    try {
      verdicts.push(verdictFrom(state, declared, yield* compare(state, state.buffer.document, declared)));
    } catch (error) {
      if (!isExpected(error)) throw error;
      verdicts.push({ id: declared.id, isRight: false, text: `${declared.algorithm}: ${causeOf(error)}` });
    }
  }
  return verdicts;
}

/** One checksum may cover another, so this goes round until all are right. */
export function* repairDeclared(state: EditorState, document: PieceTree): Job<Repair> {
  const { current } = declarations.get(state);
  const whole = PieceTree.of(document);
  const descriptions = new Map<Declared, string>();
  let repaired = whole;
  for (let turn = 0, settled = 0; settled < current.length; turn++) {
    if (turn > current.length ** 2)
      throw new HexvError('These checksums cover each other, so they cannot all be right.');
    const declared = current[turn % current.length];
    const place = formatPosition(state, declared.field.from);
    let comparison: Comparison;
    try {
      comparison = yield* compare(state, repaired, declared);
    } catch (error) {
      throw error instanceof HexvError
        ? new HexvError(`The checksum at ${place} cannot be repaired: ${error.message}.`)
        : error;
    }
    const { right, stored, valueOf } = comparison;
    settled = right.equals(stored) ? settled + 1 : 1;
    if (right.equals(stored)) continue;
    const { from, to } = offsetsOf(state, declared.field);
    repaired = applyChange(repaired, [splice(repaired, from, to, PieceTree.from(right))]);
    const old = valueOf(valueIn(state, document, declared.field));
    descriptions.set(declared, `${place}: ${describe(state, declared)}: ${old} -> ${valueOf(right)}`);
  }
  const change = changeSince(whole, repaired).map(({ from, removed, inserted }) =>
    splice(document, from, from + removed.size, inserted),
  );
  return { change, descriptions: [...descriptions.values()] };
}

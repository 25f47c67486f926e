import { applyChange } from '../../bytes/change.js';
import { readRange } from '../../bytes/source.js';
import { ignoreErrors } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { isInteger } from '../language/integers.js';
import type { Value } from '../language/values.js';
import type { Node } from '../reader/node.js';
import { integerBytes } from '../reader/pieces.js';
import { Structure } from '../structure.js';
import { problemOf, quoted } from '../tree/problems.js';
import { Warnings } from '../tree/warnings.js';
import { checkOf, endless, MOST_ROUNDS, rightValueOf, writesFor } from './checks.js';
import { walkPairs } from './pair-walk.js';
import { MOST_PROBLEMS, type Edit, type FieldChange, type FieldProblem } from './report.js';
import { growthOf, whyNotStored } from './slot.js';
import { changeOf, documentOf, type Replacement } from './splices.js';
import { Touched } from './touched.js';

export interface Repair extends Edit {
  /** How many checksums and copies the template finds in the file, right or wrong. */
  readonly checked: number;
  /** A line for each kind of warning, such as that some of them could not be tested. */
  readonly warnings: readonly string[];
}

/** There may be a million of these, so one holds nothing of the tree. */
interface Fix extends Replacement {
  readonly old: string;
  readonly right: string;
}

/** An integer in a join may lie in several parts of the file. */
function joinedWrites(node: Node, value: Value): Replacement[] {
  const { field, owner, path } = node;
  if (field.type?.kind !== 'integer' || !isInteger(value)) return [];
  const { size, isLittle = size > 1 && owner.isLittle } = field.type;
  const bytes = integerBytes(value, { size, isLittle });
  let used = 0;
  return node
    .joinedRanges(size)
    .map(({ from, to }) => ({ path, from, to, bytes: bytes.subarray(used, (used += to - from)) }));
}

function overwritesFor(node: Node, value: Value): Replacement[] {
  if (whyNotStored(node)) return joinedWrites(node, value);
  const write = ignoreErrors(() => writesFor(node, value))?.find((each) => growthOf(each) === 0);
  return write ? [{ ...write.slot, bytes: write.bytes }] : [];
}

/** None if the node is right, or an overwrite cannot make it so. */
function fixesFor(node: Node): Fix[] {
  const value = rightValueOf(node);
  if (value === undefined || checkOf(node)?.isLoose) return [];
  const [old, right] = [quoted(node, node.value), quoted(node, value)];
  return overwritesFor(node, value).map(({ path, from, to, bytes }) => ({
    path,
    from,
    to,
    bytes,
    old,
    right,
  }));
}

/** Applies some fixes, and then those that they call for, until nothing changes. */
function* settled(structure: Structure, first: Fix[]): Job<Edit> {
  const source = documentOf(structure.source);
  const all = new Map<number, Fix>();
  for (let [round, fixes] = [0, first]; ; round++) {
    if (round === MOST_ROUNDS) throw endless(fixes[0].path);
    for (const fix of fixes) {
      const earlier = all.get(fix.from);
      all.set(fix.from, earlier ? { ...fix, old: earlier.old } : fix);
    }
    // A sum over a wrong sum may have been right all along.
    const kept = [...all.values()].filter(
      ({ from, to, bytes }) => round === 0 || !bytes.equals(readRange(source, from, to)),
    );
    const change = changeOf(source, kept);
    const mended = new Structure(structure.template, applyChange(source, change));
    const touched = new Touched(
      fixes.sort((a, b) => a.from - b.from),
      false,
    );
    const next: Fix[] = [];
    yield* walkPairs(mended, mended, touched, (node) => void next.push(...fixesFor(node!)));
    const fieldOf = ({ path, from, old, right }: Fix): FieldChange => ({
      path,
      offset: from,
      from: old,
      to: right,
    });
    const isFirstPart = ({ path }: Fix, i: number): boolean => path !== kept[i - 1]?.path;
    if (next.length === 0) return { change, fields: kept.filter(isFirstPart).map(fieldOf), problems: [] };
    fixes = next;
  }
}

/** Makes every checksum and copy right. It only overwrites. */
export function* repairChecksums(structure: Structure): Job<Repair> {
  const fixes: Fix[] = [];
  const problems: FieldProblem[] = [];
  const warnings = new Warnings();
  let checked = 0;
  yield* structure.walk(structure.root, {
    visit(node) {
      const own = fixesFor(node);
      const problem = own.length > 0 || problems.length === MOST_PROBLEMS ? undefined : problemOf(node);
      warnings.add(node);
      if (node.field.checks.length > 0 && !node.container) checked++;
      fixes.push(...own);
      if (problem !== undefined) problems.push({ path: node.parent ? node.path : node.name, problem });
      return true;
    },
  });
  const edit = fixes.length > 0 ? yield* settled(structure, fixes) : { change: [], fields: [] };
  return { ...edit, problems, checked, warnings: warnings.lines };
}

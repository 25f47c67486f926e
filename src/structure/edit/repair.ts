import { applyChange } from '../../bytes/change.js';
import { readRange } from '../../bytes/source.js';
import { ignoreErrors } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import type { Node } from '../reader/node.js';
import { Structure } from '../structure.js';
import { problemOf, quoted } from '../tree/problems.js';
import { endless, MOST_ROUNDS, rightValueOf, writesFor } from './checks.js';
import { walkPairs } from './pair-walk.js';
import { MOST_PROBLEMS, type Edit, type FieldChange, type FieldProblem } from './report.js';
import { growthOf, whyNotStored } from './slot.js';
import { changeOf, documentOf, type Replacement } from './splices.js';
import { Touched } from './touched.js';

export interface Repair extends Edit {
  /** How many checksums and copies the template finds in the file, right or wrong. */
  readonly checked: number;
}

/** There may be a million of these, so one holds nothing of the tree. */
interface Fix extends Replacement {
  readonly old: string;
  readonly right: string;
}

/** Undefined if the node is right, or an overwrite cannot make it so. */
function fixFor(node: Node): Fix | undefined {
  const value = rightValueOf(node);
  if (value === undefined) return undefined;
  const writes = whyNotStored(node) ? undefined : ignoreErrors(() => writesFor(node, value));
  const write = writes?.find((each) => growthOf(each) === 0);
  if (!write) return undefined;
  const { path, from, to } = write.slot;
  return { path, from, to, bytes: write.bytes, old: quoted(node, node.value), right: quoted(node, value) };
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
    yield* walkPairs(mended, mended, touched, (node) => {
      const fix = fixFor(node!);
      if (fix) next.push(fix);
    });
    const fieldOf = ({ path, from, old, right }: Fix): FieldChange => ({
      path,
      offset: from,
      from: old,
      to: right,
    });
    if (next.length === 0) return { change, fields: kept.map(fieldOf), problems: [] };
    fixes = next;
  }
}

/** Makes every checksum and copy right. It only overwrites. */
export function* repairChecksums(structure: Structure): Job<Repair> {
  const fixes: Fix[] = [];
  const problems: FieldProblem[] = [];
  let checked = 0;
  yield* structure.walk(structure.root, {
    visit(node) {
      const fix = fixFor(node);
      const problem = fix || problems.length === MOST_PROBLEMS ? undefined : problemOf(node);
      if (node.field.checks.length > 0 && !node.container) checked++;
      if (fix) fixes.push(fix);
      if (problem !== undefined) problems.push({ path: node.parent ? node.path : node.name, problem });
      return true;
    },
  });
  const edit = fixes.length > 0 ? yield* settled(structure, fixes) : { change: [], fields: [] };
  return { ...edit, problems, checked };
}

import { ignoreErrors } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import type { Structure } from '../structure.js';
import { rightValueOf, writesFor } from './checks.js';
import { Draft } from './draft.js';
import { MOST_PROBLEMS, reportOn, type Edit, type FieldProblem } from './report.js';
import { growthOf, whyNotStored, type Write } from './slot.js';
import { problemOf } from '../tree/problems.js';

export interface Repair extends Edit {
  /** How many checksums and copies the template finds in the file, right or wrong. */
  readonly checked: number;
  /** How many are wrong and stay so, since they lie in compressed data or would need another size. */
  readonly unmended: number;
}

/** Makes every checksum and copy right. It only overwrites. */
export function* repairChecksums(structure: Structure): Job<Repair> {
  const overwrites: Write[] = [];
  const problems: FieldProblem[] = [];
  let [checked, unmended] = [0, 0];
  yield* structure.walk(structure.root, {
    visit(node) {
      const problem = problemOf(node);
      const value = problem === undefined ? undefined : rightValueOf(node);
      const writes =
        value === undefined || whyNotStored(node) ? undefined : ignoreErrors(() => writesFor(node, value));
      const write = writes?.find((each) => growthOf(each) === 0);
      if (node.field.checks.length > 0 && !node.container) checked++;
      if (write) overwrites.push(write);
      else if (problem !== undefined && problems.length < MOST_PROBLEMS)
        problems.push({ path: node.path, problem });
      if (value !== undefined && !write) unmended++;
      return true;
    },
  });
  if (overwrites.length === 0) return { change: [], fields: [], problems, checked, unmended };
  const draft = new Draft(structure);
  yield* draft.overwrite(overwrites);
  const { change, fields } = yield* reportOn(draft);
  return { change, fields: fields.filter(({ from, to }) => from !== to), problems, checked, unmended };
}

import { applyChange, changeSince, splice, type Change } from '../../../bytes/change.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import { assertEditable, commit } from '../../core/edit.js';
import { ExtensionPoint, type Feature } from '../../core/feature.js';
import type { EditorState, Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';

/** Checksums that cover each other settle in a round or two. Ones that cover each other both ways never do. */
const MOST_ROUNDS = 8;

export interface Repair {
  /** It only overwrites, and is empty if every checksum is right. */
  readonly change: Change;
  /** A line for each checksum that it mends. */
  readonly descriptions: readonly string[];
  /** A line for each thing that is wrong and that it cannot mend. */
  readonly problemsLeft?: readonly string[];
  /** A line for anything else to know, such as a checksum that it cannot test. */
  readonly warnings?: readonly string[];
}

/** Mends checksums in `document`, which may hold other repairs already. Undefined if it knows of no checksums. */
export const repairers = new ExtensionPoint<
  (state: EditorState, document: PieceTree) => Job<Repair | undefined>
>();

/** What a save says of the checksums that are wrong. */
export function staleWarning(count: number): string | undefined {
  return count > 0
    ? `${plural(count, 'checksum is', 'checksums are')} stale (:repair mends that)`
    : undefined;
}

function* repairAll(state: EditorState): Job<Repair> {
  const { document } = state.buffer;
  const all = repairers.valuesIn(state);
  // As one piece, the document tells what the repairs changed from what was edited before.
  const whole = PieceTree.of(document);
  let repaired = whole;
  const descriptions: string[] = [];
  const latest: (Repair | undefined)[] = [];
  let knowsAny = false;
  for (let turn = 0, settled = 0; settled < all.length; turn++) {
    if (turn === MOST_ROUNDS * all.length)
      throw new HexvError('These checksums cover each other, so they cannot all be right.');
    const repair = yield* all[turn % all.length](state, repaired);
    knowsAny ||= repair !== undefined;
    settled = repair?.change.length ? 1 : settled + 1;
    repaired = applyChange(repaired, repair?.change ?? []);
    latest[turn % all.length] = repair;
    descriptions.push(...(repair?.descriptions ?? []));
  }
  if (!knowsAny)
    throw new HexvError('hexv knows of no checksum in this file; :help checksum says how to declare one.');
  const change = changeSince(whole, repaired).map(({ from, removed, inserted }) =>
    splice(document, from, from + removed.size, inserted),
  );
  return {
    change,
    descriptions,
    problemsLeft: latest.flatMap((repair) => repair?.problemsLeft ?? []),
    warnings: latest.flatMap((repair) => repair?.warnings ?? []),
  };
}

function repair(state: EditorState): Outcome {
  assertEditable(state);
  return startTask({
    label: 'Repairing',
    kind: 'blocks',
    job: repairAll(state),
    onDone(now, { change, descriptions, problemsLeft = [], warnings = [] }) {
      const doubts = [...problemsLeft.map((problem) => `Still wrong: ${problem}`), ...warnings];
      const details = [...doubts, ...descriptions];
      const tone = doubts.length > 0 ? 'warning' : 'good';
      if (change.length === 0) {
        const text =
          doubts.length > 0 ? 'There is no checksum that can be mended.' : 'Every checksum is right.';
        return { ...now, message: { text, tone, details } };
      }
      const what = plural(descriptions.length, 'checksum');
      const repaired = commit(now, change, { description: `repairing ${what}` });
      return { ...repaired, message: { text: `Repaired ${what}:`, tone, details } };
    },
  });
}

export const repairing: Feature = {
  commands: [
    {
      title: 'Structure and checksums',
      commands: [{ name: 'repair', help: 'make every checksum right', run: repair }],
    },
  ],
};

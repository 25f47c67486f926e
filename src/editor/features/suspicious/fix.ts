import type { RepairPlan } from '../../../analysis/findings.js';
import type { Range } from '../../../bytes/source.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import type { Finding } from '../../../text/suspicious/finding.js';
import { assertEditable, commit } from '../../core/edit.js';
import { selectionOf, targetOf } from '../../core/selection.js';
import { say, type EditorState, type Outcome } from '../../core/state.js';
import { startTask } from '../../core/task.js';
import { describeFinding, loadChecks, messageOf, openTextOf } from './engine.js';

function* plan(state: EditorState, range: Range): Job<RepairPlan> {
  const { planRepairs, surveyText } = yield* loadChecks();
  const text = openTextOf(state);
  const survey = yield* surveyText(text.document, text.segmenter.encoding.name);
  if (survey.kind === 'foreign')
    throw new HexvError(`Nothing is repaired in this file: ${messageOf(survey.finding)}.`);
  if (survey.kind === 'binary' || survey.hasNul)
    throw new HexvError('This is a binary file, and :fix repairs only text.');
  return yield* planRepairs(text, survey, range);
}

function describeRepairs(repaired: readonly Finding[]): string {
  if (repaired.length > 1)
    return `Made ${plural(repaired.length, 'repair')} (${[...new Set(repaired.map(({ kind }) => kind))].join(', ')})`;
  const [{ fix, name, kind }] = repaired;
  if (fix === '') return `Removed ${name}`;
  return kind === 'mojibake'
    ? `Repaired mojibake: ${name}`
    : `Put "${fix}" for ${name.replace(/ passes for .*/, '')}`;
}

function apply(state: EditorState, { change, repaired, doubtful, firstDoubtful }: RepairPlan): EditorState {
  const isSelecting = selectionOf(state) !== undefined;
  if (repaired.length === 0 && !firstDoubtful)
    return say(
      state,
      isSelecting
        ? 'Nothing to repair in the selection.'
        : 'Nothing to repair here; F lists what is suspicious.',
    );
  if (repaired.length === 0 && firstDoubtful)
    return say(
      state,
      `No sure repair for ${describeFinding(firstDoubtful)}${doubtful > 1 ? `, and ${doubtful - 1} more` : ''}`,
      'warning',
    );
  const next = commit(state, change, { description: plural(repaired.length, 'repair') });
  const left = doubtful > 0 ? `; left ${plural(doubtful, 'doubtful finding')}` : '';
  return say(
    { ...next, lastEdit: fix },
    `${describeRepairs(repaired)}${left}.`,
    doubtful > 0 ? 'warning' : 'good',
  );
}

/** `:fix`. */
export function fix(state: EditorState): Outcome {
  assertEditable(state);
  return startTask({ label: 'Repairing', kind: 'blocks', job: plan(state, targetOf(state)), onDone: apply });
}

import type { PieceTree } from '../../../bytes/piece-tree.js';
import type { Job } from '../../../support/job.js';
import type { Command } from '../../core/command.js';
import type { Feature } from '../../core/feature.js';
import { typedPath } from '../../core/paths.js';
import { isModified, isViewing, say, sayNotFound, type EditorState, type Outcome } from '../../core/state.js';
import { saveWarnings } from '../files/saving.js';
import { findingSources, type FindingList } from '../findings/sources.js';
import { repairers, staleWarning, type Repair } from '../repair/index.js';
import { CHECKED_UNASKED, hasTemplate, startBackgroundWork } from './background.js';
import { completeTemplate } from './completion.js';
import { fieldMarks, fieldName, fieldTints, problemFlag } from './grid.js';
import { inTree, loadEngine } from './load.js';
import { panel } from './panel.js';
import {
  currentProblems,
  isFormatKnown,
  isLaidOutAsFile,
  isSealedImage,
  stoppedAt,
  templateChoice,
  treeFailure,
  treeFilter,
  treeProgress,
  treeShown,
  treeView,
} from './state.js';

function chooseTemplate(_: EditorState, argument: string): Outcome {
  if (argument === '') return inTree((engine) => engine.listTemplates(chooseTemplate));
  const choice = argument === 'auto' ? {} : { name: typedPath(argument) };
  return inTree((engine) => engine.useTemplate(choice));
}

function problemFindings(state: EditorState): FindingList | undefined {
  const problems = currentProblems(state);
  if (!problems) return undefined;
  const { list, isComplete } = problems;
  return {
    id: list,
    noun: ['problem', 'problems'],
    length: list.length,
    isComplete,
    startOf: (index) => list[index].from,
    at: (index) => ({ ...list[index], tag: list[index].path, isProblem: true }),
  };
}

function* repairStructure(state: EditorState, document: PieceTree): Job<Repair | undefined> {
  return yield* (yield* loadEngine()).repair(state, document);
}

function* warnOfChecksums(state: EditorState): Job<string | undefined> {
  const isTooLarge = state.buffer.document.size > CHECKED_UNASKED && !currentProblems(state)?.isComplete;
  if (!isModified(state) || isTooLarge) return undefined;
  // A save that is typed ahead comes before the format is known.
  const isKnown =
    isSealedImage(state) ||
    isFormatKnown.get(state) ||
    (isLaidOutAsFile(state) && (yield* hasTemplate(state)));
  return isKnown ? staleWarning(yield* (yield* loadEngine()).spoiledChecksums(state)) : undefined;
}

const commands: Command[] = [
  {
    name: 'structure',
    keys: ['T'],
    help: "show or hide the tree of the file's fields",
    hint: (state) =>
      isViewing(state) && isFormatKnown.get(state) && !treeShown.get(state) && ['structure', 65],
    run: (state) => treeShown.update(stoppedAt.set(state, undefined), (isShown) => !isShown),
  },
  {
    name: 'field',
    keys: ['e'],
    argument: '[VALUE]',
    help: 'while the tree is shown, give the field at the cursor a new value',
    edits: true,
    hint: (state) =>
      isViewing(state) && treeShown.get(state) && treeFailure.get(state) === undefined && ['edit field', 65],
    run: (state, value) =>
      treeShown.get(state)
        ? inTree((engine) => engine.editField(state, value))
        : sayNotFound(state, 'e edits a field once T shows the structure. R overwrites bytes.'),
  },
  {
    name: 'template',
    argument: '[NAME|FILE.ksy|auto]',
    help: 'read the file by this template; with no name, list them',
    run: chooseTemplate,
    complete: completeTemplate,
  },
];

export const structure: Feature = {
  commands: [{ title: 'Structure and checksums', commands }],
  panels: [panel],
  provides: [
    findingSources.of(problemFindings),
    repairers.of(repairStructure),
    saveWarnings.of(warnOfChecksums),
  ],
  tints: fieldTints,
  marks: fieldMarks,
  legend: (theme) => [
    [['41', theme.fields[0]], 'with the structure shown, each field has a colour'],
    [['41', theme.field], 'the field that is selected in the structure'],
    [['41', theme.problem], 'a field with a problem, such as a bad checksum'],
  ],
  status: fieldName,
  headerFlags: problemFlag,
  open: (state) => templateChoice.set(state, {}),
  start: startBackgroundWork,
  escape(state) {
    if (treeProgress.get(state) === undefined) return treeFilter.set(state, '');
    // A filter that has found nothing yet would stay in the title, above rows that it did not choose.
    const asShown = treeFilter.set(state, treeView.get(state)?.filter ?? '');
    const stopped = stoppedAt.set(treeProgress.set(asShown, undefined), state.view.cursor);
    return say(stopped, 'Reading cancelled.', 'warning');
  },
};

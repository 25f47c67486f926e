// Counting and mending the checksums that a template declares.
import { splice, type Change } from '../../../../bytes/change.js';
import type { PieceTree } from '../../../../bytes/piece-tree.js';
import { repairChecksums } from '../../../../structure/edit/index.js';
import { detectTemplate, Structure } from '../../../../structure/structure.js';
import { HexvError } from '../../../../support/errors.js';
import type { Job } from '../../../../support/job.js';
import { fileViewOf, savedDocument } from '../../../core/content.js';
import { withBuffer, type EditorState } from '../../../core/state.js';
import type { Repair } from '../../repair/index.js';
import { currentProblems, isBadChecksum, isSealedImage } from '../state.js';
import { describeChange, describeProblem } from './editing.js';
import { treeIfKnown } from './templates.js';

/** Reads some state of the document. For an executable's image, it reads the file that would be saved. */
function* structureOf(state: EditorState, document: PieceTree): Job<Structure | undefined> {
  const bytes = isSealedImage(state) ? fileViewOf(withBuffer(state, { document })).document : document;
  const template = isSealedImage(state)
    ? yield* detectTemplate(bytes)
    : (yield* treeIfKnown(state))?.structure.template;
  return template && new Structure(template, bytes);
}

function* countBad(state: EditorState, document: PieceTree): Job<number> {
  const structure = yield* structureOf(state, document);
  let count = 0;
  if (structure) yield* structure.problems((_, problem) => void (count += Number(isBadChecksum(problem))));
  return count;
}

/** How many checksums are bad, or 0 if as many were bad before the unsaved edits. */
export function* spoiledChecksums(state: EditorState): Job<number> {
  const known = currentProblems(state);
  const count = known?.isComplete
    ? known.list.filter(({ text }) => isBadChecksum(text)).length
    : yield* countBad(state, state.buffer.document);
  return count > 0 && count > (yield* countBad(state, savedDocument(state.buffer))) ? count : 0;
}

/** The same overwrites of the file, at the offsets of its image. */
function inImage(state: EditorState, document: PieceTree, change: Change): Change {
  const { offsetNear, fileOffsetOf } = fileViewOf(state);
  return change
    .map(({ from, inserted }) => {
      const [offset, last] = [offsetNear(from), inserted.size - 1];
      if (fileOffsetOf(offset) !== from || fileOffsetOf(offset + last) !== from + last)
        throw new HexvError('A checksum lies outside the image. Save, and :repair after :image.');
      return splice(document, offset, offset + inserted.size, inserted);
    })
    .sort((a, b) => a.from - b.from);
}

export function* repair(state: EditorState, document: PieceTree): Job<Repair | undefined> {
  const structure = yield* structureOf(state, document);
  if (!structure) return undefined;
  const { change, fields, problems, checked, warnings } = yield* repairChecksums(structure);
  if (checked === 0) return undefined;
  return {
    change: isSealedImage(state) ? inImage(state, document, change) : change,
    descriptions: fields.map(describeChange),
    problemsLeft: problems.map(describeProblem),
    warnings,
  };
}

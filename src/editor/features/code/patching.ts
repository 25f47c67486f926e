// `:nop`, `:invert` and `:always`.
import { splice } from '../../../bytes/change.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import type { Instruction } from '../../../code/instruction-set.js';
import {
  NotAStart,
  planInstructionPatch,
  type InstructionPatch,
  type PatchKind,
} from '../../../code/patch.js';
import { sealNotes } from '../../../code/seals.js';
import { summaryOf } from '../../../code/text.js';
import { sectionAt } from '../../../images/addresses.js';
import { HexvError, ignoreErrors } from '../../../support/errors.js';
import { hexOffset, plural, withCommas } from '../../../support/units.js';
import { fileViewOf } from '../../core/content.js';
import { jumpTo } from '../../core/cursor.js';
import { assertEditable, commit } from '../../core/edit.js';
import { callForLine } from '../../core/keymap.js';
import { parseTypedOffset } from '../../core/offsets.js';
import { confirm, type Choice } from '../../core/overlay.js';
import { runCall } from '../../core/run-call.js';
import { selectionOf } from '../../core/selection.js';
import { say, type EditorState } from '../../core/state.js';
import { isPanelShown } from './state.js';
import { codeViewOf, requireInstruction, type CodeView } from './view.js';

const MOST_SELECTED = 1000;

const WORDS: Record<PatchKind, { key: string; verb: string; done: string; doing: string }> = {
  // Not n, which answers every other question with no.
  nop: { key: 'b', verb: 'blank it', done: 'Blanked', doing: 'blanking' },
  invert: { key: 'i', verb: 'invert it', done: 'Inverted', doing: 'inverting' },
  always: { key: 'a', verb: 'always take it', done: 'Forced', doing: 'forcing' },
};

/** The addresses of the instructions to patch. Only with the panel to show them may they be touched merely in part. */
function chosenAddresses(state: EditorState, view: CodeView, kind: PatchKind, typed: string): number[] {
  const { cursor } = state.view;
  const selection = typed === '' ? selectionOf(state) : undefined;
  const from = typed === '' ? (selection?.from ?? cursor) : parseTypedOffset(state, typed);
  const first = requireInstruction(state, view, from);
  const isLenient = typed === '' && isPanelShown.get(state);
  const addresses = [isLenient ? first.address : (view.addressOf(from) as number)];
  if (!selection) return addresses;

  let last: Instruction = first;
  while (view.rangeOf(last).to < selection.to) {
    if (kind !== 'nop')
      throw new HexvError(`The selection has more than one instruction; :${kind} takes one.`);
    if (addresses.length === MOST_SELECTED)
      throw new HexvError(
        `:nop takes up to ${withCommas(MOST_SELECTED)} instructions; :fill can write over more.`,
      );
    last = requireInstruction(state, view, view.rangeOf(last).to);
    addresses.push(last.address);
  }
  if (!isLenient && view.rangeOf(last).to > selection.to)
    throw new HexvError(
      `The selection ends within ${summaryOf(view.program, [last])} at ${hexOffset(last.address)}.`,
    );
  return addresses;
}

function plan(view: CodeView, kind: PatchKind, address: number): InstructionPatch {
  try {
    return planInstructionPatch(view.listing, kind, address);
  } catch (error) {
    if (!(error instanceof NotAStart)) throw error;
    throw new HexvError(error.message, {
      details: ['If data before it has misled the decoding, use :decode-here.'],
    });
  }
}

/** The panel shows addresses, so a number that is typed as an offset may have been meant as one. */
function misreadingNotes(
  state: EditorState,
  { program }: CodeView,
  typed: string,
  address: number,
): string[] {
  if (state.buffer.image || !/^(?:0x)?[\da-f]+$/i.test(typed)) return [];
  const offset = parseTypedOffset(state, typed);
  return offset !== address && program.isInCode(offset)
    ? [`${typed} was taken as an offset in the file; after :image, it would be an address`]
    : [];
}

function apply(
  state: EditorState,
  view: CodeView,
  kind: PatchKind,
  addresses: number[],
  patches: InstructionPatch[],
  typed: string,
): EditorState {
  const { document } = state.buffer;
  const change = patches
    .filter(({ old, bytes }) => !old.equals(bytes))
    .map(({ address, bytes }) => {
      const from = view.offsetOf(address);
      return splice(document, from, from + bytes.length, PieceTree.from(bytes));
    });
  if (change.length === 0) return say(state, 'That is blank already.');
  const { done, doing } = WORDS[kind];
  const what = `${patches.length > 1 ? plural(patches.length, 'instruction') : 'the instruction'} at ${hexOffset(addresses[0])}`;
  const cursor = view.offsetOf(addresses[0]);
  const isElsewhere = view.instructionAt(state.view.cursor)?.address !== addresses[0];
  const patched = commit(isElsewhere ? jumpTo(state, cursor) : state, change, {
    cursor,
    description: `${doing} ${what}`,
  });
  const notes = [
    ...misreadingNotes(state, view, typed, addresses[0]),
    ...new Set(patches.flatMap((patch) => patch.notes)),
    ...sealNotes(fileViewOf(state).document, view.program.image.format, ':repair'),
  ];
  const before = patches.map((patch) => patch.before).join('; ');
  const after = patches.length > 1 ? 'nop' : patches[0].after;
  const details = [
    `before: ${before.length > 200 ? `${before.slice(0, 200)}...` : before}`,
    `after:  ${after}`,
    ...notes,
  ];
  return {
    ...patched,
    message: { text: `${done} ${what}.`, tone: notes.length > 0 ? 'warning' : 'good', details },
  };
}

/** Patches the instruction at a typed offset, or else those that are selected, or the one at the cursor. */
export function patchInstruction(state: EditorState, kind: PatchKind, typed: string): EditorState {
  assertEditable(state);
  const view = codeViewOf(state);
  const addresses = chosenAddresses(state, view, kind, typed);
  const patches = addresses.map((address) => plan(view, kind, address));
  const action = (now: EditorState): EditorState => apply(now, view, kind, addresses, patches, typed);
  const outside = addresses.find((address) => !view.program.isInCode(address));
  if (outside === undefined) return action(state);
  const section = sectionAt(view.program.image, outside);
  const question = `${hexOffset(outside)} is ${section ? `in ${section}, which is not code` : 'in no section of code'}. Patch it all the same?`;
  return confirm(state, question, [{ key: 'y', label: 'patch it', action, mustBeSeen: true }]);
}

/** Asks which patch to make, of those that the instruction at the cursor can take. */
export function offerPatches(state: EditorState): EditorState {
  assertEditable(state);
  const view = codeViewOf(state);
  const instruction = requireInstruction(state, view);
  const isPossible = (kind: PatchKind): boolean =>
    ignoreErrors(() => chosenAddresses(state, view, kind, '').map((address) => plan(view, kind, address))) !==
    undefined;
  const choices = (['invert', 'always', 'nop'] as const).filter(isPossible).map((kind): Choice => ({
    key: WORDS[kind].key,
    label: WORDS[kind].verb,
    action: (now) => runCall(callForLine(now.registry, kind)),
  }));
  // With nothing to offer, the attempt says why.
  if (choices.length === 0) return patchInstruction(state, 'nop', '');
  return confirm(
    state,
    `Patch ${selectionOf(state) ? 'the selection' : summaryOf(view.program, [instruction])}?`,
    choices,
  );
}

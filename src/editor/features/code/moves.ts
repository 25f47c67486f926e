import type { Instruction } from '../../../code/instruction-set.js';
import { offsetAt } from '../../../images/addresses.js';
import { isExecutable } from '../../../images/detect.js';
import { HexvError, ignoreErrors } from '../../../support/errors.js';
import { hexOffset, paddedOffset } from '../../../support/units.js';
import { jumpTo, showOffset } from '../../core/cursor.js';
import { filterList } from '../../core/list.js';
import { showList, type List, type ListItem } from '../../core/overlay.js';
import { deselect } from '../../core/selection.js';
import { say, sayNotFound, withView, type EditorState } from '../../core/state.js';
import { linesAway, scroll } from './scroll.js';
import { forcedStarts } from './state.js';
import { codeViewOf, imageFor, requireInstruction, type CodeView } from './view.js';

/** The text column would move the cursor to the start of a cluster, which may be in another instruction. */
const inHexColumn = (state: EditorState): EditorState => withView(state, { column: 'hex' });

function show(state: EditorState, view: CodeView, { address }: Instruction): EditorState {
  return showOffset(inHexColumn(state), view.offsetOf(address));
}

/** Moves by lines; by an infinite number, to the first or the last instruction of the code. */
export function move(state: EditorState, lines: number): EditorState {
  const view = codeViewOf(state);
  const { listing, program } = view;
  if (Number.isFinite(lines)) {
    const current = requireInstruction(state, view);
    if (Math.abs(lines) > 1) scroll.keepRowOf(current);
    return show(state, view, linesAway(listing, current, lines));
  }
  const { map } = program.image;
  const code = program.codeSections.flatMap((section) => map.within(section));
  const stretch = (code.length > 0 ? code : map.stretches).at(lines < 0 ? 0 : -1);
  const end = stretch && listing.at(stretch.address + (lines < 0 ? 0 : stretch.size - 1));
  return end ? jumpTo(inHexColumn(state), view.offsetOf(end.address)) : state;
}

export function pick(state: EditorState, row: number): EditorState {
  const line = scroll.lines[row];
  return line ? show(deselect(state), codeViewOf(state), line.instruction) : state;
}

/** Goes to a branch's target, or to the data that an instruction names. */
export function follow(state: EditorState): EditorState {
  const view = codeViewOf(state);
  const { target, reference } = requireInstruction(state, view);
  const address = target ?? reference;
  if (address === undefined)
    return sayNotFound(state, 'This instruction names no address to go to; Esc returns to the grid.');
  const offset = view.offsetOf(address);
  const moved = jumpTo(inHexColumn(deselect(state)), offset);
  if (target === undefined || view.listing.at(target)?.address === target) return moved;
  const text = `${hexOffset(target)} is within another instruction, so decoding now starts afresh there; :decode-here takes that back.`;
  return say(
    forcedStarts.update(moved, (starts) => [...starts, offset]),
    text,
    'warning',
  );
}

export function toggleStart(state: EditorState): EditorState {
  const view = codeViewOf(state);
  const { cursor } = state.view;
  const starts = forcedStarts.get(state);
  if (starts.includes(cursor))
    return say(
      forcedStarts.set(
        state,
        starts.filter((offset) => offset !== cursor),
      ),
      'Decoding runs on through this byte again.',
    );
  if (view.rangeOf(requireInstruction(state, view)).from === cursor)
    return say(state, 'An instruction starts here already.');
  return say(forcedStarts.set(state, [...starts, cursor]), 'Decoding now starts afresh at this byte.');
}

/** From the first byte of an executable, which is a header, goes to where it starts to run. */
export function goToEntry(state: EditorState): EditorState {
  const offset = ignoreErrors(() => {
    const view = codeViewOf(state);
    const { start, image } = view.program;
    return isExecutable(image.format) && start !== undefined ? view.offsetOf(start) : undefined;
  });
  const isAtStart = state.view.cursor === 0 && state.view.anchor === undefined;
  return offset !== undefined && isAtStart ? jumpTo(inHexColumn(state), offset) : state;
}

export function listSymbols(state: EditorState, filter: string): EditorState {
  const { image, isFile } = imageFor(state);
  const goTo = (address: number) => (now: EditorState) => {
    const offset = offsetAt(image, address);
    return jumpTo(inHexColumn(deselect(now)), isFile ? image.fileOffsetOf(offset) : offset);
  };
  // A stripped file still has its entry point and its sections.
  const places = [
    ...(image.symbols?.().all ?? []),
    ...(image.sections ?? []).map(({ name, from }) => ({ name, address: from })),
    ...(image.entry ? [{ name: 'entry', address: image.entry }] : []),
  ].sort((a, b) => a.address - b.address);
  if (places.length === 0) throw new HexvError('This file has no symbols; only ELF, PE and Mach-O do.');
  const items = places.map(({ name, address }): ListItem => ({
    label: paddedOffset(address),
    text: name,
    action: goTo(address),
  }));
  const listed = showList(state, {
    title: 'Symbols',
    items,
    filters: 'typing',
    narrow: (typed) => bestFirst(items, typed),
  });
  return filter === '' ? listed : filterList(listed, listed.overlay as List, filter);
}

/** The items that hold some text, with those that are just that first, so that `main` and Enter go to main. */
function bestFirst(items: readonly ListItem[], typed: string): readonly ListItem[] {
  const wanted = typed.toLowerCase();
  const found = items.filter(({ text }) => text.toLowerCase().includes(wanted));
  const isExact = ({ text }: ListItem): boolean => text === typed || text === `_${typed}`;
  return [...found.filter(isExact), ...found.filter((item) => !isExact(item))];
}

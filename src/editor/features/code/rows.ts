// What the panel shows: a line for each instruction, and above it one for its label.
import type { Instruction } from '../../../code/instruction-set.js';
import { annotationOf } from '../../../code/text.js';
import type { Span } from '../../../grid/canvas.js';
import type { GridLook, Mark } from '../../../grid/rows.js';
import { BOLD, PLAIN } from '../../../grid/style.js';
import type { Theme } from '../../../grid/theme.js';
import { sectionAt } from '../../../images/addresses.js';
import { causeOf, HexvError, ignoreErrors, isExpected } from '../../../support/errors.js';
import { spacedHex } from '../../../support/units.js';
import { wrapped } from '../../../text/fit.js';
import { safeText, spansWidth } from '../../core/draw/look.js';
import type { ListContent, ListRow } from '../../core/panel.js';
import type { EditorState } from '../../core/state.js';
import { scroll, type Line } from './scroll.js';
import { codeViewOf, requireInstruction, type CodeView } from './view.js';

const TITLE = 'Disassembly';
const MNEMONIC_WIDTH = 7;
/** The bytes, which the grid shows too, are left out unless they leave the instruction this many cells. */
const ROOM_FOR_TEXT = 44;

interface Columns {
  readonly width: number;
  readonly addressDigits: number;
  /** How many of an instruction's bytes are shown; 0 for no such column. */
  readonly byteCount: number;
}

function columnsFor({ program }: CodeView, width: number): Columns {
  const addressDigits = Math.max(4, (program.image.map.end - 1).toString(16).length);
  const byteCount = program.options.architecture.startsWith('x86') ? 7 : 4;
  return {
    width,
    addressDigits,
    byteCount: width - addressDigits - 3 * byteCount - 5 >= ROOM_FOR_TEXT ? byteCount : 0,
  };
}

function hexColumn({ bytes }: Instruction, { byteCount }: Columns): string {
  if (byteCount === 0) return '';
  const hex =
    bytes.length > byteCount ? `${spacedHex(bytes.subarray(0, byteCount - 1))} ..` : spacedHex(bytes);
  return `  ${hex.padEnd(3 * byteCount - 1)}`;
}

function rowOf(
  state: EditorState,
  { program }: CodeView,
  { instruction, label }: Line,
  columns: Columns,
  look: GridLook,
): ListRow {
  const { theme } = look;
  if (label !== undefined) return { text: [[`${safeText(state, label)}:`, theme.accent | BOLD]] };
  const { address, mnemonic, operands, kind } = instruction;
  const annotation = annotationOf(program, instruction);
  const style = !program.isInCode(address) ? theme.muted : kind === 'code' ? PLAIN : theme.warning;
  const text: Span[] = [
    [
      `0x${address.toString(16).padStart(columns.addressDigits, '0')}${hexColumn(instruction, columns)}  `,
      theme.muted,
    ],
    [operands ? `${mnemonic.padEnd(MNEMONIC_WIDTH - 1)} ${operands}` : mnemonic, style],
  ];
  if (annotation === '') return { text };
  // Where there is no room for both, a symbol says more than its address.
  const isCramped = spansWidth(text) + annotation.length >= columns.width;
  const shown = isCramped ? annotation.replace(/^; \S+ (?=<)/, '') : annotation;
  return { text: [...text, [` ${safeText(state, shown)}`, theme.accent]] };
}

function titleOf({ program }: CodeView, { address }: Instruction): string {
  const section = sectionAt(program.image, address);
  if (!program.isInCode(address)) return `${TITLE}: ${section ?? 'this'} is not code`;
  const place = program.nameOf(address) ?? section;
  return place === undefined ? TITLE : `${TITLE}: ${place}`;
}

export function contentOf(
  state: EditorState,
  look: GridLook,
  size: { width: number; rows: number },
): ListContent {
  try {
    const view = codeViewOf(state);
    const selected = requireInstruction(state, view);
    const columns = columnsFor(view, size.width);
    return {
      title: safeText(state, titleOf(view, selected)),
      position: view.program.runAt(selected.address)?.architecture ?? 'data',
      labelWidth: 0,
      isPlain: true,
      rows: scroll.reveal(view.listing, selected, size.rows).map((line) => ({
        ...rowOf(state, view, line, columns, look),
        isSelected: line.label === undefined && line.instruction.address === selected.address,
      })),
    };
  } catch (error) {
    if (!isExpected(error)) throw error;
    scroll.clear();
    const details = error instanceof HexvError ? (error.details ?? []) : [];
    const lines = [causeOf(error), details.join(' ')].flatMap((text) =>
      wrapped(safeText(state, text), size.width),
    );
    return {
      title: TITLE,
      position: '',
      labelWidth: 0,
      rows: lines.map((line) => ({ text: [[line, look.theme.muted]] })),
    };
  }
}

/** Marks the bytes of the instruction at the cursor. */
export function instructionMarks(state: EditorState, theme: Theme): Mark[] {
  const range = ignoreErrors(() => {
    const view = codeViewOf(state);
    const instruction = view.instructionAt(state.view.cursor);
    return instruction && view.rangeOf(instruction);
  });
  return range ? [{ ...range, style: theme.field }] : [];
}

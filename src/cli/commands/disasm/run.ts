import { loadCapstone } from '../../../code/capstone.js';
import type { Instruction } from '../../../code/instruction-set.js';
import { Listing } from '../../../code/listing.js';
import type { Program } from '../../../code/program.js';
import { annotationOf } from '../../../code/text.js';
import { BOLD, styled, type Style } from '../../../grid/style.js';
import { parseCount } from '../../../notation/number.js';
import { paddedOffset, spacedHex } from '../../../support/units.js';
import { openBytes } from '../../io/image-input.js';
import { toJson } from '../../io/json.js';
import { TextOutput, wantsColour } from '../../io/output.js';
import { programOf } from '../../io/program-input.js';
import { safe, warn } from '../../io/report.js';
import { outputTheme } from '../../io/theme.js';
import type { Options } from './command.js';
import { chosenRanges } from './ranges.js';

const MNEMONIC_WIDTH = 7;

function fileOffsetOf({ image }: Program, address: number): number | undefined {
  const offset = image.map.offsetOf(address);
  return offset === undefined ? undefined : image.fileOffsetOf(offset);
}

function jsonLine(program: Program, instruction: Instruction): string {
  const { address, bytes, mnemonic, operands, target, reference, kind } = instruction;
  return toJson({
    address,
    offset: fileOffsetOf(program, address),
    hex: bytes.toString('hex'),
    mnemonic,
    operands,
    target,
    targetSymbol: target === undefined ? undefined : program.nameOf(target),
    reference,
    referenceSymbol: reference === undefined ? undefined : program.nameOf(reference),
    symbol: program.labelAt(address),
    invalid: kind === 'invalid' || undefined,
  });
}

/** Makes the lines for each instruction, with a heading at each symbol and an empty line at each gap. */
function textLines(program: Program, isColoured: boolean): (instruction: Instruction) => string {
  const theme = outputTheme();
  const paint = (text: string, style: Style): string => (isColoured ? styled(text, style) : text);
  const { architecture } = program.options;
  // Room for the bytes of nearly every instruction. A longer one pushes its own text along.
  const hexWidth = 3 * (architecture.startsWith('x86') ? 8 : 4) - 1;
  let reached: number | undefined;
  return (instruction) => {
    const { address, size, bytes, mnemonic, operands, kind } = instruction;
    const label = program.labelAt(address);
    const space = reached !== undefined && (label !== undefined || address !== reached) ? '\n' : '';
    reached = address + size;
    const heading = label === undefined ? '' : `${paint(`${safe(label)}:`, theme.accent | BOLD)}\n`;
    const text = operands ? `${mnemonic.padEnd(MNEMONIC_WIDTH)} ${operands}` : mnemonic;
    const annotation = annotationOf(program, instruction);
    return (
      `${space}${heading}${paint(paddedOffset(address), theme.muted)}  ${spacedHex(bytes).padEnd(hexWidth)}  ` +
      (kind === 'code' ? text : paint(text, theme.warning)) +
      (annotation && ` ${paint(safe(annotation), theme.accent)}`)
    );
  };
}

function* symbolLines(program: Program, isJson = false): Generator<string> {
  for (const { name, address, size } of program.symbolsInOrder()) {
    yield isJson
      ? toJson({ address, offset: fileOffsetOf(program, address), size, name })
      : `${paddedOffset(address)}  ${String(size).padStart(8)}  ${safe(name)}`;
  }
}

function* instructionLines(program: Program, options: Options): Generator<string> {
  const listing = new Listing(program);
  const textLine = textLines(program, wantsColour(options.color));
  for (const range of chosenRanges(program, options))
    for (const instruction of listing.within(range))
      yield options.json ? jsonLine(program, instruction) : textLine(instruction);
}

export async function run([path]: string[], options: Options): Promise<number> {
  let left = options.maxCount === undefined ? Infinity : parseCount(options.maxCount);
  const { name, bytes } = openBytes(path, options);
  const program = programOf(bytes, name, options);
  if (options.symbols && !program.symbols?.all.length) {
    warn(`${name}: it has no symbols`);
    return 1;
  }
  if (!options.symbols) await loadCapstone();
  const output = new TextOutput();
  for (const line of options.symbols
    ? symbolLines(program, options.json)
    : instructionLines(program, options)) {
    if (left-- === 0) break;
    output.line(line);
  }
  output.flush();
  return 0;
}

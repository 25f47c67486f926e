import type { Range } from '../../../bytes/source.js';
import type { Program } from '../../../code/program.js';
import { addressContext, addressOfSymbol, offsetAt } from '../../../images/addresses.js';
import { isExecutable } from '../../../images/detect.js';
import { parseCount, parseOffset } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import type { Options } from './command.js';

function functionRange(program: Program, name: string): Range {
  const from = addressOfSymbol(program.image, name.replace(/^@/, ''));
  offsetAt(program.image, from);
  const symbol = program.symbols?.at(from);
  if (symbol?.address === from && symbol.size > 0) return { from, to: from + symbol.size };
  // With no size, it reaches to the next symbol or the end of its section.
  const sectionEnd = program.image.sections?.find((section) => section.from <= from && from < section.to)?.to;
  const later = (program.symbols?.all ?? []).filter(({ address }) => address > from);
  return {
    from,
    to: later.reduce((end, { address }) => Math.min(end, address), sectionEnd ?? program.image.map.end),
  };
}

/** The addresses to decode, in order. Without -l, an executable's data is left out. */
export function chosenRanges(program: Program, { skip, length, function: name }: Options): Range[] {
  const { image } = program;
  if (name !== undefined) return [functionRange(program, name)];
  const context = addressContext(image);
  const typed = skip === undefined ? undefined : parseOffset(skip, context);
  const from = typed === undefined ? program.start : program.codeAddress(typed);
  if (from === undefined)
    throw new HexvError('it has no entry point and no section of code; choose an address with -s');
  if (typed !== undefined) offsetAt(image, from);
  if (length !== undefined) return [{ from, to: from + parseCount(length, context) }];
  if (!isExecutable(image.format)) return [{ from, to: image.map.end }];

  const own = image.sections?.find((section) => section.from <= from && from < section.to);
  if (own?.isCode)
    return program.codeSections
      .filter(({ to }) => to > from)
      .map((code) => ({ from: Math.max(from, code.from), to: code.to }));
  const [stretch] = image.map.within({ from, to: own?.to ?? Infinity });
  return [{ from, to: from + stretch.size }];
}

import { Squeezer } from '../../../formats/dump/squeezer.js';
import { GridDump, type DumpOptions as GridDumpOptions } from '../../../grid/dump.js';
import { FastDump } from '../../../grid/fast-dump.js';
import { offsetLabel } from '../../../grid/layout.js';
import { styled } from '../../../grid/style.js';
import { isUtf8Locale, symbolsFor } from '../../../grid/symbols.js';
import { parseCount } from '../../../notation/number.js';
import { outputTheme } from '../../io/theme.js';
import { KiB, roundDown } from '../../../support/units.js';
import { ClusterStream } from '../../../text/cluster-stream.js';
import { utf8 } from '../../../text/encoding.js';
import type { Segmenter } from '../../../text/segmenter.js';
import { emptyCells, type TextWindow } from '../../../text/text-window.js';
import { firstOffset, layoutOf, type DumpOptions } from './options.js';
import type { Input } from '../../io/input.js';
import { terminalWidth, wantsColour, writeAll } from '../../io/output.js';
import { safe } from '../../io/report.js';
import { segmenterFor } from '../../options/text.js';

/** The editor's three columns, with a row for each gap. */
export async function dumpGrid(stretches: readonly Input[], options: DumpOptions): Promise<void> {
  const [first] = stretches;
  const segmenter = segmenterFor(options, first);
  const look = {
    format: {
      ...layoutOf(options, 1),
      upper: options.upper ?? false,
      textCells: segmenter.encoding.table?.cellsPerByte,
    },
    theme: outputTheme(),
    symbols: symbolsFor(isUtf8Locale(), segmenter.ambiguousWide),
    isColoured: wantsColour(options.color),
    terminalWidth: terminalWidth(),
    end: stretches.at(-1)?.end,
    offsetShift: firstOffset(first, options) - first.start,
  };
  const dump = new GridDump(look);
  const stream = new ClusterStream(segmenter);
  let fast: FastDump | undefined;
  const fastDump = (): FastDump =>
    (fast ??= new FastDump(look.theme, look.symbols, look.isColoured, segmenter.ambiguousWide));
  const wanted =
    options.length === undefined ? Infinity : first.start + parseCount(options.length, first.context);
  for (const input of stretches) {
    await dumpStretch(input, options, { segmenter, stream, look, dump, fastDump });
    const { image, end: from = 0 } = input;
    if (!image) continue;
    // A gap that -l ends in has its row too, or the bytes asked for would seem to be all there.
    if (from >= Math.min(wanted, image.map.end)) continue;
    const { describeGap } = await import('../../../images/addresses.js');
    const label = offsetLabel(dump.layoutUpTo(from), from + look.offsetShift);
    const row = `${label}  -- ${safe(describeGap(image, image.map.gapAround(from)))} --`;
    writeAll(1, `${look.isColoured ? styled(row, look.theme.muted) : row}\n`);
  }
}

/** What the stretches of a dump share. */
interface Shared {
  readonly segmenter: Segmenter;
  readonly stream: ClusterStream;
  readonly look: GridDumpOptions & { readonly offsetShift: number };
  readonly dump: GridDump;
  readonly fastDump: () => FastDump;
}

async function dumpStretch(
  input: Input,
  options: DumpOptions,
  { segmenter, stream, look, dump, fastDump }: Shared,
): Promise<void> {
  const { columns } = look.format;
  const hasMarks = options.highlight !== undefined || options.find !== undefined;
  const marks = hasMarks
    ? new (await import('./marks.js')).DumpMarks(input, options, segmenter.encoding)
    : undefined;
  stream.restart(input.start);
  const zeros = { bytes: new Uint8Array(columns), cells: emptyCells(columns) };
  segmenter.segment(zeros.bytes, 0, columns, zeros.cells);
  let shown = stream.window;
  const write = (window: TextWindow, from: number, to: number): void =>
    writeAll(1, dump.rows(window, { from, to }, marks?.within(from, to)));
  const squeezer = new Squeezer(options.autoskip ? 'zeros' : undefined, columns, {
    rows: (from, to) => write(shown, shown.start + from, shown.start + to),
    zeroRow: (start) => write({ ...zeros, start }, start, start + columns),
    star: () => writeAll(1, '*\n'),
  });

  let printed = input.start;
  const print = (window: TextWindow, isLast: boolean): void => {
    const end = Math.min(window.start + window.bytes.length, marks?.settled ?? Infinity);
    const ready = Math.max(0, end - printed);
    const to = printed + (isLast ? ready : roundDown(ready, columns));
    squeezer.add((shown = window).bytes, printed - window.start, to - window.start, window.start);
    printed = to;
  };
  const { bits, littleEndian, decimal, autoskip } = options;
  const suitsKernels =
    segmenter.encoding === utf8 &&
    !(bits || littleEndian || decimal || autoskip || marks || look.terminalWidth);
  const printFast = (bytes: Uint8Array, start: number): number => {
    const layout = dump.layoutUpTo(start + bytes.length);
    const { row, cluster } = fastDump().rows(
      bytes,
      printed - start,
      printed + look.offsetShift,
      layout,
      (lines) => writeAll(1, lines),
    );
    printed = start + row;
    return cluster;
  };
  for (let count = 1; count > 0;) {
    // A full row may be waiting only for its last cluster to be settled.
    const { provisionalWindow, space } = stream;
    const isRowWaiting = provisionalWindow.start + provisionalWindow.bytes.length - printed >= columns;
    count =
      input.isLive && isRowWaiting
        ? await input.readOrIdle(space, () => print(provisionalWindow, false))
        : input.read(space);
    marks?.add(space.subarray(0, count), printed);
    const left = suitsKernels && count >= 4 * KiB ? stream.bypass(count, printFast) : count;
    // A file's next block comes at once, so the kernels can have the last rows of this one with it.
    if (left < count && !input.isLive) stream.keep(left);
    else stream.add(left);
    print(stream.window, count === 0);
    stream.discard(printed);
  }
  squeezer.end();
}

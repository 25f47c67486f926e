import { Squeezer } from '../../../formats/dump/squeezer.js';
import { GridDump } from '../../../grid/dump.js';
import { FastDump } from '../../../grid/fast-dump.js';
import { isUtf8Locale, symbolsFor } from '../../../grid/symbols.js';
import { outputTheme } from '../../io/theme.js';
import { KiB, roundDown } from '../../../support/units.js';
import { ClusterStream } from '../../../text/cluster-stream.js';
import { utf8 } from '../../../text/encoding.js';
import { emptyCells, type TextWindow } from '../../../text/text-window.js';
import { firstOffset, layoutOf, type DumpOptions } from './options.js';
import type { Input } from '../../io/input.js';
import { terminalWidth, wantsColour, writeAll } from '../../io/output.js';
import { segmenterFor } from '../../options/text.js';

/** The editor's three columns. */
export async function dumpGrid(input: Input, options: DumpOptions): Promise<void> {
  const format = { ...layoutOf(options, 1), upper: options.upper ?? false };
  const { columns } = format;
  const segmenter = segmenterFor(options, input);
  const hasMarks = options.highlight !== undefined || options.find !== undefined;
  const marks = hasMarks
    ? new (await import('./marks.js')).DumpMarks(input, options, segmenter.encoding)
    : undefined;
  const look = {
    format,
    theme: outputTheme(),
    symbols: symbolsFor(isUtf8Locale(), segmenter.ambiguousWide),
    isColoured: wantsColour(options.color),
    terminalWidth: terminalWidth(),
    end: input.end,
    offsetShift: firstOffset(input, options) - input.start,
  };
  const dump = new GridDump(look);

  const stream = new ClusterStream(segmenter, input.start);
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
  let fast: FastDump | undefined;
  const printFast = (bytes: Uint8Array, start: number): number => {
    fast ??= new FastDump(look.theme, look.symbols, look.isColoured, segmenter.ambiguousWide);
    const layout = dump.layoutUpTo(start + bytes.length);
    const { row, cluster } = fast.rows(bytes, printed - start, printed + look.offsetShift, layout, (lines) =>
      writeAll(1, lines),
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
    stream.add(suitsKernels && count >= 4 * KiB ? stream.bypass(count, printFast) : count);
    print(stream.window, count === 0);
    stream.discard(printed);
  }
  squeezer.end();
}

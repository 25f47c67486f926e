import { GridDump } from '../grid/dump.js';
import { isUtf8Locale, symbolsFor } from '../grid/symbols.js';
import { THEMES } from '../grid/theme.js';
import { roundDown } from '../support/units.js';
import { ClusterStream } from '../text/cluster-stream.js';
import type { TextWindow } from '../text/text-window.js';
import { Input, type InputOptions } from './input.js';
import { terminalWidth, wantsColour, writeAll } from './output.js';
import { parseColumns, segmenterFor, type TextOptions } from './text-options.js';

export interface Options extends InputOptions, TextOptions {
  readonly columns?: string;
  readonly color?: string;
}

export async function run([path]: string[], options: Options): Promise<number> {
  const columns = options.columns === undefined ? 16 : parseColumns(options.columns);
  const input = new Input(path, options);
  const segmenter = segmenterFor(options, input);
  const dump = new GridDump({
    format: { columns, group: 1, upper: false, offsetBase: 16 },
    theme: THEMES.default,
    symbols: symbolsFor(isUtf8Locale(), segmenter.ambiguousWide),
    isColoured: wantsColour(options.color),
    terminalWidth: terminalWidth(),
    end: input.end,
  });

  const stream = new ClusterStream(segmenter, input.start);
  let printed = input.start;
  const print = (window: TextWindow, isLast: boolean): void => {
    const ready = Math.max(0, window.start + window.bytes.length - printed);
    const to = printed + (isLast ? ready : roundDown(ready, columns));
    writeAll(1, dump.rows(window, { from: printed, to }));
    printed = to;
  };
  for (let count = 1; count > 0;) {
    // A full row may be waiting only for its last cluster to be settled.
    const { provisionalWindow } = stream;
    const isRowWaiting = provisionalWindow.start + provisionalWindow.bytes.length - printed >= columns;
    count =
      input.isLive && isRowWaiting
        ? await input.readOrIdle(stream.space, () => print(provisionalWindow, false))
        : input.read(stream.space);
    stream.add(count);
    print(stream.window, count === 0);
    stream.discard(printed);
  }
  return 0;
}

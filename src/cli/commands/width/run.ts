import { parseCount } from '../../../notation/number.js';
import { ignoreErrors } from '../../../support/errors.js';
import { KiB } from '../../../support/units.js';
import { ClusterStream } from '../../../text/cluster-stream.js';
import { utf8 } from '../../../text/encoding.js';
import { FastWidths } from '../../../text/fast-widths.js';
import { LineWidth } from '../../../text/line-width.js';
import { judgeFor } from '../../../text/terminals/judges.js';
import { terminalNamed } from '../../../text/terminals/terminals.js';
import { forEachCluster } from '../../../text/text-window.js';
import { eachInput } from '../../io/each-file.js';
import type { Input } from '../../io/input.js';
import { toJson } from '../../io/json.js';
import { TextOutput } from '../../io/output.js';
import { safe } from '../../io/report.js';
import { segmenterFor } from '../../options/text.js';
import type { Options } from './command.js';

/** From this many bytes on, the kernel pays for its start. */
const LARGE = 256 * KiB;

function printWidths(input: Input, line: LineWidth, isNamed: boolean, options: Options): void {
  const output = new TextOutput();
  const name = !isNamed ? '' : options.json ? `"file":${toJson(input.name)},` : `${safe(input.name)}:`;
  let number = 0;
  const print = (width: number | undefined): void => {
    if (width === undefined) return;
    output.add(options.json ? `{${name}"line":${++number},"width":${width}}\n` : `${name}${width}\n`);
  };

  const segmenter = segmenterFor(options, input);
  const stream = new ClusterStream(segmenter);
  let fast: FastWidths | undefined;
  for (let count = 1, total = 0; count > 0; total += count) {
    count = input.read(stream.space);
    // Where WebAssembly cannot have its memory, the plain way still works.
    if (total < LARGE && total + count >= LARGE && segmenter.encoding === utf8)
      fast = ignoreErrors(() => new FastWidths(segmenter, line));
    const reader = count > 0 ? fast : undefined;
    stream.add(reader ? stream.bypass(count, (bytes) => reader.read(bytes, print)) : count);
    forEachCluster(stream.window, (glyph) => print(line.add(glyph)));
    stream.discard();
    output.flush();
  }
  if (line.isStarted || options.text === '') print(line.width);
  output.flush();
}

export async function run(paths: string[], options: Options): Promise<number> {
  const tabSize = options.tabs === undefined ? 0 : parseCount(options.tabs);
  const terminal = options.terminal === undefined ? undefined : terminalNamed(options.terminal);
  const widthOf = terminal && judgeFor(terminal, options.ambiguous === 'wide').widthOf;
  const allRead = await eachInput(paths, options, (input) =>
    printWidths(input, new LineWidth(tabSize, widthOf), paths.length > 1, options),
  );
  return allRead ? 0 : 2;
}

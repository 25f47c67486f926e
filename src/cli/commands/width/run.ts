import { parseCount } from '../../../notation/number.js';
import { LineWidth } from '../../../text/line-width.js';
import { forEachCluster } from '../../../text/text-window.js';
import { windowsOf } from '../../io/clusters.js';
import { Input } from '../../io/input.js';
import { TextOutput } from '../../io/output.js';
import { segmenterFor } from '../../options/text.js';
import type { Options } from './command.js';

export function run([path]: string[], options: Options): number {
  const line = new LineWidth(options.tabs === undefined ? 0 : parseCount(options.tabs));
  const input = new Input(path, options);
  const output = new TextOutput();
  let number = 0;
  const print = (width: number | undefined): void => {
    if (width !== undefined) output.line(options.json ? `{"line":${++number},"width":${width}}` : `${width}`);
  };
  for (const window of windowsOf(input, segmenterFor(options, input))) {
    forEachCluster(window, (glyph) => print(line.add(glyph)));
    output.flush();
  }
  if (line.isStarted || options.text === '') print(line.width);
  output.flush();
  return 0;
}

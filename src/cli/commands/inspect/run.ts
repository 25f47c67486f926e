import { isUtf8Locale, symbolsFor } from '../../../grid/symbols.js';
import { HexvError } from '../../../support/errors.js';
import { ClusterMemo, factsOf, type ClusterFacts } from '../../../text/facts.js';
import { measurableIn, forEachCluster } from '../../../text/text-window.js';
import { windowsOf } from '../../io/clusters.js';
import { Input } from '../../io/input.js';
import { InspectTable } from './table.js';
import { toJson } from '../../io/json.js';
import { terminalWidth, TextOutput, wantsColour } from '../../io/output.js';
import { segmenterFor } from '../../options/text.js';
import type { Options } from './command.js';

export async function run(paths: string[], options: Options): Promise<number> {
  if (options.suspicious) return (await import('./suspicious.js')).listSuspicious(paths, options);
  if (paths.length > 1) throw new HexvError('only --suspicious takes several files');

  const probe = options.probe ? new (await import('../../io/shell-probe.js')).ShellProbe() : undefined;
  const input = new Input(paths[0], options);
  const segmenter = segmenterFor(options, input);
  const table = new InspectTable({
    offsetDigits: Math.max(6, (input.end ?? input.start).toString(16).length),
    symbols: symbolsFor(isUtf8Locale(), segmenter.ambiguousWide),
    isColoured: wantsColour(options.color),
    isProbed: probe !== undefined,
    terminalWidth: terminalWidth(),
  });
  const output = new TextOutput();
  const memo = new ClusterMemo<{ facts: ClusterFacts; measured: number | undefined; text: string }>();

  if (!options.json) output.line(table.heading());
  for (const window of windowsOf(input, segmenter)) {
    await probe?.measure(measurableIn(window));
    forEachCluster(window, (glyph, from, to) => {
      const { facts, measured, text } = memo.get(glyph, window.bytes, from, to, (bytes) => {
        const facts = factsOf(glyph, bytes, segmenter);
        const measured = probe?.widths.get(glyph.text);
        const json = (): string =>
          toJson(probe ? { ...facts, terminalWidth: measured ?? null } : facts).slice(1);
        return { facts, measured, text: options.json ? json() : table.rows(glyph, facts, measured) };
      });
      table.count(facts, measured);
      const offset = window.start + from;
      output.line(options.json ? `{"offset":${offset},${text}` : table.offset(offset) + text);
    });
    output.flush();
  }
  if (!options.json) output.line(table.footing(probe !== undefined && probe.widths.size > 0));
  output.flush();
  probe?.finish();
  return 0;
}
